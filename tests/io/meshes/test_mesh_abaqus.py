"""Abaqus and CalculiX input. The strip's cell n spans x from n - 1 to n, so its centre tells which it is."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ostov as ov
from ostov.errors import FileError

NODES = "*NODE\n" + "".join(f"{1 + x + 10 * y}, {x}., {y}.\n" for y in (0, 1) for x in range(5))
CELLS = [f"{n}, {n}, {n + 1}, {n + 11}, {n + 10}\n" for n in range(1, 5)]
STRIP = NODES + "*ELEMENT, TYPE=S4R\n" + "".join(CELLS)  # 16 lines
PART = f"*Part, name=Strip\n{STRIP}*Elset, elset=End\n4\n*Nset, nset=Corner\n15\n*End Part\n*Assembly, name=All\n"


def cells(mesh, name):
    return (mesh.centres[mesh.groups[name].plates, 0] + 0.5).tolist()


def points(mesh, name):
    return mesh.points[mesh.groups[name].nodes]


def test_each_block_joins_its_own_set(read):
    blocks = ["", ", ELSET=Ends", ", elset=Middle", ", ELSET = ENDS"]
    mesh = read({"a.inp": NODES + "".join(f"*ELEMENT, TYPE=S4{a}\n{b}" for a, b in zip(blocks, CELLS, strict=True))})
    assert (cells(mesh, "Ends"), cells(mesh, "ENDS"), cells(mesh, "Middle")) == ([2, 4], [2, 4], [3])


@pytest.mark.parametrize(
    ("sets", "expected"),
    [
        ("*ELSET, ELSET=A\n4,\n** why not\n\n1\n*ELSET, ELSET=A\n2, 4", [1, 2, 4]),
        ("*Elset, elset=A,\n generate\n1, 3, 2\n4, 900", [1, 3, 4]),
        ("*EL SET, ELSET=A, GEN,\n2, 3", [2, 3]),
        ('*ELSET, ELSET="b, c"\n3\n*ELSET, ELSET=A\n"B, C", 1\n*ELSET, ELSET="b, c"\n4', [1, 3]),
        ("*ELSET, ELSET=B\n2\n" + "*ELSET, ELSET=B\nB, B, B\n" * 100 + "*ELSET, ELSET=A\nB", [2]),
    ],
)
def test_sets(read, sets, expected):
    assert cells(read({"a.inp": STRIP + sets}), "A") == expected


def test_a_node_set_is_not_widened_by_an_element_set_of_its_name(read):
    mesh = read({"a.inp": STRIP + "*ELSET, ELSET=A\n1\n*NSET, NSET=A\n5\n*NSET, NSET=B, ELSET=A\n"})
    assert points(mesh.moved((0, 0, 0)).triangulated().merged(), "A").tolist() == [[4, 0, 0]]
    assert points(mesh, "B").tolist() == [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]]


def test_includes_stand_in_place_of_their_line(read):
    main = "*NODE, INPUT=sub\\nodes.txt\n*ELEMENT, TYPE=S4, ELSET=A\n*INCLUDE, INPUT=sub/cells.inp\n" + CELLS[3]
    files = {
        "sub/nodes.txt": NODES[6:],
        "sub/cells.inp": CELLS[0] + "*include,input=more.inp",
        "sub/more.inp": CELLS[1],
    }
    assert cells(read({"a.inp": main, **files}), "A") == [1, 2, 4]
    with pytest.raises(FileError, match=r"more\.inp, line 2: an element refers to node 99"):
        read({"a.inp": main, "sub/more.inp": "\n7, 1, 2, 3, 99"})
    with pytest.raises(FileError, match=r"more\.inp, line 1: a\.inp is included within itself"):
        read({"a.inp": main, "sub/more.inp": "*INCLUDE, INPUT=a.inp"})


def test_an_instance_is_moved_and_then_turned(read):
    mesh = read(
        {
            "a.inp": f"{PART}*Instance, name=One, part=Strip\n*End Instance\n"
            "*Instance, name=Two, part=STRIP\n0., 1., 2.\n1., 0., 0., 1., 0., 5., 90.\n*End Instance\n"
            "*Nset, nset=Picked, instance=Two\n1\n*Elset, elset=Both\nOne.1, two.End\n*End Assembly\n"
        }
    )
    assert (len(mesh.cells), len(mesh.groups["Two"].plates), len(mesh.groups["End"].plates)) == (8, 4, 2)
    assert_allclose(points(mesh, "Two.Corner"), [(-1, 3, 2)], atol=1e-12)  # from (4, 2, 2), about x = 1
    assert_allclose(points(mesh, "Picked"), [(0, -1, 2)], atol=1e-12)
    assert_allclose(mesh.centres[mesh.groups["Both"].plates], [(0.5, 0.5, 0), (-0.5, 2.5, 2)])


def test_like_named_sets_of_different_parts_stay_apart(read):
    other = PART.replace("Strip", "Other").removesuffix("*Assembly, name=All\n")
    placed = "*Instance, name=A, part=Strip\n*End Instance\n*Instance, name=B, part=Other\n*End Instance\n"
    assert set(read({"a.inp": other + PART + placed}).groups) == {"A", "B", "A.End", "B.End", "A.Corner", "B.Corner"}


@pytest.mark.parametrize(
    ("system", "option", "expected"),
    [
        ("1, 2, 3", "", (3, 92, 4)),
        ("1, 2, 3, 1, 5, 9", "", (-89, 4, 4)),
        ("0, 0, 0, 0, 0, 1\n1, 0, 7", "", (90, 1, 2)),
        ("1, 2, 3\n*SYSTEM", "", (2, 90, 1)),
        ("1, 2, 3", ", SYSTEM=C", (1, 4, 4)),
    ],
)
def test_local_axes(read, system, option, expected):
    mesh = read({"a.inp": f"*SYSTEM\n{system}\n*NODE, NSET=A{option}\n1, 2., 9.D1, 1\n"})
    assert_allclose(points(mesh, "A"), [expected], atol=1e-12)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("*NGEN\n1, 5", r"17: \*NGEN makes or moves"),
        ("*ELEMNT, TYPE=S4", r"17: \*ELEMNT is not known"),
        ("*ELEMENT, TYPE=S8R", "17: .* type S8R"),
        ("*ELEMENT, TYPE=S4, OFFSET=100", "17: the parameter 'OFFSET'"),
        ("*ELEMENT, TYPE=S4\n9, 1, 2, 3", "18: element 9 does not have the 4 nodes"),
        ("*ELEMENT, TYPE=S3\n4, 1, 2, 11", "18: element 4 is defined twice, first in .* line 16"),
        ("*NODE\n5, 0, 0", "18: node 5 is defined twice"),
        ("*NODE\n50, <width>, 0", "18: .* not '<width>'"),
        ("*NODE, SYSTEM=S", "17: SYSTEM=S"),
        ("*ELSET, ELSET=A\n1\n77", "19: a set refers to element 77"),
        ("*ELSET, ELSET=A\nB", "18: no element set 'B'"),
        ("*SHELL SECTION, ELSET=A, OFFSET=SPOS", "17: OFFSET=SPOS"),
        ("*INCLUDE, INPUT=gone.inp", "17: there is no file 'gone.inp'"),
        ("*Part, name=P", r"17: \*Part has no end"),
        ("*NSET, NSET=A, GENERATE\n1, 1000000000", "18: GENERATE .* the limit is 5,000,000"),
        ("*NSET, NSET=A, GENERATE\n1, 900000\n*NSET, NSET=B\n" + "A," * 99, "20: .* limit of 20,000,000"),
    ],
)
def test_refusals(read, more, message):
    with pytest.raises(FileError, match=rf"a\.inp, line {message}"):
        read({"a.inp": STRIP + more})


def test_includes_that_multiply(read):
    files = {f"{n}.inp": f"*INCLUDE, INPUT={n + 1}.inp\n" * 2 for n in range(30)}
    with pytest.raises(FileError, match="more files than the limit"):
        read({**files, "30.inp": ""})


def test_ties_and_masses_get_a_caution_and_steps_do_not(read):
    rest = "*ELEMENT, TYPE=MASS\n9, 1\n*Tie, name=T\na, b\n*Material, name=M\n*Step\n*Buckle\n3\n*End Step"
    with pytest.warns(ov.OstovWarning, match=r"TYPE=MASS \(.*line 17\); \*TIE \(.*line 19\)\. Add"):
        assert len(read({"a.inp": STRIP + rest}).cells) == 4


@pytest.mark.parametrize(
    ("codec", "remark"), [("utf-8-sig", "é"), ("utf-16", "é"), ("cp1251", "узлы"), ("gbk", "节点")]
)
def test_as_editors_save_it(read, codec, remark):
    mesh = read({"a.inp": f"** {remark}\n{STRIP}".replace("\n", "\r\n").encode(codec)})
    assert_allclose(mesh.centres[:, 0], np.arange(4) + 0.5)
