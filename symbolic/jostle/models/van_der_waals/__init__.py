"""The numbers of the van der Waals model. Only ``model`` and ``formulas`` load SymPy."""
