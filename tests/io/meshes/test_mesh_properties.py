"""Random meshes, written in random styles, are read back; damaged files give a mesh or an OstovError."""

import random
import struct
import sys
from io import BytesIO
from typing import NamedTuple

import meshio
import numpy as np
import pytest

import ostov as ov
from ostov.errors import FileError


class Sample(NamedTuple):
    nodes: dict
    elements: dict
    groups: dict
    """Overlapping groups of plates, or of lines, by their numbers."""


def sample(rng):
    nodes = {n: [rng.randrange(-999, 999) / 8 for _ in "xyz"] for n in rng.sample(range(1, 9999), 12)}
    corners = {frozenset(row): row for row in (rng.sample(list(nodes), rng.choice([2, 3, 4])) for _ in range(9))}
    elements = dict(zip(rng.sample(range(1, 9999), len(corners)), corners.values(), strict=True))
    kinds = [[n for n, row in elements.items() if (len(row) == 2) == lines] for lines in (False, False, False, True)]
    groups = {n: rng.sample(each, rng.randint(1, len(each))) for n, each in enumerate(kinds, 1) if each}
    return Sample(nodes, elements, groups)


def abaqus(rng, mesh):
    def line(*values):
        text = rng.choice([",", ", ", " ,\t"]).join(map(str, values))
        return text + rng.choice(["", ","]) + rng.choice(["\n", "\n", "\n** remark, 1\n", "\n\n"])

    text = "*Heading\nsample\n*node\n" + "".join(line(n, *xyz) for n, xyz in mesh.nodes.items())
    for n, row in mesh.elements.items():
        text += rng.choice([str.upper, str.lower])(f"*Element, type={['B31', 'S3', 'S4R'][len(row) - 2]}\n")
        text += rng.choice([line(n, *row), f"{n}, {row[0]},\n" + line(*row[1:])])
    for n, (first, *others) in mesh.groups.items():
        text += f"*ELSET, ELSET=h{n}, GENERATE\n{line(first, first)}*ELSET, ELSET=g{n}\n{line(f'H{n}', *others)}"
    return "a.inp", text.encode(), "g{n}"


def nastran(rng, mesh):
    def card(name, *values):
        large, free = rng.random() < 0.5, rng.random() < 0.5
        count, width, text = 4 if large else 8, 16 if large else 8, ""
        for at in range(0, len(values), count):
            head = (name if not at else "" if large else rng.choice(["", "+"])) + "*" * large
            fields = [rng.choice([str.ljust, str.rjust])(str(each), width) for each in values[at : at + count]]
            text += (",".join([head, *map(str.strip, fields)]) if free else head.ljust(8) + "".join(fields)) + "\n"
        return text + rng.choice(["", "$ remark\n", "\n"])

    cards = [card("GRID", n, "", *xyz) for n, xyz in mesh.nodes.items()]
    cards += [card(["CROD", "CTRIA3", "CQUAD4"][len(row) - 2], n, 1, *row) for n, row in mesh.elements.items()]
    cards += [card("SET3", n, "ELEM", *chosen) for n, chosen in mesh.groups.items()]
    rng.shuffle(cards)
    return "a.bdf", f"{rng.choice(['', 'BEGIN BULK'])}\n{''.join(cards)}ENDDATA\n".encode(), "set {n}"


