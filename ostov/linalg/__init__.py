"""Sparse assembly, and the threads and memory that it may use. It knows nothing of structures."""
