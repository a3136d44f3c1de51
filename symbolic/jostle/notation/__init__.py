"""LaTeX as SymPy, and the notation files that say what its symbols mean."""
