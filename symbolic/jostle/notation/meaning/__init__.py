"""From syntax trees to SymPy expressions, under a notation."""
