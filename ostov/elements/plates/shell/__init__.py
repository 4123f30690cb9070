"""Three-node and four-node flat shells with six DOFs per node."""

from ostov.elements.plates.shell.element import area_products, corner_forces, slope_products, stiffness
from ostov.elements.plates.shell.facets import Facets, PlateBatch

__all__ = ["Facets", "PlateBatch", "area_products", "corner_forces", "slope_products", "stiffness"]
