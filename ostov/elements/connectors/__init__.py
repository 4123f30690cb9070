"""Springs between two nodes."""
