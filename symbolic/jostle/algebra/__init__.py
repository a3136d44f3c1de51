"""The machinery under the physics: names, special functions, the prover and the catalogue."""
