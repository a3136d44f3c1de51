"""Verdicts on equations: the LaTeX reader, notations, the judge and the audit of the paper."""
