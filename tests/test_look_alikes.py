"""Cyrillic and Latin letters of one shape stand for each other in names."""

from dataclasses import replace

import pytest

import ostov as ov
from ostov.checks import one_of, pick
from ostov.errors import UnknownNameError
from ostov.io import read_job

CYRILLIC = str.maketrans("ABCEIa", "АВСЕІа")
CODES = [
    (ov.codes.SP20(region="Ia", terrain="B"), "region terrain"),
    (ov.codes.SP14(intensity=8, soil="III", k1=0.25), "soil"),
    (ov.codes.EN1998(acceleration=2.0, ground="C"), "ground"),
    (ov.codes.EN1991Wind(speed=25.0, terrain="III"), "terrain"),
    (ov.codes.Gost1451(region="II", dynamic_factor=1.2), "region"),
    (ov.codes.Gost24756Wind(region="IV"), "region"),
    (ov.codes.WindGuide1965(region="VI"), "region"),
]


def test_names_are_found_both_ways():
    assert one_of("terrain", "В", ("A", "B", "C")) == "B"
    assert one_of("steel", "C255", ("С245", "С255")) == "С255"
    assert pick("section", "30K2", {"30К2": 1, "30Б2": 2}) == 1
    with pytest.raises(UnknownNameError, match="Unknown terrain 'Б'"):
        one_of("terrain", "Б", ("A", "B", "C"))
    with pytest.raises(UnknownNameError, match=r"Write 'x'.*Cyrillic"):
        one_of("direction", "х", ("x", "y"))


def test_ids_of_both_spellings_stay_distinct():
    ids = {"AB": "Latin", "АВ": "Cyrillic"}
    assert [pick("node", name, ids) for name in ids] == ["Latin", "Cyrillic"]
    with pytest.raises(UnknownNameError):
        pick("node", "AВ", ids)


@pytest.mark.parametrize(("code", "fields"), CODES)
def test_a_code_keeps_the_name_as_its_standard_spells_it(code, fields):
    assert replace(code, **{name: getattr(code, name).translate(CYRILLIC) for name in fields.split()}) == code


def test_a_combination_holds_the_cases_own_name():
    model = ov.Model()
    model.add_case("C1", kind="imposed", category="Н")
    model.add_combination("all", {"С1": 1.5})
    assert model.combinations["all"] == {"C1": 1.5}
    assert model.cases["C1"].role.category == "H"


def test_a_job_with_a_cyrillic_terrain(tmp_path):
    (tmp_path / "job.toml").write_text(
        'format = 1\nkind = "column"\n[column]\nmodulus = "200 GPa"\n'
        'segments = [{ length = "20 m", inner_diameter = "2 m", thickness = "10 mm", weight = "50 tf" }]\n'
        '[wind]\ncode = "sp-20"\nregion = "Iа"\nterrain = "В"\n',
        encoding="utf-8",
    )
    assert [each.code for each in read_job(tmp_path / "job.toml").codes] == [ov.codes.SP20(region="Ia", terrain="B")]
