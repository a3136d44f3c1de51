"""Double precision: the front over the generated kernels."""
