"""What both kinds of general model share: named sections, attached files, and the result."""

from copy import deepcopy
from dataclasses import dataclass
from typing import Any, Literal

from ostov.elements.rows import Attachment, given_keys, only
from ostov.errors import InputError
from ostov.model.section import Section
from ostov.quantities import Area, Length, SecondMoment, WarpingConstant
from ostov.record.calculation import Calculation, Presentable

MOST_MODES = 500

SHAPES = {
    "pipe": ("diameter", "thickness"),
    "circle": ("diameter",),
    "rectangle": ("width", "depth"),
    "box": ("width", "depth", "thickness"),
    "i_beam": ("width", "depth", "web", "flange"),
}


@dataclass(frozen=True, kw_only=True)
class Profile:
    """A section by its properties, or by a shape and its sizes."""

    shape: Literal["pipe", "circle", "rectangle", "box", "i_beam"] | None = None
    diameter: Length | None = None
    width: Length | None = None
    depth: Length | None = None
    thickness: Length | None = None
    web: Length | None = None
    flange: Length | None = None
    shear: bool = False
    """Whether a shape deforms in shear."""
    A: Area | None = None
    Iy: SecondMoment | None = None
    Iz: SecondMoment | None = None
    J: SecondMoment | None = None
    Ay: Area | None = None
    Az: Area | None = None
    Iw: WarpingConstant | None = None
    shear_centre: tuple[Length, Length] | None = None
    monosymmetry: tuple[Length, Length] | None = None

    def __post_init__(self) -> None:
        self.section()

    def section(self) -> Section:
        given = given_keys(self, without=("shape", "shear"))
        if self.shape:
            only(f"A {self.shape}", given, SHAPES[self.shape])
            return getattr(Section, self.shape)(**given, shear=self.shear)
        only(
            "A section without a shape",
            given,
            ("A",),
            ("Iy", "Iz", "J", "Ay", "Az", "Iw", "shear_centre", "monosymmetry"),
        )
        if self.shear:
            raise InputError("shear applies to a shape. Give the shear areas Ay and Az instead.")
        return Section(**given)


@dataclass(frozen=True, kw_only=True)
class SavedFile(Attachment):
    """A model from `save_model`. Its items go by their indices."""

    def model(self, kind: type) -> Any:
        if not isinstance(self.content, kind):
            other = (
                'an AxisymmetricModel: use kind = "axisymmetric"'
                if kind.__name__ == "Model"
                else 'a Model: use kind = "model"'
            )
            raise InputError(f"{self.path} holds {other}.")
        return deepcopy(self.content)


@dataclass(frozen=True, eq=False)
class Outcome(Presentable):
    _calculation: Calculation

    def calculation(self) -> Calculation:
        return self._calculation
