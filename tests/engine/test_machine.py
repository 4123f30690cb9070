"""The hold on BLAS's threads, when users solve on threads of their own."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
import scipy.linalg  # noqa: F401  (its BLAS must be loaded before the libraries are listed)
from threadpoolctl import threadpool_info, threadpool_limits

from ostov.linalg import machine


def counts():
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}


def counts_while_held():
    with machine.one_blas_thread():
        return counts()


@pytest.fixture
def other_thread(monkeypatch):
    monkeypatch.setattr(machine, "_blas", machine._Blas())
    with threadpool_limits(2, "blas"), ThreadPoolExecutor(1) as pool:
        if counts() != {2}:
            pytest.skip("BLAS has no threads here")
        yield lambda work, *arguments: pool.submit(work, *arguments).result()


def test_any_thread_can_hold_blas(other_thread):
    assert [counts_while_held(), other_thread(counts_while_held), counts_while_held(), counts()] == [{1}, {1}, {1}, {2}]


def test_the_last_holder_restores_blas_though_it_was_not_the_first(other_thread):
    later = ExitStack()
    with machine.one_blas_thread():
        other_thread(later.enter_context, machine.one_blas_thread())
    assert (counts(), machine.thread_count()) == ({1}, 2)
    other_thread(later.close)
    assert counts() == {2}


def test_users_can_still_limit_blas_after_a_solve_on_another_thread(other_thread):
    other_thread(counts_while_held)
    with threadpool_limits(1, "blas"):
        assert machine.thread_count() == 1
