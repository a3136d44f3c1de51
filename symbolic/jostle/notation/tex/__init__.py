"""From a file to syntax trees. Nothing here knows what a symbol means, or imports SymPy."""
