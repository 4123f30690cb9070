"""One mesh and one factor for a model's sway modes and for the statics that follow from them."""

from functools import cached_property

from ostov.loads.axisymmetric_model import AxisymmetricModel, meridian_of
from ostov.model.meridian import MASSES, SURFACE_MASSES
from ostov.model.meridian_mesh import Kink, kinks_of, mesh_meridian
from ostov.quantities import Floats
from ostov.solver.axisymmetric.loading import load_places
from ostov.solver.axisymmetric.shell import Shell
from ostov.solver.axisymmetric.system import System


class SharedSystem:
    """The `kinks` of loads and masses still to come only save time: what the mesh does not suit gets another."""

    def __init__(self, model: AxisymmetricModel) -> None:
        self._model = model
        self.kinks: set[Kink] = set()
        self.system: System | None = None
        """Of the model itself, in harmonic 1."""

    def carrying(self, structure: AxisymmetricModel, waves: int) -> System:
        """For the modes of a `structure` that is the model with masses added."""
        points, kinks = structure.store[MASSES]["point"], kinks_of([structure.store[SURFACE_MASSES]])
        if not (self.system and self.system.shell.mesh.suits(points, kinks, harmonic=1, waves=waves)):
            own, loaded, kinks = self._as_first_meshed
            mesh = mesh_meridian(
                structure,
                loaded=loaded,
                kinks=kinks | self.kinks,
                harmonic=1,
                waves=waves,
                refinement=own.refinement,
            )
            self.system = System(Shell(own, mesh), 1)
        return self.system.carrying(structure)

    @cached_property
    def _as_first_meshed(self) -> tuple[AxisymmetricModel, list[Floats], set[Kink]]:
        """The model may be in the user's hands, and changed, by the time that more modes are asked for."""
        return meridian_of(self._model), *load_places(list(self._model.cases.values()))