def gmsh(rng, mesh, version):
    binary, order = rng.random() < 0.5, rng.choice("<>")

    def row(kinds, *values):
        return struct.pack(order + kinds, *values) if binary else " ".join(map(str, values)).encode() + b"\n"

    def groups_of(element):
        return [n for n, chosen in mesh.groups.items() if element in chosen]

    sections = {"MeshFormat": [f"{version} {binary:d} 8\n".encode(), row("i", 1) if binary else b""]}
    if version == "2.2":
        sections["Nodes"] = [b"%d\n" % len(mesh.nodes), *(row("i3d", n, *xyz) for n, xyz in mesh.nodes.items())]
        copies = [(n, group, nodes) for n, nodes in mesh.elements.items() for group in groups_of(n) or [0]]
        sections["Elements"] = [b"%d\n" % len(copies)]
        for n, group, nodes in copies:
            values = [*((len(nodes) - 1, 1, 2, n) if binary else (n, len(nodes) - 1, 2)), group, 1, *nodes]
            sections["Elements"].append(row(f"{len(values)}i", *values))
    else:  # each element is an entity of its own
        count, lines = len(mesh.elements), sum(len(nodes) == 2 for nodes in mesh.elements.values())
        sections["Entities"] = [row("4q", 0, lines, count - lines, 0)]
        sections["Nodes"] = [row("4q", 1, 12, 1, 9999), row("3iq", 2, 1, 0, 12), row("12q", *mesh.nodes)]
        sections["Nodes"] += [row("3d", *xyz) for xyz in mesh.nodes.values()]
        sections["Elements"] = [row("4q", count, count, 1, 9999)]
        for n, nodes in sorted(mesh.elements.items(), key=lambda item: len(item[1])):
            tags = [rng.choice([tag, -tag]) for tag in groups_of(n)]
            sections["Entities"].append(row(f"i6dq{len(tags)}iq", n, *[0] * 6, len(tags), *tags, 0))
            block = row("3iq", min(len(nodes) - 1, 2), n, len(nodes) - 1, 1)
            sections["Elements"] += [block, row(f"{len(nodes) + 1}q", n, *nodes)]
    text = (b"$%b\n%b\n$End%b\n" % (key.encode(), b"".join(rows), key.encode()) for key, rows in sections.items())
    return "a.msh", b"".join(text), "{kind} {n}"


def med(rng, mesh):
    h5py, stream = pytest.importorskip("h5py"), BytesIO()
    rows = {number: row for row, number in enumerate(mesh.nodes, 1)}
    with h5py.File(stream, "w") as file:
        file.create_group("ENS_MAA/m").attrs["ESP"] = 3
        file["ENS_MAA/m/step/NOE/COO"] = np.ravel(list(mesh.nodes.values()), order="F")
        for corners, kind in enumerate(["SE2", "TR3", "QU4"], 2):
            if chosen := [n for n, nodes in mesh.elements.items() if len(nodes) == corners]:
                cells = [[rows[node] for node in mesh.elements[n]] for n in chosen]
                file[f"ENS_MAA/m/step/MAI/{kind}/NOD"] = np.ravel(cells, order="F")
                file[f"ENS_MAA/m/step/MAI/{kind}/FAM"] = np.negative(chosen)
        for n in mesh.elements:
            family = file.create_group(f"FAS/m/ELEME/F{n}")
            family.attrs["NUM"] = -n
            if names := [f"плита {group}".encode() for group, chosen in mesh.groups.items() if n in chosen]:
                family["GRO/NOM"] = np.frombuffer(b"".join(name.ljust(80) for name in names), np.int8).reshape(-1, 80)
    return "a.med", stream.getvalue(), "плита {n}"


WRITERS = {
    "abaqus": abaqus,
    "nastran": nastran,
    "gmsh 2.2": lambda rng, mesh: gmsh(rng, mesh, "2.2"),
    "gmsh 4.1": lambda rng, mesh: gmsh(rng, mesh, "4.1"),
    "med": med,
}
SPLINTERS = [
    b"",
    b"-1",
    b"0",
    b"999999999",
    b"9" * 30,
    b"1e999",
    b"nan",
    b"1.5",
    b",",
    b"\n",
    b"*",
    b"$",
    b"\xff",
    b'"',
]


@pytest.mark.parametrize("writer", WRITERS)
def test_what_is_written_is_read(read, writer):
    for seed in range(25):
        given = sample(rng := random.Random(seed))
        name, data, pattern = WRITERS[writer](rng, given)
        mesh = read({name: data})

        def ours(rows, mesh=mesh):
            return sorted(mesh.points[row[row >= 0]].tolist() for row in rows)

        def theirs(numbers, given=given):
            return sorted([given.nodes[node] for node in given.elements[n]] for n in numbers)

        assert ours(mesh.cells) == theirs(n for n, row in given.elements.items() if len(row) > 2), seed
        for n, chosen in given.groups.items():
            group = mesh.groups[pattern.format(n=n, kind="curve" if n == 4 else "surface")]
            assert ours([*mesh.cells[group.plates], *group.edges]) == theirs(chosen), seed


