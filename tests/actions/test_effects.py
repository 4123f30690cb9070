"""Effects against the listing of every combination."""

from itertools import permutations, product

import numpy as np
import pytest

import ostov as ov
from ostov.actions.effects import Case, Either, IfAdverse, Named, Peak, Ranked, Sum

NAMES = "abcde"
UNIT = dict(zip(NAMES, np.eye(7), strict=False))
PEAKS = {5: ("a",), 6: ("d", "e")}


def random_effect(rng, depth):
    """An effect, and its combinations as rows: factors on five cases and on two peaks."""
    kind = rng.integers(2) if depth == 0 else rng.integers(2, 8)
    factor = rng.choice([-1.0, 0.7, 1.0, 1.35])
    if kind == 0 or (kind == 1 and rng.random() < 0.6):
        name = NAMES[rng.integers(5)]
        return Case(name, factor), [factor * UNIT[name]]
    if kind == 1:
        column = rng.integers(5, 7)
        return Peak(PEAKS[column], factor), [abs(factor) * np.eye(7)[column]]
    count = rng.integers(1, 4 if depth == 1 else 3)
    parts, rows = zip(*(random_effect(rng, rng.integers(depth - 1, depth)) for _ in range(count)), strict=True)
    if kind == 2:
        return Sum(*parts), [sum(each) for each in product(*rows)]
    if kind == 3:
        return Either(*parts), [row for each in rows for row in each]
    if kind == 4:
        return IfAdverse(parts[0]), [np.zeros(7), *rows[0]]
    if kind == 5:
        return Named("branch", parts[0]), rows[0]
    if kind == 6:
        return float(factor) * parts[0], [row * np.repeat([factor, abs(factor)], [5, 2]) for row in rows[0]]
    orders = [order for size in range(1, count + 1) for order in permutations(rows, size)]
    ranked = [np.array([1.0, 0.8, 0.8])[: len(order)] @ np.array(each) for order in orders for each in product(*order)]
    return Ranked((1.0, 0.8), *parts), [np.zeros(7), *ranked]


def listed(rows, results):
    signed = rows[:, :5] @ np.array([results[name] for name in NAMES]).reshape(5, -1)
    unsigned = rows[:, 5:] @ np.array([abs(results["a"]), np.hypot(results["d"], results["e"])]).reshape(2, -1)
    return signed - unsigned, signed + unsigned


@pytest.mark.parametrize("seed", range(60))
def test_bounds_concurrent_values_and_expansion_agree_with_a_full_listing(seed):
    rng = np.random.default_rng(seed)
    effect, rows = random_effect(rng, 3)
    rows = np.unique(np.round(rows, 10) + 0.0, axis=0)
    results = {name: rng.normal(size=(9, 2)) for name in NAMES}
    lows, highs = (each.reshape(-1, 9, 2) for each in listed(rows, results))

    bounds = effect.bounds(results, lambda result: result[:, 0])
    assert bounds.min == pytest.approx(lows[..., 0].min(axis=0))
    assert bounds.max == pytest.approx(highs[..., 0].max(axis=0))
    for concurrent, row in (
        (bounds.with_min(lambda result: result), lows[..., 0].argmin(axis=0)),
        (bounds.with_max(lambda result: result), highs[..., 0].argmax(axis=0)),
    ):
        assert concurrent.min == pytest.approx(lows[row, np.arange(9)])
        assert concurrent.max == pytest.approx(highs[row, np.arange(9)])

    expanded = list(effect.combinations())
    assert len(expanded) == len(rows)
    again = Either(*(Sum(*map(Case, each.cases, each.cases.values()), *each.peaks) for each in expanded))
    assert again.bounds(results, lambda result: result[:, 0]).max == pytest.approx(bounds.max)


def test_the_governing_combination_is_given_in_words():
    wind = Named("wind +x", Sum(Case("steady"), Peak(["first", "second"])))
    effect = Sum(Either(Case("dead", 1.35), Case("dead")), IfAdverse(Case("snow", 1.5)), IfAdverse(0.9 * wind))
    results = {"dead": [10, -10], "snow": [2, 1e-14], "steady": [6, 6], "first": [3, 3], "second": [-4, 4]}
    bounds = effect.bounds(results, lambda result: result)
    assert bounds.max == pytest.approx([13.5 + 3 + 9.9, -10 + 9.9])
    assert bounds.max_by.tolist() == ["1.35 dead + 1.5 snow + 0.9 wind +x", "dead + 0.9 wind +x"]
    assert bounds.min_by.tolist() == ["dead", "1.35 dead"]
    assert bounds[1].governing_by == "1.35 dead"
    assert Sum(Case("dead", -1), Peak("snow")).bounds(results, lambda result: result[0]).max_by == "- dead ± snow"
    assert IfAdverse(Case("snow")).bounds(results, lambda result: result[0]).min_by == "no load"


def test_each_case_is_read_once_among_more_combinations_than_could_be_listed():
    effect, read = Sum(*(IfAdverse(Either(Case(str(n)), Case(str(n), -0.5))) for n in range(60))), []
    bounds = effect.bounds({str(n): n for n in range(60)}, lambda result: read.append(result) or result)
    assert (bounds.min, bounds.max, read) == (-885, 1770, list(range(60)))
    assert next(effect.combinations()).name == "no load"


def test_a_concurrent_quantity_of_another_shape_is_refused():
    bounds = Case("a").bounds({"a": np.ones((3, 2))}, lambda result: result)
    with pytest.raises(ov.InputError, match="must start with"):
        bounds.with_max(lambda result: result.T)
