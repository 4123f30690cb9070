"""The kinds of load cases."""

import json

import pytest

import ostov as ov
from ostov.loads.case_kinds import CaseRole

MODELS = pytest.mark.parametrize("kind_of_model", [ov.Model, ov.AxisymmetricModel])


def with_kinds(model):
    model.add_case("plain")
    model.add_case("store", kind="imposed", category="E", load_factor=1.2)
    model.add_case("wind +x", kind="wind", exclusive="wind", included_factor=1.4)
    model._add_case("wind +x: mode 1", CaseRole(mode_of="wind +x"))
    return model


@MODELS
def test_kinds_are_saved_and_shown(kind_of_model, tmp_path):
    model = with_kinds(kind_of_model())
    again = ov.io.load_model(ov.io.save_model(model, tmp_path / "model.json"))
    assert [case.role for case in again.cases.values()] == [case.role for case in model.cases.values()]
    assert [case.kind for case in again.cases.values()] == [None, "imposed", "wind", None]
    assert again.cases["wind +x"].exclusive == "wind"
    assert all(word in model._repr_html_() for word in ("imposed", "Exclusive", "Included factor"))


@pytest.mark.parametrize("damage", [{"kind": "hail"}, {"kind": []}, {"load_factor": "much"}, {"mode_of": "none"}])
def test_a_damaged_kind_in_a_file_is_refused(damage, tmp_path):
    path = ov.io.save_model(with_kinds(ov.Model()), tmp_path / "model.json")
    record = json.loads(path.read_text())
    record["cases"]["plain"] |= damage
    path.write_text(json.dumps(record))
    with pytest.raises(ov.OstovError, match="damaged"):
        ov.io.load_model(path)


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ({"kind": "live"}, "kind of load case"),
        ({"kind": "wind", "exclusive": True}, "exclusive"),
        ({"kind": "snow", "category": "A"}, "category"),
        ({"kind": "imposed", "category": "Z"}, "category"),
        ({"load_factor": 0}, "load_factor"),
        ({"included_factor": float("nan")}, "included_factor"),
    ],
)
def test_a_bad_kind_is_refused_and_adds_no_case(given, named):
    model = ov.Model()
    with pytest.raises(ov.InputError, match=named):
        model.add_case("load", **given)
    assert not model.cases


@MODELS
def test_a_second_factor_on_a_design_wind_gets_a_caution(kind_of_model):
    model = with_kinds(kind_of_model())
    model.add_combination("once", {"plain": 1.35, "wind +x": -1.0})
    for name, factors in {"a": {"wind +x": 1.4}, "b": {"once": 1.4}, "c": {"wind +x: mode 1": -1.4}}.items():
        with pytest.warns(ov.OstovWarning, match="1.96 in all"):
            model.add_combination(name, factors)
