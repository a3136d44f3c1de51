"""The zeros of the Jost function, found and counted in ball arithmetic."""
