"""`add_wind` says what its load case leaves out, and only where that applies."""

import ostov as ov
from ostov.codes import SP20, Exposure, WindGuide1965
from ostov.structures.frame_wind import MemberArea, NodeArea, add_wind

STEEL, WIND = ov.Material(E=2e11, density=7850), WindGuide1965(region="II")


def says(words, result):
    return any(words in note for note in result.trace.cautions)


def test_only_a_slender_round_shaft_is_told_of_vortices():
    def mast(height, **area):
        stick = ov.Cantilever([ov.Segment(height, ov.Section.pipe(1.5, 0.012))], STEEL)
        return add_wind(stick.model, WIND, MemberArea(stick.beams, **area))

    assert says("across the wind", mast(30, diameter=1.5))
    assert not says("across the wind", mast(6, diameter=1.5))
    assert not says("across the wind", mast(30, width=1.5, drag=1.4))


def test_plates_that_face_the_wind_without_an_area_are_named():
    def sign(direction, loaded):
        model = ov.Model()
        model.add_nodes([(0, 0, 0), (0, 4, 0), (0, 0, 3), (0, 4, 3), (0, 4, 6), (0, 0, 6)])
        posts = model.add_beams([(0, 2), (1, 3), (2, 5), (3, 4)], STEEL, ov.Section.box(0.2, 0.2, 0.01))
        model.add_plates([(2, 3, 4, 5)], STEEL, 0.01)
        model.add_supports([0, 1], "fixed")
        areas = [MemberArea(posts, width=0.2, drag=1.4), *[NodeArea([2, 3, 4, 5], area=3.0, drag=1.4)] * loaded]
        return add_wind(model, WIND, areas, direction=direction, modes="rayleigh")

    assert says("Plates show the wind 12 m²", sign("x", loaded=False))
    assert not says("Plates", sign("x", loaded=True))
    assert not says("Plates", sign("y", loaded=False))


def test_sp_20_says_where_its_modes_lose_base_shear():
    def load(areas):
        shapes = [[1, 10, 10.1], [0, 0.01, -1]]  # the roof sways, and so does a mast on it
        points = {"heights": [1, 10, 11], "areas": [*areas, 1], "masses": [1, 1e5, 1e3], "shapes": shapes}
        exposure = Exposure(**points, drag=1, diameters=0, periods=[1, 0.5], height=11, breadth=10)
        return SP20(region="II").wind_load(exposure)

    assert says("of the base shear", load([100.0, 10.0]))  # a light wall under a heavy roof
    assert not says("of the base shear", load([10.0, 100.0]))
