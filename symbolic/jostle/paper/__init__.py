"""All that is about the preprint of C. Cop and R. Walser, arXiv:1801.02947."""
