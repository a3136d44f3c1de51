"""The pole expansion: the zeros nearest to threshold, and a smooth background."""
