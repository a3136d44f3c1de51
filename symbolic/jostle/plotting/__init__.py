"""What all figures share: their look, and how they are shown and saved."""