def damaged(rng, data):
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        splinter = rng.choice([*SPLINTERS, data[other : other + 40]])
        data = data[:at] + splinter + data[at + rng.choice([0, 1, len(splinter), len(splinter), 30, len(data)]) :]
    return data


@pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::ostov.errors.OstovWarning")
@pytest.mark.parametrize("writer", WRITERS)
def test_damage_gives_a_mesh_or_a_refusal(read, writer):
    refusals = []
    for seed in range(150):
        name, data, _ = WRITERS[writer](rng := random.Random(seed), sample(rng))
        try:
            assert np.isfinite(read({name: damaged(rng, data)}).points).all()
        except ov.OstovError as error:
            refusals.append(str(error))
    assert len(refusals) > 50
    assert [text for text in refusals if name not in text or "Error" in text] == []


GMSH = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n"
GMSH += "$Elements\n1\n1 2 2 5 1 1 2 3\n$EndElements\n"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\n3\n", "\n2000000000\n", r"line 5: \$Nodes does not hold what its counts say"),
        ("\n3\n", "\n2\n", r"line 5: \$Nodes does not hold"),
        ("\n1\n", "\n2000000000\n", r"line 11: \$Elements does not hold"),
        ("2 1 0 0", "2 1,5 0 0", "line 7: .* not '1,5'"),
        ("1 2 3\n", "1 2 4\n", "line 12: an element refers to node 4"),
        ("1 2 2 5", "1 9 2 5", r"line 12: elements of the type 9 \(triangle6\)"),
        ("2.2", "3.0", "format '3.0'"),
    ],
)
def test_refusals_of_gmsh_files(read, old, new, message):
    with pytest.raises(FileError, match=message):
        read({"a.msh": GMSH.replace(old, new)})


@pytest.mark.parametrize("name", ["a.med", "a.h5m"])
def test_a_missing_package_is_named(read, monkeypatch, name):
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(FileError, match="pip install h5py"):
        read({name: "HDF"})


def test_other_formats_go_through_meshio(read, tmp_path, capsys):
    meshio.write(tmp_path / "a.vtu", meshio.Mesh(np.eye(3), [("triangle", [[0, 1, 2]])]))
    assert ov.io.read_mesh(tmp_path / "a.vtu", scale=2).points.tolist() == (2 * np.eye(3)).tolist()
    with pytest.raises(FileError, match=r"as vtu\. Check its format"):
        read({"b.vtu": "<no"})
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("name", ["a.wkt", "a.obj"])
def test_a_file_without_counts_is_refused_when_cut_short(read, tmp_path, name):
    given = ov.meshers.rectangle(1, 1, 4, 4).triangulated()
    meshio.write(tmp_path / name, meshio.Mesh(given.points, [("triangle", given.cells[:, :3].astype(np.int32))]))
    data = (tmp_path / name).read_bytes()
    assert read({name: data}).centres.tolist() == given.centres.tolist()
    for end in (len(data) - 2, 3 * len(data) // 4, data.rfind(b"\n", 0, 3 * len(data) // 4) + 1 or 5):
        with pytest.raises(FileError, match="cut short"):
            read({name: data[:end]})


@pytest.mark.parametrize(("name", "share"), [("a.off", 0.1), ("a.ply", 0.1), ("a.dat", 0.5), ("a.mdpa", 0.5)])
def test_meshio_does_not_wait_for_the_rest_of_a_file(read, tmp_path, name, share):
    given = ov.meshers.rectangle(1, 1, 2, 2).triangulated()
    meshio.write(tmp_path / name, meshio.Mesh(given.points, [("triangle", given.cells[:, :3].astype(np.int32))]))
    data = (tmp_path / name).read_bytes()
    assert read({name: data}).centres.tolist() == given.centres.tolist()
    with pytest.raises(FileError, match="Cannot read"):
        read({name: data[: int(share * len(data))]})
