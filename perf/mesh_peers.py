"""Compares `read_mesh` with Gmsh, pyNastran and CalculiX: `python perf/mesh_peers.py PEERS_PYTHON`.

PEERS_PYTHON has the packages gmsh and pyNastran, which may need an older NumPy than Ostov does. `ccx` must be on the
path, and h5py beside Ostov. The peers write files and say what is in them: the size and the centre of each group.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np


def measure(shapes):
    """The length or area of lines or flat cells, and its first moments."""
    total = np.zeros(4)
    for corners in map(np.array, shapes):
        size = np.linalg.norm(corners[1] - corners[0])
        if len(corners) > 2:
            size = np.linalg.norm(np.cross(corners[2] - corners[0], corners[3 % len(corners)] - corners[1])) / 2
        total += size * np.append(1, corners.mean(axis=0))
    return total.tolist()


def by_gmsh():
    import gmsh

    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    model, found = gmsh.model, {}
    model.occ.fragment([(2, model.occ.addRectangle(0, 0, 0, 2, 4))], [(2, model.occ.addRectangle(2, 0, 0, 4, 4))])
    post = model.occ.addLine(1, model.occ.addPoint(0, 0, -3))
    model.occ.synchronize()
    groups = {(2, 1): [1], (2, 2): [2], (2, 3): [1, 2], (1, 4): [1, 2], (1, 5): [post]}
    for (dimension, number), entities in groups.items():
        model.addPhysicalGroup(dimension, entities, number, {2: "deck", 5: "post"}.get(number, ""))
    model.mesh.setRecombine(2, 2)
    model.mesh.generate(2)

    def of(dimension, entities):
        blocks = [each for entity in entities for each in zip(*model.mesh.getElements(dimension, entity), strict=True)]
        rows = [row for _, numbers, nodes in blocks for row in nodes.reshape(len(numbers), -1)]
        return measure([model.mesh.getNode(node)[0] for node in row] for row in rows)

    def write(name, names, **options):
        for option, value in options.items():
            gmsh.option.setNumber(f"Mesh.{option}", value)
        gmsh.write(name)
        found[name] = {new: of(key[0], groups[key]) for key, new in zip(groups, names, strict=True) if new}

    usual = ["surface 1", "deck", "surface 3", "curve 4", "post"]
    for version, binary in [(2.2, 0), (2.2, 1), (4.0, 0), (4.1, 0), (4.1, 1)]:
        write(f"gmsh-{version}-{binary}.msh", usual, MshFileVersion=version, Binary=binary)
    write("gmsh-parametric.msh", usual, SaveParametric=1, SaveAll=1, Binary=0)
    names = ["PhysicalSurface1", "deck", "PhysicalSurface3", "PhysicalLine4", "post"]
    write("gmsh.inp", names, SaveParametric=0, SaveAll=0, SaveGroupsOfNodes=1)
    write("gmsh.med", ["", "deck", "", "", "post"])
    for fields in (0, 1, 2):
        write(
            f"gmsh-{fields}.bdf",
            ["", "property 2", "", "curve 4", "lines"],
            BdfFieldFormat=fields,
            SaveElementTagType=2,
        )
    return found


def by_pynastran():
    from pyNastran.bdf.bdf import BDF, read_bdf

    random, model, found = np.random.default_rng(1), BDF(debug=None), {}
    for number, kind in enumerate(["2r", "2c", "2s", "1r", "1c", "1s", "2r"], 1):
        for grid in range(10 * number, 10 * number + 3):
            model.add_grid(grid, random.uniform(1, 80, 3), cp=number - 1)
        model.add_ctria3(number, number, [10 * number, 10 * number + 1, 10 * number + 2])
        points = random.uniform(1, 80, (3, 3)) if kind[0] == "2" else range(10 * number, 10 * number + 3)
        getattr(model, f"add_cord{kind}")(number, *points, **({"rid": number - 1} if kind[0] == "2" else {}))
    for name, options in {"8": {"size": 8}, "16": {"size": 16}, "double": {"size": 16, "is_double": True}}.items():
        model.write_bdf(file := f"pynastran-{name}.bdf", enddata=True, write_header=False, **options)
        read = read_bdf(file, xref=False, punch=True, debug=None)
        read.cross_reference(xref_elements=False)
        found[file] = {
            f"property {cell.pid}": measure([[read.nodes[grid].get_position() for grid in cell.nodes]])
            for cell in read.elements.values()
        }
    return found


def by_calculix():
    """Shells 1 thick, so that a set's volume is its area."""
    Path("nodes.inp").write_text("".join(f"{1 + i + 10 * j}, {i * i}., {j}.5d0\n" for i in range(6) for j in (0, 1)))
    sets = ["DECK", "tip", "Odd", "both"]
    Path("ccx.inp").write_text(
        "*Node, nset=all\n*include, input=nodes.inp\n*ELEMENT,TYPE=S4\n1,1,2,12,11\n** a comment\n2,2,3,\n13,12\n"
        "*element, type=S4, elset=tip\n3,3,4,14,13\n*ELEMENT,TYPE=S4,ELSET=DECK\n4,4,5,15,14\n"
        "*ELEMENT,TYPE=S4,ELSET=deck\n5,5,6,16,15\n*ELSET,ELSET=DECK,\n1,\n*EL SET,ELSET=Odd,GENERATE\n1,5,2\n"
        "*ELSET,ELSET=both\nTIP,2\n*ELSET,ELSET=every,GENERATE\n1,5\n*MATERIAL,NAME=m\n*ELASTIC\n1e9,0.3\n"
        "*SHELL SECTION,ELSET=every,MATERIAL=m\n1.\n*BOUNDARY\n1,1,6\n11,1,6\n*STEP\n*STATIC\n"
        + "".join(f"*EL PRINT,ELSET={name},TOTALS=ONLY\nEVOL\n" for name in sets)
        + "*END STEP\n"
    )
    subprocess.run(["ccx", "ccx"], check=True, capture_output=True, timeout=60)
    volumes = dict(re.findall(r"total volume for set (\w+) .*\s+(\S+)", Path("ccx.dat").read_text()))
    return {"ccx.inp": {name: [float(volumes[name.upper()])] for name in sets}}


def compare(peers_python):
    from ostov.io import read_mesh

    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([peers_python, Path(__file__).resolve(), "--write"], cwd=folder, check=True)
        for file, groups in json.loads(Path(folder, "peers.json").read_text()).items():
            mesh, worst = read_mesh(Path(folder, file)), 0.0
            for name, theirs in groups.items():
                group = mesh.groups[name]
                rows = mesh.cells[group.plates] if group.plates.size else group.edges
                ours = measure(mesh.points[row[row >= 0]] for row in rows)[: len(theirs)]
                worst = max(worst, np.abs(np.subtract(ours, theirs)).max() / np.abs(theirs).max())
            print(f"{file:24} {len(groups)} groups, {len(mesh.lines)} line elements, greatest difference {worst:.0e}")


if __name__ == "__main__":
    if sys.argv[1] == "--write":
        Path("peers.json").write_text(json.dumps(by_gmsh() | by_pynastran() | by_calculix()))
    else:
        compare(sys.argv[1])
