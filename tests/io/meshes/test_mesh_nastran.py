"""Nastran's bulk data."""

import pytest
from numpy.testing import assert_allclose

import ostov as ov
from ostov.errors import FileError

GRIDS = "".join(f"GRID,{101 + x + 10 * y},,{x}.,{y}.\n" for y in (0, 1) for x in range(5))
STRIP = GRIDS + "".join(f"CQUAD4,{n},{7 + n // 3},{100 + n},{101 + n},{111 + n},{110 + n}\n" for n in range(1, 5))


def cells(mesh, name):
    return (mesh.centres[mesh.groups[name].plates, 0] + 0.5).tolist()


def place(read, cards):
    mesh = read({"a.bdf": f"{cards}\nSET3,1,GRID,1\n"})
    return mesh.points[mesh.groups["set 1"].nodes[0]]


@pytest.mark.parametrize(
    "grid",
    [
        "GRID           1          1.5+3 -.25-1     7.D0",
        "GRID    1               1500.000-2.50E-27.000000",
        "grid\t1\t\t15.+2\t-.025\t7. $ a remark, with a comma",
        f"GRID*   {1:>16}{'':16}{'1.5D+03':>16}{-0.025:>16}*A\n$ between\n*A      {7.0:>16}",
        "GRID*,1,,1500.,-.025,+\n*,7.",
        "GRID, 1, , 1500.00000000000, -2.5e-2, .7+1",
    ],
)
def test_fields_and_real_numbers(read, grid):
    assert_allclose(place(read, grid), (1500, -0.025, 7))


TURNED = "CORD2R,5,,1.,0.,0.,1.,0.,1.,+A\n+A,1.,1.,0.\n"  # its x is along Y, from x = 1


@pytest.mark.parametrize(
    ("cards", "expected"),
    [
        (TURNED + "GRID,1,5,2.,3.,4.", (-2, 2, 4)),
        (TURNED + "GRID,1,,2.,3.,4.\nGRDSET,,5", (-2, 2, 4)),
        (TURNED + "GRID,1,0,2.,3.,4.\nGRDSET,,5", (2, 3, 4)),
        ("GRID,1,6,2.,90.,4.\nCORD2C,6,5,0.,0.,1.,0.,0.,2.\n,1.,0.,1.\n" + TURNED, (-1, 0, 5)),
        (TURNED.replace("2R", "2S") + "GRID,1,5,2.,30.,90.", (0, 0, 3**0.5)),
        (TURNED + "GRID,2,5\nGRID,3,5,1.\nGRID,4,5,0.,0.,1.\nCORD1R,8,2,4,3,9,2,3,4\nGRID,1,9,2.,3.,4.", (4, 4, 2)),
    ],
)
def test_coordinate_systems(read, cards, expected):
    assert_allclose(place(read, cards), expected, atol=1e-12)


def test_a_long_chain_of_systems(read):
    chain = "".join(f"CORD2R,{n + 1},{n},1.,0.,0.,1.,0.,1.\n,2.\n" for n in range(1100))
    assert_allclose(place(read, chain + "GRID,1,1100"), (1100, 0, 0))


def test_properties_and_sets_are_groups(read):
    control = (
        "SOL 101\nCEND\nSET 4 = 1 THRU 9 EXCEPT 2,\n 3\nSET 5 = 1.5, 2.5\nBEGIN BULK\nINCLUDE 'sub/\n  mesh.blk'\n"
    )
    sets = "SET1,1,101,111\nSET3,2,ELEM,1,3,THRU,4\nSET3,3,PROP,8\nPSHELL,7,1,.1\nENDDATA\nnotes"
    mesh = read({"a.dat": control + sets, "sub/mesh.blk": STRIP})
    found = {name: cells(mesh, name) for name in mesh.groups}
    assert found == {"property 7": [1, 2], "property 8": [3, 4]} | {
        f"set {n}": each for n, each in enumerate([[], [1, 3, 4], [3, 4], [1, 4]], 1)
    }
    assert mesh.points[mesh.groups["set 1"].nodes].tolist() == [[0, 0, 0], [0, 1, 0]]


