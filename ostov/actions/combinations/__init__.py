"""A code's load combinations on any model."""
