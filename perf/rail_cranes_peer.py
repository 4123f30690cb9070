"""The bridge, gantry and portal cranes of examples/ by OpenSeesPy, without Ostov.

It prints what statics cannot give to `ostov verify end-to-end`: the longest period, and the self-balanced set of
corner loads, which presses the corners at (+x, +y) and (-x, -y) and lifts the other two.
"""

from itertools import pairwise, product

import numpy as np
import openseespy.opensees as ops
from examples_peer import STEEL, Frame, g

STIFF = (1.0, 30.0, 30.0, 30.0)


def box(depth, width, flange, web):
    b, h = width - 2 * web, depth - 2 * flange
    J = 2 * ((width - web) * (depth - flange)) ** 2 / ((width - web) / flange + (depth - flange) / web)
    return width * depth - b * h, (width * depth**3 - b * h**3) / 12, (depth * width**3 - h * b**3) / 12, J


def angle(b, t):
    A = t * (2 * b - t)
    I = (t * b**3 + (b - t) * t**3) / 3 - (t * b**2 + (b - t) * t**2) ** 2 / (4 * A)
    return A, I, I, A * t**2 / 3


def tube(d, t):
    I = np.pi / 64 * (d**4 - (d - 2 * t) ** 4)
    return np.pi * t * (d - t), I, I, 2 * I


class OnRails(Frame):
    """A stiff bar beside each rail, pinned at its middle, shares the force across the rail between two corners."""

    def __init__(self, span, base, level, corner_mass, held):
        super().__init__()
        self.wind, self.corners = [], {}
        for x in (-span / 2, span / 2):
            ops.fix(self.node((x, 0, level)), 0, 1, 0, 0, 0, 0)
            for y in (-base / 2, base / 2):
                self.corners[corner := self.node((x, y, level))] = np.sign(x * y)
                ops.fix(corner, 0, 0, 1, 0, 0, 0)
                self.lumps[corner][:3] += corner_mass
                if np.sign(x) in held:
                    self.member(self.node((x, 0, level), "bar"), end := self.node((x, y, level), "bar"), STIFF)
                    ops.equalDOF(corner, end, 1)
            if np.sign(x) in held:
                ops.fix(self.node((x, 0, level), "bar"), 1, 1, 1, 1, 1, 0)

    def beam(self, points, section, added_mass=0.0, wind=lambda z: np.zeros(3)):
        """`wind` gives the force on a metre at a height, for a unit pressure along +y."""
        for start, end in pairwise(np.array(points, dtype=float)):
            self.member(start, end, section, STEEL + added_mass / section[0])
            half = wind((start[2] + end[2]) / 2) * np.linalg.norm(end - start) / 2
            self.wind += [(self.node(start), half), (self.node(end), half)]

    def girders(self, xs, gauge, z, section, added_mass, drag, trolley, cab):
        """`trolley` and `cab` are x, z, mass and drag area."""
        for y, share in ((-gauge / 2, 1.0), (gauge / 2, 0.3)):
            self.beam([(x, y, z) for x in xs], section, added_mass, lambda _, s=share: np.array([0, s * drag, 0]))
            self.member((trolley[0], y, z), (trolley[0], y, trolley[1]), STIFF)
            for x, height, mass, area in (trolley, cab):
                self.lumps[self.node((x, y, height))][:3] += mass / 2
                self.wind.append((self.node((x, y, height)), np.array([0, area / 2, 0])))

    def redundant(self, loads=None):
        if loads is None:
            loads = np.zeros((len(self.tags), 6))
            for node, force in self.wind:
                loads[node, :3] += force
        self.solve(loads)
        return sum(sign * ops.nodeReaction(corner, 3) for corner, sign in self.corners.items()) / 4

    def period(self):
        """By subspace iteration."""
        masses = self.masses
        vectors = np.random.default_rng(0).normal(size=(6, *masses.shape))
        for _ in range(15):
            moved = np.array([self.solve(masses * each) for each in vectors])
            stiffness, mass = (np.einsum("iab,jab", moved, masses * each) for each in (vectors, moved))
            values, turn = np.linalg.eig(np.linalg.solve(stiffness, mass))
            vectors = np.einsum("ij,iab->jab", turn.real / values.real, moved)
        return 2 * np.pi * np.sqrt(values.real.max())


