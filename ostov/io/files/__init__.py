"""Reads and writes files of data: tables, meshes, records, saved models and VTK."""
