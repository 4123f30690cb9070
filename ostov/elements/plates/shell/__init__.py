"""Three-node and four-node flat shells with six DOFs per node."""

from ostov.elements.plates.shell.element import area_products, corner_forces, slope_products, stiffness
from ostov.elements.plates.shell.facets import Facets, Shells

__all__ = ["Facets", "Shells", "area_products", "corner_forces", "slope_products", "stiffness"]
