"""The racks, crane, building and hall of examples/ by OpenSeesPy and NumPy, without Ostov.

It prints the figures, in SI, that `ostov verify end-to-end` records. Each model is built from its job file's data and
its page of the manual. Masses are lumped, and the modes come from the flexibility that OpenSees gives at the masses.
"""

from collections import defaultdict
from itertools import pairwise, product

import numpy as np
import openseespy.opensees as ops

g = 9.80665
TF, STEEL = 1000 * g, 7850
FIXED, FLOOR_CENTRE = (1, 1, 1, 1, 1, 1), (0, 0, 1, 1, 1, 0)
# A, Iy, Iz and J
HEAVY, LIGHT = (219e-4, 66600e-8, 22400e-8, 300e-8), (174e-4, 40300e-8, 13600e-8, 180e-8)
GIRDER = (134e-4, 77600e-8, 2300e-8, 90e-8)


class Frame:
    """Nodes are named by their coordinates. Loads, masses and displacements are (nodes, 6) arrays."""

    def __init__(self, modulus: float = 206e9) -> None:
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.uniaxialMaterial("Elastic", 1, modulus)
        ops.geomTransf("Linear", 1, 0, 0, 1)
        ops.geomTransf("Linear", 2, 1, 0, 0)
        ops.timeSeries("Constant", 1)
        self.modulus, self.tags, self.elements, self.ready = modulus, {}, 0, False
        self.lumps = defaultdict(lambda: np.zeros(6))

    def node(self, point, label: str = "") -> int:
        key = (*np.round(point, 6).tolist(), label)
        if key not in self.tags:
            self.tags[key] = len(self.tags)
            ops.node(self.tags[key], *map(float, point))
        return self.tags[key]

    def member(self, start, end, section, density=0.0, releases=()) -> int:
        """A beam, or a bar where the section is an area alone. Its ends are points or nodes."""
        ends = [each if isinstance(each, int) else self.node(each) for each in (start, end)]
        chord = np.subtract(*map(ops.nodeCoord, ends))
        A, *bending = np.atleast_1d(section).tolist()
        self.elements += 1
        if bending:
            Iy, Iz, J = bending
            properties = (A, self.modulus, self.modulus / 2.6, J, Iy, Iz, 1 if chord[:2].any() else 2)
            ops.element("elasticBeamColumn", self.elements, *ends, *properties, *releases)
        else:
            ops.element("Truss", self.elements, *ends, A, 1)
        for node in ends:
            self.lumps[node][:3] += density * A * np.linalg.norm(chord) / 2
        return self.elements

    def floor(self, nodes, masses, places, own_inertia: float) -> None:
        centre = np.average(places, axis=0, weights=masses)
        master = self.node((*centre, ops.nodeCoord(nodes[0], 3)), "floor")
        ops.fix(master, *FLOOR_CENTRE)
        ops.rigidDiaphragm(3, master, *nodes)
        inertia = own_inertia + np.dot(masses, ((places - centre) ** 2).sum(axis=1))
        self.lumps[master] += (sum(masses), sum(masses), 0, 0, 0, inertia)

    def seat(self, heads, x: float, rise: float = 0.0) -> tuple[int, int]:
        """Midway between four posts: the node of its seat, and one `rise` above. `heads` are its four posts'.

        Stiff massless beams, pinned and free to twist, span its sides, and a stiff cross spans between their middles.
        """
        z, stiff = ops.nodeCoord(heads[0], 3), (1e-9, 300.0, 1e-12, 1e-12)
        seat = self.node((x, 3, z), "seat")
        for a, b in ((0, 1), (2, 3), (0, 2), (1, 3)):
            middle = self.node(np.add(ops.nodeCoord(heads[a]), ops.nodeCoord(heads[b])) / 2, f"beam at {x}")
            ops.fix(middle, 1, 1, 0, int(b - a == 2), int(b - a == 1), 1)
            for start, end in ((heads[a], middle), (heads[b], middle), (middle, seat)):
                self.member(start, end, stiff, releases=("-releasey", 1, "-releasez", 1))
        if not rise:
            return seat, seat
        self.member(seat, centre := self.node((x, 3, z + rise), "vessel"), (300.0,) * 4)
        return seat, centre

    @property
    def points(self) -> np.ndarray:
        return np.array([key[:3] for key in self.tags], dtype=float)

    @property
    def masses(self) -> np.ndarray:
        return np.array([self.lumps[node] for node in range(len(self.tags))])

    def solve(self, loads: np.ndarray) -> np.ndarray:
        """The displacements. OpenSees holds the reactions and member forces until the next call."""
        if not self.ready:
            ops.constraints("Transformation")
            ops.numberer("RCM")
            ops.system("ProfileSPD")
            ops.algorithm("Linear", "-factorOnce")
            ops.integrator("LoadControl", 0)
            ops.analysis("Static")
            self.ready = True
        ops.pattern("Plain", 1, 1)
        for node in np.flatnonzero(loads.any(axis=1)).tolist():
            ops.load(node, *loads[node])
        assert ops.analyze(1) == 0
        ops.reactions()
        ops.remove("loadPattern", 1)
        return np.array([ops.nodeDisp(node) for node in range(len(loads))])

    def modes(self) -> tuple[np.ndarray, np.ndarray]:
        """The periods from the longest down, and the shapes with a modal mass of 1."""
        masses = self.masses
        moving = np.flatnonzero(masses * (self.points[:, [2]] > 0))
        roots = np.sqrt(masses.flat[moving])
        units = (np.arange(masses.size).reshape(masses.shape) == dof for dof in moving)
        lines = np.array([self.solve(root * unit).ravel() for root, unit in zip(roots, units, strict=True)])
        values, vectors = np.linalg.eigh(lines[:, moving] * roots)
        kept = np.flatnonzero(values > 1e-7 * values[-1])[::-1]
        shapes = (vectors[:, kept] / values[kept]).T @ lines
        return 2 * np.pi * np.sqrt(values[kept]), shapes.reshape(-1, *masses.shape)

    def shake(self, shapes: np.ndarray, dof: int, accelerations: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The inertia loads and the effective mass of each mode."""
        factors = shapes[..., dof] @ self.masses[:, dof]
        return (factors * accelerations)[:, None, None] * shapes * self.masses, factors**2

    def base_forces(self, loads: np.ndarray, dof: int) -> tuple[float, float]:
        """The shear, and the overturning moment about the middle of the plan."""
        arms = self.points - (*self.points[:, :2].max(axis=0) / 2, 0)
        return loads[:, dof].sum(), (np.cross(arms, loads[:, :3]) + loads[:, 3:])[:, 1 - dof].sum()


def guide_accelerations(periods: np.ndarray, seismicity: float) -> np.ndarray:
    """Formulas 1, 2 and 4 of the 1977 guide."""
    return g * seismicity * 1.5 * np.clip(1 / periods, 0.8, 3)


def guide_peak(values, periods: np.ndarray, masses: np.ndarray) -> np.ndarray:
    """Formula 5 of the 1977 guide, after CQC at 5% damping among twins as the manual defines them."""
    values, free, squares = np.array(values), np.ones(len(periods)), []
    r = periods[:, None] / periods
    near = np.minimum(r, r.T)
    correlation = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    while (free * masses).max() > 1e-12:
        shared = np.interp(near, (0.95, 1), (0, 1)) @ (free * masses)
        twins = np.interp(near, (0.72, 0.8), (0, 1)) if squares else np.interp(r, (0.45, 0.5), (0, 1))
        share = free * (twins * np.interp(shared / shared.max(), (0.9, 1), (0, 1))).max(axis=1)
        squares.append(np.einsum("i...,ij,j...", values, correlation * np.sqrt(np.outer(share, share)), values))
        free = free - share
    return np.sqrt((np.max(squares, axis=0) + np.sum(squares, axis=0)) / 2)


def rack() -> dict:
    """Posts and beams are cut in eight, to spread their mass and wind."""
    frame, xs, ys = Frame(), (0, 6, 12, 18), (0, 6)
    plan = list(product(xs, ys))
    even = np.outer((1, 2, 2, 1), (1, 1)).ravel() / 12
    areas, floor_weights = [], []  # (nodes, drag x area of each along x and y, rise); (nodes, weight on each)

    def member(start, end, section, drag_widths, pinned=False):
        count = 1 if np.isscalar(section) else 8
        for n, (a, b) in enumerate(pairwise(np.linspace(start, end, count + 1))):
            code = pinned * {0: 1, count - 1: 2}.get(n, 0)
            frame.member(a, b, section, STEEL, ("-releasey", code, "-releasez", code))
            seen = np.hypot((b - a)[[1, 0]], (b - a)[2])
            areas.append(([frame.node(a), frame.node(b)], np.outer((0.5, 0.5), seen * drag_widths), 0))

    # Table 1 of the 1965 guide: upright vessels 2.61 diameters apart, one behind the other (x) or abreast (y).
    behind, abreast = np.interp(6 / 2.3, (2, 4), (0.7, 0.9)), np.interp(6 / 2.3, (2, 4), (1.1, 1.0))
    upright = 0.6 * 2.3 * 4.5
    vessels = {  # x, mass, its radius of gyration squared, drag x area along x and y, rise
        6: [
            (3, 18e3, 2.3**2 / 8, (upright, abreast * upright), 2.25),
            (9, 18e3, 2.3**2 / 8, (behind * upright, abreast * upright), 2.25),
            (15, 16e3, 4.8**2 / 12, (0.6 * 1.5 * 4.8, np.pi * 0.75**2), 1.25),
        ],
        12: [],
        18: [(12, 24e3, 8**2 / 12, (np.pi, 0.6 * 2 * 8), 1.6)],
    }
    for z, (A, Iz, Iy, J), width, mass in ((6, HEAVY, 0.4, 35e3), (12, LIGHT, 0.35, 25e3), (18, LIGHT, 0.35, 25e3)):
        for x, y in plan:
            member((x, y, z - 6), (x, y, z), (A, Iy, Iz, J), 1.4 * width)
        for x in xs:
            member((x, 0, z), (x, 6, z), GIRDER, 1.4 * 0.6)
        for (a, b), y in product(pairwise(xs), ys):
            exposed = 0.3 * 0.5 + 0.1 if (z, y) == (6, 6) else 0.4  # the last joist shields 0.3 m of this beam
            member((a, y, z), (b, y, z), (84e-4, 23700e-8, 1740e-8, 42e-8), 1.4 * exposed, pinned=True)
        for (a, b), y in product(((6, 12), (12, 6)), ys):
            member((a, y, z - 6), (b, y, z), 20e-4, 1.4 * 0.1)
        nodes = [frame.node((x, y, z)) for x, y in plan]
        deck, joists = 1.4 * 0.15 * np.array([6, 18]), 1.4 * 0.3 * (0.4 + 0.5 + 0.5) * np.array([0, 18])
        areas.append((nodes, np.outer(even, {6: deck + joists, 12: (4, 6), 18: (0, 0)}[z]), 0))
        areas.append((nodes, np.outer(even, 2 * 0.3 * 1.1 * 1.4 * np.array([6, 18])), 0.55))
        floor_weights.append((nodes, g * mass * even))
        seats = []
        for x, own_mass, gyration, drag_areas, rise in vessels[z]:
            shares = np.repeat(np.maximum(1 - np.abs(np.subtract(xs, x)) / 6, 0), 2) / 2
            areas.append((nodes, 1.1 * np.outer(shares, drag_areas), rise))
            floor_weights.append((nodes, g * own_mass * shares))
            reach = 3 if x % 6 else 6  # the vessel over a line of posts spans two bays
            seat, centre = frame.seat([frame.node((x + dx, y, z)) for dx in (-reach, reach) for y in ys], x, rise)
            frame.lumps[centre] += own_mass * np.array([1, 1, 0, 0, 0, gyration])
            seats.append(seat)
        frame.floor(nodes + seats, np.array([mass]), np.array([(9, 3)]), 30 * mass)
    feet, top = ([frame.node((x, y, z)) for x, y in plan] for z in (0, 18))
    for foot in feet:
        ops.fix(foot, *FIXED)

    def effects(loads, dof):
        sways = frame.solve(loads)[top, dof]
        return np.array([*frame.base_forces(loads, dof), *sways, *(ops.nodeReaction(foot, 3) for foot in feet)])

    weights = -g * frame.masses * (0, 0, 1, 0, 0, 0)
    for nodes, weight in floor_weights:
        weights[nodes, 2] -= weight
    pressed, (periods, shapes), figures = effects(weights, 0)[-8:], frame.modes(), {}
    for dof, axis in enumerate("xy"):
        wind = np.zeros_like(weights)
        for nodes, drag_areas, rise in areas:
            forces = 1.2 * 55 * g * np.interp(frame.points[nodes, 2] + rise, (10, 20), (1, 1.35)) * drag_areas[:, dof]
            wind[nodes, dof] += forces
            wind[nodes, 4 - dof] += (1, -1)[dof] * rise * forces
        # SP 14: A = 1 m/s², K1 = 0.25 and Kpsi = 1.3. Modes within 10% add with a cross term; sways leave out K1.
        beta = np.minimum(1 + 15 * periods, 2.5 * np.sqrt(0.4 / np.maximum(periods, 0.4)))
        loads, masses = frame.shake(shapes, dof, 0.25 * 1.3 * beta)
        modal = np.abs([effects(each, dof) for each in loads[:48]])
        close = np.abs(np.log(periods[:48, None] / periods[:48])) <= -np.log(0.9)
        seismic = np.sqrt(np.einsum("iq,ij,jq->q", modal, close, modal))
        # Formulas 1 and 2 of the 1965 guide on the main mode, with a pulsation of 0.35.
        period, shape = periods[masses.argmax()], shapes[masses.argmax()]
        gust = (1 + 0.7 * period / 0.83) * 0.35 * (wind * shape).sum() * shape * frame.masses
        figures[f"Period along {axis}"] = period
        for action, found, factor in (("Wind", np.abs(effects(wind + gust, dof)), 1), ("Seismic", seismic, 4)):
            figures[f"{action} along {axis}"] = *found[:2], factor * found[2:10].max(), (pressed - found[10:]).min()
    return figures


def rack_column() -> dict:
    """Posts and beams are cut in eight. The shell is cut in 20, and its wind acts at the middles of ten pieces."""
    frame, xs, ys = Frame(), (0, 6, 12), (0, 6)
    plan, areas, floor_weights = list(product(xs, ys)), defaultdict(lambda: np.zeros(2)), defaultdict(float)
    for z in (6, 12):
        lines = [((x, y, z - 6), (x, y, z), np.take(HEAVY, [0, 2, 1, 3]), 0.4) for x, y in plan]
        lines += [((x, 0, z), (x, 6, z), GIRDER, 0.6) for x in xs]
        lines += [((a, y, z), (b, y, z), GIRDER, 0.6) for (a, b), y in product(pairwise(xs), ys)]
        for start, end, section, width in lines:
            for a, b in pairwise(np.linspace(start, end, 9)):
                frame.member(a, b, section, STEEL)
                for point in (a, b):
                    areas[frame.node(point), 0] += 1.2 * 1.4 * width * np.hypot((b - a)[[1, 0]], (b - a)[2]) / 2
        for x, y in plan:
            floor_weights[frame.node((x, y, z))] += 25 * TF / (4 if x == 6 else 8)
    drum_posts = [frame.node((x, y, 6)) for x in (6, 12) for y in ys]
    drum_seat, drum = frame.seat(drum_posts, 9, 2.0)
    frame.lumps[drum] += 15e3 * np.array([1, 1, 0, 0, 0, 0.5])
    for node in drum_posts:
        areas[node, 2.0] += 1.2 * 1.1 * 0.6 * 8 / 4
        floor_weights[node] += 15 * TF / 4
    seat, _ = frame.seat([frame.node((x, y, 12)) for x in (0, 6) for y in ys], 3)
    shell = [frame.node((3, 3, z), "shell") for z in np.linspace(12, 27, 21)]
    ops.uniaxialMaterial("Elastic", 2, 400e6)
    ops.uniaxialMaterial("Elastic", 3, 1e14)
    frame.elements += 1
    ops.element("zeroLength", frame.elements, seat, shell[0], "-mat", 3, 3, 3, 2, 2, 3, "-dir", 1, 2, 3, 4, 5, 6)
    A, I = np.pi * 0.012 * 1.612, np.pi / 64 * (1.624**4 - 1.6**4)
    section = np.array([A, I, I, 2 * I]) * 200 / 206
    for a, b in pairwise(shell):
        frame.member(a, b, section, 18e3 / 15 / section[0])
    frame.lumps[shell[18]][:3] += 1e3
    for node in shell[1::2]:
        areas[node, 0] += 1.3 * 1.1 * 0.6 * 1.784 * 1.5
    areas[shell[18], 0] += 1.3 * 1.4 * 3.6 * (0.3 + 0.3 * 1.0)
    for z, own in ((6, drum_seat), (12, seat)):
        frame.floor([*(frame.node((x, y, z)) for x, y in plan), own], np.array([25e3]), np.array([(6, 3)]), 25e3 * 15)
    feet, top = ([frame.node((x, y, z)) for x, y in plan] for z in (0, 12))
    for foot in feet:
        ops.fix(foot, *FIXED)
    heights, masses = frame.points[:, 2], frame.masses
    arms = heights[shell] - 12

    def effects(loads, dof):
        """Base shear and moment, six sways, six reactions; the column's two foot moments and two top deflections."""
        moved = frame.solve(loads)
        rack = [*frame.base_forces(loads, dof), *moved[top, dof], *(ops.nodeReaction(foot, 3) for foot in feet)]
        return np.array([*rack, *(arms @ loads[shell, :2]), *moved[shell[-1], :2]])

    weights = -g * masses * (0, 0, 1, 0, 0, 0)
    weights[list(floor_weights), 2] -= list(floor_weights.values())
    at_rest, (periods, shapes), figures = effects(weights, 0), frame.modes(), {}
    bearings = np.radians(np.arange(0, 360, 0.5))
    toward = np.array([np.cos(bearings), np.sin(bearings)])

    def parts(values):
        """With the column's moment and deflection toward every bearing."""
        return np.concatenate([values[..., :14], values[..., 14:16] @ toward, values[..., 16:] @ toward], axis=-1)

    def xi(period):
        return np.interp(period, (0, 0.83, 1), (1, 1.7, 1.75)) * (period > 0.25)

    pulsation, steady, winds, quakes, resonances = (
        np.interp(heights, (20, 40), (0.35, 0.32)),
        parts(at_rest),
        [],
        [],
        [],
    )
    for dof, axis in enumerate("xy"):
        wind = np.zeros_like(weights)
        for (node, rise), drag_areas in areas.items():
            force = 45 * g * np.interp(heights[node] + rise, (10, 20, 40), (1, 1.35, 1.8)) * drag_areas[dof]
            wind[node, [dof, 4 - dof]] += force, (1, -1)[dof] * rise * force
        gusty = wind * pulsation[:, None]
        # Formulas 1 and 2 of the 1965 guide on each mode above 0.25 s.
        soft = [(T, shape) for T, shape in zip(periods, shapes, strict=True) if T > 0.25]
        gusts = parts(np.array([effects(xi(T) * (gusty * shape).sum() * shape * masses, dof) for T, shape in soft]))
        whole = np.abs(parts(effects(wind, dof))) + np.linalg.norm(gusts, axis=0)
        # The column alone, with each joint mode that gives a fifth of the largest moment at its foot.
        own_masses, mean, own = masses[shell, 0], wind[shell, dof], [whole]
        shares = np.abs([(mean @ shape[shell, dof]) * (own_masses * arms @ shape[shell, dof]) for shape in shapes])
        for mode in np.flatnonzero(shares > 0.2 * shares.max()):
            T, shape, loads = periods[mode], shapes[mode, shell, dof], np.zeros_like(weights)
            eta = shape * (gusty[shell, dof] @ shape) / (own_masses @ shape**2)
            loads[shell, dof] = mean + xi(T) * eta * own_masses
            own.append(np.abs(parts(effects(loads, dof))))
            if 2 * 45**0.5 <= (speed := 5 * 1.784 / T) <= 25:  # formulas 6 to 12
                loads[shell, dof] = 8 * speed**2 * 1.784 / 16 * g * shape / shape[-1] * 1.5 * (np.arange(21) % 2)
                resonances.append((dof, speed**2 / 16 / (45 * 1.3), np.abs(parts(effects(loads, dof)))))
        winds.append(np.max(own, axis=0))
        # SP 14: A = 2 m/s², K1 = 0.25 and Kpsi = 1.3. Modes within 10% add with a cross term; sways leave out K1.
        beta = np.minimum(1 + 15 * periods, 2.5 * np.sqrt(0.4 / np.maximum(periods, 0.4)))
        loads, effective = frame.shake(shapes, dof, 2 * 0.25 * 1.3 * beta)
        modal = np.abs(parts(np.array([effects(each, dof) for each in loads[:12]])))
        close = np.abs(np.log(periods[:12, None] / periods[:12])) <= -np.log(0.9)
        quakes.append(np.sqrt(np.einsum("iq,ij,jq->q", modal, close, modal)))
        figures[f"Period along {axis}"] = periods[effective.argmax()]
        for action, found, factor in (("Wind", whole, 1), ("Seismic", quakes[-1], 4)):
            least = (at_rest[8:14] - found[8:14]).min()
            figures[f"{action} along {axis}"] = *found[:2], factor * found[2:8].max(), least
    resonance = np.max([ratio * winds[1 - dof] + across for dof, ratio, across in resonances], axis=0)
    actions = ("I operating", np.max(winds, axis=0), 1), ("II resonance", resonance, 1)
    for name, found, factor in (*actions, ("earthquake", np.max(quakes, axis=0), 4)):
        moments, deflections = np.split((steady + found)[14:], 2)
        figures[name] = moments.max(), factor * deflections.max(), (steady - found)[8:14].min()
    return figures


def crane() -> dict:
    frame = Frame()

    def angle(b, t):
        A = t * (2 * b - t)
        I = (t * b**3 + (b - t) * t**3) / 3 - (t * b**2 + (b - t) * t**2) ** 2 / (4 * A)
        return A, I, I, A * t**2 / 3

    def tube(d, t):
        I = np.pi / 64 * (d**4 - (d - 2 * t) ** 4)
        return np.pi * t * (d - t), I, I, 2 * I

    def weld(section, *pairs):
        for starts, ends in pairs:
            for start, end in np.broadcast(starts, ends):
                frame.member(int(start), int(end), section, STEEL)

    def zigzag(face):
        n = np.arange(len(face) - 1)
        return face[n, n % 2], face[n + 1, 1 - n % 2]

    corners = ((0.8, -0.8), (0.8, 0.8), (-0.8, 0.8), (-0.8, -0.8))
    tower = np.array([[frame.node((*corner, 1.6 * n)) for corner in corners] for n in range(21)])
    apex, anchors = frame.node((0, 0, 38)), []
    weld(angle(0.16, 0.016), (tower[:-1], tower[1:]), (tower[-1], apex))
    faces = (zigzag(tower[:, pair]) for pair in ([0, 1], [2, 1], [2, 3], [0, 3]))
    weld(angle(0.075, 0.006), (tower[1:], np.roll(tower[1:], 1, axis=1)), *faces, (tower[-1, 0], tower[-1, 2]))
    arms = (
        (30, 20, 15, (0,), 0.6 * 3**0.5, tube(0.09, 0.008), tube(0.04, 0.003)),
        (-9, 8, 8, (-0.6, 0.6), 0.8, angle(0.08, 0.008), angle(0.05, 0.005)),
    )
    for length, panels, tied, upper_ys, depth, chord, brace in arms:
        xs = np.sign(length) * 0.8 + np.linspace(0, length, panels + 1)
        hinges = [frame.node((xs[0], y, 32), "hinge") for y in (-0.8, 0.8)]
        for hinge in hinges:
            ops.equalDOF(frame.node(ops.nodeCoord(hinge)), hinge, 1, 2, 3)
        lower = np.array([hinges, *([frame.node((x, y, 32)) for y in (-0.6, 0.6)] for x in xs[1:])])
        upper = np.array([[frame.node((x, y, 32 + depth)) for y in upper_ys] for x in (xs[1:] + xs[:-1]) / 2])
        weld(chord, (lower[:-1], lower[1:]), (upper[:-1], upper[1:]))
        weld(brace, (lower[:-1], upper), (upper, lower[1:]), lower[1:].T, zigzag(lower))
        if len(upper_ys) == 2:
            weld(brace, upper.T, zigzag(upper), (lower[[0, -1], 0], upper[[0, -1], 1]))
        weld(np.pi * 0.018**2, (apex, lower[tied]))
        anchors += lower[tied].tolist()
    # The cab, the counterweight, and the tackle at 25 m shared between the jib's nodes at 24.8 and 26.3 m.
    lumps = [((*corner, 32), 375) for corner in corners]
    lumps += [
        ((x, y, 32), m / 2) for x, m in ((-9.8, 9000), (24.8, 400 * 13 / 15), (26.3, 400 * 2 / 15)) for y in (-0.6, 0.6)
    ]
    for point, mass in lumps:
        frame.lumps[frame.node(point)][:3] += mass
    for foot in tower[0].tolist():
        ops.fix(foot, 1, 1, 1, 0, 0, 0)
    frame.solve(-g * frame.masses * (0, 0, 1, 0, 0, 0))
    redundant = np.dot([ops.nodeReaction(foot, 3) for foot in tower[0].tolist()], (1, -1, 1, -1)) / 4
    for anchor in anchors:  # A tie swings about the apex, so a third of its mass moves with its anchor, not half.
        sixth = STEEL * np.pi * 0.018**2 * np.linalg.norm(frame.points[anchor] - frame.points[apex]) / 6
        frame.lumps[anchor][:3] -= sixth
        frame.lumps[apex][:3] += sixth
    return {"Longest period": frame.modes()[0][0], "Self-balanced force on the feet under the weights": redundant}


def building() -> dict:
    frame, xs, ys = Frame(), range(0, 19, 6), range(0, 31, 6)
    plan, tie, roof_girder = list(product(xs, ys)), (47e-4, 7200e-8, 500e-8, 13e-8), (101e-4, 41900e-8, 1600e-8, 55e-8)
    columns, girders, braces = (
        (HEAVY, HEAVY, LIGHT, LIGHT),
        (GIRDER,) * 3 + (roof_girder,),
        (40e-4, 40e-4, 30e-4, 30e-4),
    )
    nodes = np.array([[frame.node((x, y, 4.8 * n)) for x, y in plan] for n in range(5)])
    upright = [
        24 * 4.8 * column[0] + 4 * np.hypot(6, 4.8) * brace for column, brace in zip(columns, braces, strict=True)
    ]
    for n, (low, z) in enumerate(pairwise(4.8 * np.arange(5))):
        for x, y in plan:
            frame.member((x, y, low), (x, y, z), columns[n])
        for (a, b), y in product(pairwise(xs), ys):
            frame.member((a, y, z), (b, y, z), girders[n])
        for x, (a, b) in product(xs, pairwise(ys)):
            frame.member((x, a, z), (x, b, z), tie, releases=("-releasey", 3))
        for x, (a, b) in product((0, 18), ((12, 18), (18, 12))):
            frame.member((x, a, low), (x, b, z), braces[n])
        steel = 1.1 * STEEL * g * (108 * girders[n][0] + 120 * tie[0] + sum(upright[n : n + 2]) / 2)
        slab = 0.9 * steel + 540 * np.dot((0.9, 0.8, 0.5), (4400, 2400, 3600) if n < 3 else (3500, 0, 1400))
        walls = 0.9 * 1000 * 96 * (4.8 if n < 3 else 2.4)
        masses = np.array([slab + walls, 0.8 * 800e3 * (n == 2)]) / g
        own = (slab * (18**2 + 30**2) + walls * 48**2) / 12 / g
        frame.floor(nodes[n + 1].tolist(), masses, np.array([(9, 15), (9, 27)]), own)
    for foot in nodes[0].tolist():
        ops.fix(foot, *FIXED)

    def effects(loads, dof):
        sways = frame.solve(loads)[nodes, dof]
        return np.array([*frame.base_forces(loads, dof), *sways[-1], *np.diff(sways, axis=0).ravel() / 4.8])

    (periods, shapes), figures = frame.modes(), {}
    for dof, axis in enumerate("xy"):
        loads, masses = frame.shake(shapes, dof, guide_accelerations(periods, 0.05))
        # The main mode with its twins, then all down to the two heaviest of the others.
        others = periods < periods[masses.argmax()] / 2
        counted = periods >= periods[np.argsort(masses * others)[-2:]].min()
        peak = guide_peak([effects(each, dof) for each in loads[counted]], periods[counted], masses[counted])
        figures[f"Period along {axis}"] = periods[masses.argmax()]
        figures[f"Seismic along {axis}"] = *peak[:2], peak[2:26].max(), peak[26:].max()
        unit = np.zeros_like(frame.masses)
        unit[nodes[1:], dof] = np.array([[4.8], [4.8], [4.8], [2.4]]) / len(plan)
        found = effects(unit, dof)
        figures[f"Top sway and drift ratio under 1 N to a metre of height along {axis}"] = (
            found[2:26].max(),
            found[26:].max(),
        )
    return figures


def hall_weights(dof: int) -> np.ndarray:
    """(levels above the ground, rows, frames) in tf, by clauses 2.8 and 2.11 of the 1977 guide."""
    widths, lengths, across = np.array([12.5, 24, 24, 12.5]), np.array([6, *[12] * 7, 6]), dof == 0
    spread = np.convolve((0.9 * 42.2 + across * 0.8 * 11.9, 0.9 * 65.2, 0), (0.5, 0.5)) / 96
    top = np.outer((0.9 * 0.1615 + 0.8 * 0.0455 + 0.5 * 0.07) * widths + spread, lengths)
    columns = 0.9 * np.outer((6.24, 6.24, 8.32, 6.24), np.ones(9))
    # Posts carry half of a long wall and 18 m of an end wall's 24, and lean half of that on the roof.
    top[[0, -1]] += 0.9 * lengths * (0.318 * 4.1 + (0.195 * 18.9 / 2 + 3.124 / 12) / 2)
    columns[[0, -1]] += 0.9 * 0.195 * 18.9 * lengths / 2
    on_posts = np.array([9, 18, 18, 9])
    top[:, [0, -1]] += 0.9 * (0.318 * 4.1 * widths + (0.318 * 18.9 + 3.124 / 6) * on_posts / 2)[:, None]
    columns[:, [0, -1]] += 0.9 * 0.318 * 18.9 * (widths - on_posts)[:, None]
    weights = np.multiply.outer(np.array((6.75, 6.075, 2.7) if across else (0, 9.45, 2.7)) / 18.9, columns)
    weights[1] += 0.9 * 0.33 * np.outer((0, 1, 2, 1), lengths)
    weights[1, 1:, 3:5] += across * 0.8 * 2 * 60.6 * np.array([[11.8], [32.2], [10.9]]) / 54.9
    weights[2] += top
    return weights


def hall_shaken(dof: int, disc: bool) -> dict:
    """Girders and eaves struts are bars of 1000 m²; a cross has two diagonals of half the area."""
    frame, xs, ys, zs = Frame(2.1e10 * g), range(0, 73, 24), range(0, 97, 12), (0, 6.75, 13.5, 18.9)
    nodes = np.array([[[frame.node((x, y, z)) for y in ys] for x in xs] for z in zs])
    rows = ((382, 6.3, 1.23, 49.4), (382, 11.8, 1.23, 45.8), (510, 32.2, 1.55, 45.8), (382, 10.9, 1.23, 49.4))
    crosses, roof = [], nodes[-1].ravel().tolist()
    for x, (A, lower, upper, brace) in zip(xs, rows, strict=True):
        for y, (a, b) in product(ys, pairwise(zs)):
            frame.member((x, y, a), (x, y, b), (A * 1e-4, (upper if b > 14 else lower) * 1e-3, 1e-4, 1e-6))
        crosses += [frame.member((x, a, 0), (x, b, 13.5), brace * 1e-4 / 2) for a, b in ((48, 60), (60, 48))]
        for y in (6, 54, 90):
            roof.append(frame.node((x, y, 18.9)))
            ops.fix(roof[-1], int(not disc), 0, 0, 1, 1, int(not disc))
            for side in (-6, 6):
                frame.member((x, y + side, 13.5), roof[-1], 39.4e-4)
        for z, places in ((13.5, ys), (18.9, () if disc else sorted((*ys, 6, 54, 90)))):
            for a, b in pairwise(places):
                frame.member((x, a, z), (x, b, z), 1000.0)
    if disc:
        frame.floor(roof, np.array([1e-9]), np.array([(36, 48)]), 0)
    feet = nodes[0].ravel().tolist()
    for foot in feet:
        ops.fix(foot, 1, 1, 1, 0, 1, 1)
    for way in (0, 1) if disc else (dof,):
        for node, weight in zip(nodes[1:].flat, hall_weights(way).flat, strict=True):
            frame.lumps[node][way] += 1000 * weight
    periods, shapes = frame.modes()
    loads, masses = frame.shake(shapes, dof, guide_accelerations(periods, 0.1))
    modal = defaultdict(list)
    for each in loads:
        modal["sway"].append(frame.solve(each)[nodes[-1], dof])
        modal["base shear"].append(each[:, dof].sum())
        modal["row shears"].append(np.reshape([ops.nodeReaction(foot, 2) for foot in feet], (4, 9)).sum(axis=1))
        modal["column moment"].append([ops.nodeReaction(foot, 5) for foot in feet])
        modal["brace force"].append([2 * ops.basicForce(bar)[0] for bar in crosses])
    peaks = {name: guide_peak(values, periods, masses) for name, values in modal.items()}
    largest = {name: peaks[name].max() for name in ("base shear", "sway", ("column moment", "brace force")[dof])}
    return {"period": periods[masses.argmax()], **largest, **({"row shears": peaks["row shears"]} if dof else {})}


def hall() -> dict:
    cases = {"Across": (0, True), "Along, rigid roof": (1, True), "Along, roof without stiffness": (1, False)}
    return {f"{case}: {name}": value for case, how in cases.items() for name, value in hall_shaken(*how).items()}


if __name__ == "__main__":
    for example in (rack, rack_column, crane, building, hall):
        print(example.__name__)
        for name, values in example().items():
            print(f"  {name}:", *(f"{value:.6g}" for value in np.atleast_1d(values)))
