"""Loss rates of the van der Waals model in the laboratory, and fits of its s and y."""
