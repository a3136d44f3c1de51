"""From the catalogue to text: NumPy code, mpmath code and LaTeX."""
