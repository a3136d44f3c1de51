"""The kernels in an arithmetic that cannot overflow, and that notices when its digits are gone.

The generated code runs unchanged, on two kinds of number that are made of float64 values:

- ``Doubled`` holds whatever is algebraic in the arguments to 74 bits, so that a phase such as
  q - k survives at k = 1e6.
- ``Scaled`` holds all that has passed through a special function, with an exponent of its own and
  a running estimate of its error.
"""
