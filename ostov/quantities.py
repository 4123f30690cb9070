"""Type aliases that tie a float to its SI unit. Job files and reports read the unit from a field's annotation."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Unit:
    """An SI unit as Pint spells it, such as "N*m" or "kg/m**3"."""

    symbol: str


Length = Annotated[float, Unit("m")]
Area = Annotated[float, Unit("m**2")]
Volume = Annotated[float, Unit("m**3")]
SecondMoment = Annotated[float, Unit("m**4")]
WarpingConstant = Annotated[float, Unit("m**6")]
Angle = Annotated[float, Unit("rad")]
Time = Annotated[float, Unit("s")]
Speed = Annotated[float, Unit("m/s")]
Acceleration = Annotated[float, Unit("m/s**2")]
Mass = Annotated[float, Unit("kg")]
LineMass = Annotated[float, Unit("kg/m")]
Density = Annotated[float, Unit("kg/m**3")]
Force = Annotated[float, Unit("N")]
LineLoad = Annotated[float, Unit("N/m")]
Pressure = Annotated[float, Unit("Pa")]
UnitWeight = Annotated[float, Unit("N/m**3")]
Moment = Annotated[float, Unit("N*m")]
Stiffness = Annotated[float, Unit("N/m")]
RotationalStiffness = Annotated[float, Unit("N*m")]
BendingStiffness = Annotated[float, Unit("N*m**2")]
SubgradeModulus = Annotated[float, Unit("N/m**3")]
TemperatureChange = Annotated[float, Unit("K")]
Expansion = Annotated[float, Unit("1/K")]
