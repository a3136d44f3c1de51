"""Ball arithmetic, in which every number carries a proved bound on its error."""
