"""What the kernels call. A routine chooses among the generated ``rules``, and holds no formula."""