def test_the_curves_of_gmsh_mark_edges_and_stay_apart_from_its_surfaces(read):
    bars = "CBAR,20,7,101,111,0.,0.,0.\nENDDATA\n"
    mesh = read({"a.bdf": f"$ Created by Gmsh\n{STRIP}{bars}"})
    assert (len(mesh.lines), len(mesh.groups["curve 7"].nodes), cells(mesh, "property 7")) == (0, 2, [1, 2])
    assert len(read({"a.bdf": STRIP + bars}).lines) == 1


@pytest.mark.parametrize(
    "laminate",
    [
        "PCOMP,1\n,1,.1,0.",
        "PCOMP,1,-.15\n,1,.1,0.,,,,90.\n,,,0.",
        "PCOMP,1,-.3,,,,,,SYM\n,1,.1,0.,,1,.2,90.",
        "PCOMPG,1,-.15\n,1,1,.1,0.\n,2,1,.2,90.",
    ],
)
def test_a_laminate_on_its_middle_surface_is_read(read, laminate):
    assert read({"a.bdf": f"{STRIP}{laminate}\n"}).centres.tolist() == read({"a.bdf": STRIP}).centres.tolist()


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("CQUAD8,9,1", "15: CQUAD8 is not read"),
        ("CQAUD4,9,1", "15: the card 'CQAUD4' is not known"),
        ("=,*1,=", "15: the card '=' is not known"),
        ("BEGIN SUPER=1", "15: BEGIN of a superelement"),
        ("CTRIA3,9,1,101,102,999", "15: an element refers to GRID 999"),
        ("CTRIA3,9,1,101,102,111,,.05", r"15: CTRIA3 9 has an offset \(ZOFFS\)"),
        ("PCOMP,1,0.\n,1,.1,0.,,1,.1,90.", r"15: PCOMP 1 has an offset \(Z0\)"),
        ("PCOMP,1,-.1,,,,,,SYM\n,1,.1,0.,,1,.1,90.", r"15: PCOMP 1 has an offset \(Z0\)"),
        ("PCOMPG,1,-.2\n,1,1,.1,0.\n,2,1,.1,90.", r"15: PCOMPG 1 has an offset \(Z0\)"),
        ("CBAR,9,1,101,102,0.,0.,1.\n,,,0.,0.,.2", "15: CBAR 9 has offsets"),
        ("GRID,101,,5.", "15: GRID 101 is defined twice"),
        ("GRID,1,,1.0.0", "15: GRID needs a number, not '1.0.0'"),
        ("GRID,1,3", "15: coordinate system 3 is not defined"),
        ("GRID,1,3\nCORD1R,3,1,101,102", "16: CORD1R 3 is defined through itself"),
        ("GRID,1,3\nCORD1R,3,101,102,103", "16: the points of CORD1R 3 lie on one line"),
        ("GRID*,1,,1.,1.,*A\nGRID*,2,,1.,1.\n*A,5.", "17: .* does not continue"),
        ("SET3,1,ELEM,77", "15: set 1 refers to element 77"),
        ("INCLUDE 'a.bdf'", "15: a.bdf is included within itself"),
        ("INCLUDE 'end.bdf'\nGRID,1", r"16: GRID stands after the ENDDATA of .*end\.bdf, line 1"),
    ],
)
def test_refusals(read, more, message):
    with pytest.raises(FileError, match=rf"a\.bdf, line {message}"):
        read({"a.bdf": STRIP + more, "end.bdf": "ENDDATA"})


@pytest.mark.parametrize(("bulk", "message"), [("$ to come\n", "no GRID"), (STRIP, "no ENDDATA")])
def test_a_bulk_that_is_empty_or_cut_short(read, bulk, message):
    with pytest.raises(FileError, match=message):
        read({"a.bdf": f"CEND\nBEGIN BULK\n{bulk}"})


def test_links_and_masses_get_a_caution(read):
    with pytest.warns(ov.OstovWarning, match=r"RBE2 \(.*line 15\); CONM2 \(.*line 16\)"):
        read({"a.bdf": STRIP + "RBE2,8,101,123456,102\nCONM2,9,101,,5."})