def bridge(trolley_x, hook_area=0.0):
    frame, end_beam = OnRails(22.5, 4.4, 12, 400, held=[-1]), box(0.6, 0.35, 0.01, 0.008)
    xs = np.union1d(np.linspace(-11.25, 11.25, 31).round(6), [trolley_x, -9])
    trolley = (trolley_x, 13.75, 4800, 1.2 * (1.32 * 3.5 + 6 * 0.016 * 13.75) + hook_area)
    cab = (-9, 12.5, 1000, 1.2 * 1.32 * 4)
    frame.girders(xs, 2, 12.5, box(1.3, 0.5, 0.01, 0.006), 90, 1.42 * 1.32 * 1.5, trolley, cab)
    for x in (-11.25, 11.25):
        frame.beam([(x, y, 12.5) for y in (-2.2, -1.6, -1, 0, 1, 1.6, 2.2)], end_beam)
        for y in (-2.2, 0, 2.2):
            A, Iy, Iz, J = end_beam
            frame.member((x, y, 12), (x, y, 12.5), (A, Iz, Iy, J))
    return frame


def gantry(trolley_x, hook_area=0.0):
    frame, end_beam = OnRails(25, 9, 0, 1500, held=[-1, 1]), box(0.7, 0.5, 0.01, 0.01)
    trolley = (trolley_x, 13.5, 6400, 1.2 * (1.32 * 5 + 1.944) + hook_area)
    cab = (-10, 12, 1200, 1.2 * 1.32 * 4.5)
    frame.girders(np.arange(-19, 17.1, 0.5), 2.5, 12, box(1.6, 0.6, 0.012, 0.008), 120, 1.42 * 1.32 * 1.8, trolley, cab)
    for x in (-19, -12.5, 12.5, 17):
        frame.beam([(x, -1.25, 12), (x, 1.25, 12)], end_beam)
    cos, sin = np.array([12, 3.25]) / np.hypot(12, 3.25)
    A, Iy, Iz, J = box(1.1, 0.55, 0.012, 0.008)
    for x, side in product((-12.5, 12.5), (-1, 1)):
        frame.beam(np.linspace((x, 0, 0), (x, 4.5 * side, 0), 3), end_beam)
        top, normal = np.array([x + 1e-4 * (x > 0), 1.25 * side, 12]), np.array([0, cos, side * sin])

        def wind(z, normal=normal):
            return 1.29 * 1.1 * cos**2 * (1.32 if z > 10 else 1) * normal

        # The peer turns a sloping beam's z upward, so the leg's two inertias change places.
        frame.beam(np.linspace((x, 4.5 * side, 0), top, 13), (A, Iz, Iy, J), wind=wind)
        if x > 0:
            ops.equalDOF(frame.node((x, 1.25 * side, 12)), frame.node(top), 1, 2, 3, 4, 6)
    return frame


