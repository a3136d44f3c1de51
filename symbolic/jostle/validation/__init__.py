"""The independent solver, and comparisons with it."""
