"""Scripted models as JSON files that every later release opens."""

from ostov.io.files.saved.reader import load_model
from ostov.io.files.saved.writer import save_model

__all__ = ["load_model", "save_model"]
