"""Every wind code, and seeded frames to load with them."""

import numpy as np

import ostov as ov
from ostov.codes import SP20, EN1991Wind, Gost1451, Gost24756Wind, WindGuide1965
from ostov.structures.frame_wind import MemberArea, NodeArea

STEEL = ov.Material(E=2e11, density=7850)
WIND_CODES = [
    WindGuide1965(region="IV"),
    Gost24756Wind(region="IV"),
    Gost1451(region="IV", dynamic_factor=1.2),
    SP20(region="IV"),
    EN1991Wind(speed=26),
]


def title(code):
    return code.title


def at_a_step(result):
    return any("has a step where" in caution for caution in result.trace.cautions)


def turning(angle, mirrored=False):
    c, s = np.cos(angle), np.sin(angle)
    return np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]]) @ np.diag([1, -1 if mirrored else 1, 1])


def irregular_frame(seed, turn=None, mass=1.0, size=1.0, width=1.0):
    """Two storeys on three unlike posts, with unequal masses at the corners. Returns the model and its wind areas."""
    random, turn = np.random.default_rng(seed), np.eye(3) if turn is None else turn
    plan = np.array([(0, 0), (11, 1), (4, 7)]) + random.uniform(-1, 1, (3, 2))
    model = ov.Model()
    nodes = model.add_nodes([size * turn @ (*point, z) for z in (0, 4.3, 8.9) for point in plan]).reshape(3, 3)
    model.add_supports(nodes[0], "fixed")
    for line, diameter in zip(nodes.T, random.uniform(0.25, 0.4, 3), strict=True):
        model.add_beams(np.column_stack([line[:-1], line[1:]]), STEEL, ov.Section.pipe(diameter, 0.01))
    ring = np.column_stack([nodes[1:].ravel(), np.roll(nodes[1:], 1, axis=1).ravel()])
    model.add_beams(ring, STEEL, ov.Section.pipe(0.3, 0.01))
    model.add_masses(nodes[1:].ravel(), mass * random.uniform(500, 5000, 6))
    members = MemberArea(np.arange(12), width=0.3 * width, drag=1.4)
    return model, [members, NodeArea(nodes[2, 1], area=9 * width, diameter=1.5 * width, rise=size)]


def mast(height=30.0, stiffer=1.0, added_mass=300.0, diameter=1.5):
    """A tube that is `stiffer` one way than the other. Returns the model and its wind areas."""
    pipe, model = ov.Section.pipe(1.5, 0.012), ov.Model()
    nodes = model.add_nodes(np.outer(np.linspace(0, height, 7), (0, 0, 1)))
    model.add_supports(0, "fixed")
    section = ov.Section(pipe.A, pipe.Iy, stiffer * pipe.Iy, pipe.J)
    beams = model.add_beams(np.column_stack([nodes[:-1], nodes[1:]]), STEEL, section, added_mass=added_mass)
    return model, MemberArea(beams, diameter=diameter)
