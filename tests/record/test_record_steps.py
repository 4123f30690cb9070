import copy
import json
import math
import pickle
from dataclasses import asdict, replace

import numpy as np
import pytest
from pytest import approx

from ostov import InputError
from ostov.record.calculation import Calculation
from ostov.record.checks import Check, overall_verdict
from ostov.record.steps import Standard, Step, Trace, Working
from ostov.record.text import Text, joined

CODE = Standard("Code")


def compute(formula, **operands):
    return CODE.compute("x", formula, "", "1", "printed", **operands)


@pytest.mark.parametrize(
    ("formula", "operands", "value", "numbers"),
    [
        ("-a^2 + 2*a^-1", {"a": -4}, -16.5, "-(-4)^2 + 2*(-4)^-1"),
        ("2*pi*sqrt(m/k)", {"m": 4e6, "k": 1e6}, 4 * math.pi, "2*pi*sqrt(4e6/1e6)"),
        ("F*m/sum(m)", {"F": 8, "m": [1, 3]}, (2, 6), "item 2: 8*3/4"),
        ("sum(P*max(x - x0, 0))", {"P": [1, 2], "x": [3, 6], "x0": [[0], [4]]}, (15, 4), "item 1: 15"),
        (
            "1/T if T > 0 and T <= 2 else 0.1",
            {"T": [0, 2, 3]},
            (0.1, 0.5, 0.1),
            "item 2: 1/2 if 2 > 0 and 2 <= 2 else 0.1",
        ),
        ("s + 1; s = 2*t; t = lambda^2", {"lambda_": 3}, 19, "18 + 1; s = 2*9; t = 3^2"),
        ("β*ln(e)", {"β": 2, "e": 1}, 0, "2*ln(1)"),
    ],
)
def test_a_formula_gives_its_value_and_shows_its_numbers(formula, operands, value, numbers):
    step = compute(formula, **operands)
    assert step.value == approx(value)
    assert step.with_numbers() == numbers


@pytest.mark.parametrize(
    ("formula", "operands", "cause"),
    [
        ("a/b", {"a": 1, "b": [2, 0]}, "comes to 1/0"),
        ("1 if sqrt(a) > 1 else 2", {"a": -1}, "no finite value"),
        ("max(ln(a), 1)", {"a": -1}, "no finite value"),
        ("9^9^9", {}, "no finite value"),
        ("a", {"a": math.nan}, "a in the formula for x must be finite"),
        ("a*b", {"a": 1}, "takes the operands a, b"),
        ("a", {"a": 1, "b": 2}, "was given a, b"),
        ("a*b", {"a": [1, 2], "b": [1, 2, 3]}, "a has 2, b has 3"),
        ("2 a", {"a": 1}, "cannot be read"),
        ("a.real", {"a": 1}, "cannot compute"),
        ("round(a)", {"a": 1}, "cannot compute"),
        ("a; a", {"a": 1}, "must define a name"),
    ],
)
def test_a_bad_formula_or_operand_is_refused(formula, operands, cause):
    with pytest.raises(InputError, match=cause):
        compute(formula, **operands)


def test_an_override_reaches_the_result_and_replaces_the_formula():
    work = Working(CODE, {"x": 5.0})
    x = work.use(compute("2*a", a=1))
    assert (x.formula, x.operands, x.origin, x.with_numbers()) == ("", (), "user", "")
    assert CODE.compute("y", "3*x", "", "2", "printed", x=x).value == 15


def test_a_step_names_the_unconfirmed_values_behind_it():
    work = Working(CODE)
    guess = work.use(CODE.step("k", 2.0, "", "1", "reconstructed"))
    middle = work.use(compute("3*k", k=float(guess)))
    last = CODE.compute("y", "x + 1", "", "2", "printed", x=middle)
    assert (last.origin, last.provenance) == ("printed", "printed, from unconfirmed k")
    assert Trace((last,)).unconfirmed == work.finish().unconfirmed == (guess,)
    assert work.use(compute("3*k", k=7.0)).provenance == "printed"


def test_steps_stay_values():
    step = compute("2*a", a=np.array([1.0, 2.0]))
    assert step == Step("x", (2.0, 4.0), "", "Code", "1", "printed", "", "2*a", "")
    assert len({step, compute("2*a", a=[1, 2])}) == 1
    assert pickle.loads(pickle.dumps(step)).with_numbers(0) == "2*1"
    assert "item 2: 2*2" in step._repr_html_()


def test_text_keeps_its_template():
    text = Text("{name} takes {part}.", name="wall {1}", part=Text("{share:.0%}", share=0.8))
    step = CODE.step("x", 1.0, "", "1", "user", flag=text)
    for twin in (pickle.loads(pickle.dumps(text)), copy.copy(text), replace(step).flag, asdict(step)["flag"]):
        assert (twin, twin.template) == ("wall {1} takes 80%.", "{name} takes {part}.")
        assert twin.arguments["part"].arguments == {"share": 0.8}
    assert json.dumps(text) == '"wall {1} takes 80%."'
    assert Trace((step,)).cautions[0].arguments["flag"] is text
    assert Text("{as it is}") == "{as it is}"
    assert joined(["{a}", "", text], "; ") == "{a}; wall {1} takes 80%."


@pytest.mark.parametrize(
    ("demand", "capacity", "utilisation", "verdict"),
    [
        (4, 4, 1, "passes"),
        (5, 4, 1.25, "fails"),
        (-1, 4, 0, "passes"),
        (1, 0, math.inf, "fails"),
        (-2, -1, math.inf, "fails"),
        (math.nan, 4, math.nan, "not checked"),
        (1, math.inf, math.nan, "not checked"),
    ],
)
def test_verdict(demand, capacity, utilisation, verdict):
    check = Check("bending", demand, capacity, "N*m")
    assert (check.utilisation, check.verdict) == (approx(utilisation, nan_ok=True), verdict)


def test_what_was_not_checked_never_passes():
    good, bad, skipped = Check("a", 1, 2), Check("b", 3, 2), Check.not_checked("c", "")
    assert overall_verdict([good]) == "passes"
    assert overall_verdict([good, skipped]) == overall_verdict([]) == "not checked"
    assert overall_verdict([skipped, bad]) == "fails"


def test_a_calculation_lists_the_steps_of_its_checks_once():
    factor = CODE.step("k", 1.4, "", "2", "reconstructed", "safety")
    known, own = (CODE.compute("s", "k*N", "N", "3", "printed", "force", k=factor, N=N) for N in (1, 2))
    checks = [
        Check("a", 1, 2, steps=(factor, known), place="wall"),
        Check("a", 1, 2, steps=(factor, own), place="roof"),
    ]
    calculation = Calculation(checks=checks, trace=Trace((known,)))
    assert [step.meaning for step in calculation.trace.steps] == ["force", "safety", "force (roof)"]
    assert replace(calculation, title="Again").trace == calculation.trace
