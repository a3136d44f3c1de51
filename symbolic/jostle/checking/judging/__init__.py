"""From expressions to verdicts."""
