"""Any solvable potential: what kind it is, its Jost function, and what follows from that."""
