"""The factor's memory that is touched during the ordering."""

import threading
from unittest.mock import Mock

import numpy as np
import pytest
from frames import building
from numpy.testing import assert_array_equal

import ostov as ov
from ostov.linalg import cholesky, machine
from ostov.linalg.cholesky import reserve, supernodal


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    monkeypatch.setattr(reserve, "LEAST", 1000)
    monkeypatch.setattr(reserve, "MOST", 10**6)
    monkeypatch.setattr(reserve, "thread_count", lambda: 2)
    monkeypatch.setattr(cholesky, "BAND_FLOPS", 0)


def touched(monkeypatch, *expected):
    sizes = []
    monkeypatch.setattr(reserve, "_touch", lambda values, stop: sizes.append(len(values)))
    zeros = reserve.Reserve()
    for count in expected:
        zeros.expect(count)
    zeros.close()
    return [size for size in sizes if size]


def sway():
    model, grid = building(5, 4, 6)
    model.add_case("wind").add_nodal(grid[0, :3], fx=1e4)
    return ov.solve_static(model)["wind"].displacements


@pytest.mark.parametrize("expected", [[], [10], [5000], [5000, 10**5], [10**9]])
@pytest.mark.parametrize("count", [1, 7001, 10**6, 10**6 + 1])
def test_gives_as_many_zeros_as_are_taken_whatever_was_expected(expected, count):
    zeros = reserve.Reserve()
    for each in expected:
        zeros.expect(each)
    values = zeros.take(count)
    assert_array_equal(values, np.zeros(count), strict=True)
    assert values.base is None  # a view would keep the whole reserve


def test_touches_what_is_expected_within_bounds(monkeypatch):
    assert touched(monkeypatch, 999, 1000, 5000, 10**9) == [1000, 5000, 10**6]


def test_touches_nothing_without_a_spare_core(monkeypatch):
    monkeypatch.setattr(reserve, "thread_count", lambda: 1)
    assert touched(monkeypatch, 5000) == []


def test_touches_at_most_a_quarter_of_the_memory(monkeypatch):
    monkeypatch.setattr(reserve, "memory_limit", lambda: 4 * 8 * 2000)
    assert touched(monkeypatch, 5000) == [2000]


def test_a_reserve_that_cannot_be_had_is_done_without(monkeypatch):
    monkeypatch.setattr(reserve, "MOST", 2**58)
    monkeypatch.setattr(reserve, "memory_limit", lambda: np.inf)
    zeros = reserve.Reserve()
    zeros.expect(5000)
    assert_array_equal(zeros.take(7), np.zeros(7), strict=True)


@pytest.mark.parametrize(("stop", "pages"), [(False, [0, 512, 1024]), (True, [])])
def test_each_page_is_touched_once_until_the_stop(stop, pages):
    values = np.ones(1025)
    reserve._touch(values, np.array([stop]))
    assert np.flatnonzero(values == 0).tolist() == pages


def test_a_frame_is_the_same_to_the_last_bit_without_a_reserve(monkeypatch):
    with_reserve = sway()
    monkeypatch.setattr(reserve, "LEAST", np.inf)
    assert_array_equal(with_reserve, sway())


def test_the_first_order_foretells_the_size_of_the_factor(monkeypatch):
    zeros = Mock(wraps=reserve.Reserve())
    monkeypatch.setattr(supernodal, "Reserve", lambda: zeros)
    sway()
    assert 0.5 < zeros.expect.call_args.args[0] / zeros.take.call_args.args[0] <= 1


def test_a_refused_factor_leaves_no_thread(monkeypatch):
    monkeypatch.setattr(machine, "memory_limit", lambda: 1e4)
    before = set(threading.enumerate())
    with pytest.raises(ov.SolveError, match="Factorising") as refusal:
        sway()
    assert set(threading.enumerate()) <= before
    assert refusal.traceback  # which still holds the reserve