def portal(slew, luff):
    frame, (cos, sin) = OnRails(10.5, 10.5, 0, 2500, held=[-1, 1]), (np.cos(slew), np.sin(slew))
    for x, y in product((-5.25, 5.25), repeat=2):
        frame.beam(np.linspace((x, 0, 0), (x, y, 0), 3), box(0.6, 0.5, 0.01, 0.01))
        frame.beam(np.linspace((x, y, 0), (x, y, 8), 7), box(0.9, 0.7, 0.012, 0.012))
        frame.beam(np.linspace((x, y, 8), (0, 0, 8), 6), box(1.2, 0.7, 0.014, 0.01))

    def node(x, y, z, label="slews"):
        return frame.node((x * cos - y * sin, x * sin + y * cos, z), label)

    def weld(section, *pairs):
        for starts, ends in pairs:
            for start, end in np.broadcast(starts, ends):
                frame.member(int(start), int(end), section, STEEL)

    def zigzag(face):
        n = np.arange(len(face) - 1)
        return face[n, n % 2], face[n + 1, 1 - n % 2]

    corners = ((1.2, -1.2), (1.2, 1.2), (-1.2, 1.2), (-1.2, -1.2))
    tower, apex = np.array([[node(*each, z) for each in corners] for z in (8, 10.4, 12.8)]), node(0, 0, 20.8)
    ring = frame.node((0, 0, 8))
    for foot in tower[0].tolist():
        frame.member(ring, foot, STIFF)
    weld(angle(0.18, 0.016), (tower[:-1], tower[1:]), (tower[-1], apex))
    faces = (zigzag(tower[:, pair]) for pair in ([0, 1], [2, 1], [2, 3], [0, 3]))
    weld(angle(0.1, 0.008), (tower[1:], np.roll(tower[1:], 1, axis=1)), *faces, (tower[-1, 0], tower[-1, 2]))
    lumps = [(ring, 12000), *((each, 2000) for each in tower[-1].tolist())]
    for sense, length, panels, slope, tip_mass in ((1, 22, 11, luff, 600), (-1, 4.8, 3, 0, 9000)):
        along = np.linspace(0, length, panels + 1)
        xs, zs = 1.2 + along * np.cos(slope), 12.8 + along * np.sin(slope)
        hinges = [node(sense * 1.2, y, 12.8, "hinge") for y in (-1.2, 1.2)]
        for hinge, y in zip(hinges, (-1.2, 1.2), strict=True):
            ops.equalDOF(node(sense * 1.2, y, 12.8), hinge, 1, 2, 3)
        lower = np.array([hinges, *([node(sense * x, y, z) for y in (-0.8, 0.8)] for x, z in np.c_[xs, zs][1:])])
        ridge = (np.c_[xs, zs][1:] + np.c_[xs, zs][:-1]) / 2 + 0.8 * 3**0.5 * np.array([-np.sin(slope), np.cos(slope)])
        upper = np.array([[node(sense * x, 0, z)] for x, z in ridge])
        weld(tube(0.12, 0.008), (lower[:-1], lower[1:]), (upper[:-1], upper[1:]))
        weld(tube(0.06, 0.004), (lower[:-1], upper), (upper, lower[1:]), lower[1:].T, zigzag(lower))
        weld(np.pi * 0.02**2, (apex, lower[-1]))
        for anchor in lower[-1].tolist():  # a third of a tie's mass swings with its anchor, not half
            sixth = STEEL * np.pi * 0.02**2 * np.linalg.norm(frame.points[anchor] - frame.points[apex]) / 6
            lumps += [(anchor, tip_mass / 2 - sixth), (apex, sixth)]
    for each, mass in lumps:
        frame.lumps[each][:3] += mass
    frame.torque = np.zeros((len(frame.tags), 6))
    frame.torque[ring, 5] = 1
    return frame


if __name__ == "__main__":
    for crane, places, hook_area in ((bridge, (-10.05, 0, 10.05), 14), (gantry, (-17.5, 0, 15.5), 16)):
        print(crane.__name__, f"\n  Longest period: {max(crane(x).period() for x in places):.5g}")
        for x in places[::2]:
            parked = g * 45 * 1.1 * 1.2 * crane(x).redundant()
            working = g * 15 * 1.2 * crane(x, 1.32 * hook_area).redundant()
            print(f"  Wind +y, trolley at {x} m: {parked:.1f} out of service, {working:.1f} in service")
    periods = [portal(*each).period() for each in product(np.radians([0, 45, 90]), np.radians([25, 55]))]
    frame = portal(0, 0.5)
    print(f"portal\n  Longest period: {max(periods):.5g}\n  For a unit torque: {frame.redundant(frame.torque):.6g}")
