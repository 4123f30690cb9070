"""The readers behind `read_mesh`. Each gives the `Contents` of one format."""
