"""Ostov: a finite-element solver for columns, frames, towers, tanks and cranes, with wind and seismic codes."""

import sys

import lazy_loader

from ostov.moved import MovedModules

__version__ = "0.1.0"

sys.meta_path.insert(0, MovedModules())

# The public names stand in __init__.pyi. Each is imported on first use, so that the command line starts at once.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
