"""Runs many calls so that one that fails, or kills its process, loses no other."""

import pickle
import warnings
from collections import deque
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass
from typing import Any

from ostov.errors import InputError, OstovError, OstovWarning

Calls = Mapping[int, Callable[[], Any]]
Answers = Generator[tuple[int, "Answer"], None, None]

IN_FLIGHT = 512
# Each process has one core; threads on top of that only get in each other's way.
ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")
CRASHED = "The worker process died, by a crash or for lack of memory."


@dataclass(frozen=True)
class Answer:
    value: Any = None
    error: str = ""


def run_calls(calls: Calls, executor: Executor | None, workers: int | None) -> Answers:
    """The answer to each call, with its key, as they come."""
    if workers is not None and (executor is not None or not isinstance(workers, int) or workers < 1):
        raise InputError("Give either an executor, or workers as a whole number from 1.")
    if executor is not None and not isinstance(executor, Executor):
        raise InputError("executor must be a concurrent.futures.Executor. With Dask, give client.get_executor().")
    return _on_own_processes(calls, workers) if executor is None else _on_executor(calls, executor)


def describe(error: BaseException) -> str:
    return str(error) if isinstance(error, OstovError) else f"{type(error).__name__}: {error}"


def _attempt(call: Callable[[], Any], tries: int = 0) -> Answer:
    """`tries` makes a repeat differ from the first call, whose failure Dask would otherwise remember."""
    try:
        return Answer(call())
    except (Exception, SystemExit) as error:
        return Answer(error=describe(error))


def _on_own_processes(calls: Calls, workers: int | None) -> Answers:
    """One pool for each process and one call in each at a time: a crash then names its case, and breaks no other."""
    import loky

    def new_pool() -> Executor:
        pools.append(loky.ProcessPoolExecutor(max_workers=1, env=ONE_THREAD))
        return pools[-1]

    pools: list[Any] = []
    waiting = deque(calls)
    idle = [new_pool() for _ in range(min(workers or loky.cpu_count(), len(calls)))]
    running: dict[Future[Answer], tuple[int, Executor]] = {}
    try:
        while waiting or running:
            while waiting and idle:
                key, pool = waiting.popleft(), idle.pop()
                try:
                    running[pool.submit(_attempt, calls[key])] = key, pool
                except BrokenExecutor:
                    waiting.appendleft(key)
                    idle.append(new_pool())
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                key, pool = running.pop(future)
                error = future.exception()
                if isinstance(error, BrokenExecutor):
                    pools.remove(pool)
                    pool.shutdown()
                    pool = new_pool()
                idle.append(pool)
                yield key, Answer(error=_cause(error)) if error else future.result()
    finally:
        for each in pools:
            each.shutdown(kill_workers=True)


def _on_executor(calls: Calls, executor: Executor) -> Answers:
    """A call that the executor loses may have died of its neighbour's crash, so it is tried again alone."""
    waiting, lost = deque(calls), []
    running: dict[Future[Answer], int] = {}
    try:
        while waiting or running:
            while waiting and len(running) < IN_FLIGHT:
                key = waiting.popleft()
                running[_submit(executor, calls[key], 0)] = key
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                key = running.pop(future)
                if future.cancelled() or future.exception():
                    lost.append(key)
                else:
                    yield key, future.result()
    finally:
        for future in running:
            future.cancel()
    for count, key in enumerate(lost):
        future = _submit(executor, calls[key], 1)
        error = InputError("The executor cancelled this case.") if future.cancelled() else future.exception()
        if isinstance(error, BrokenExecutor):
            message = f"The executor broke down; the {len(lost) - count} cases that it lost are run on local processes."
            warnings.warn(message, OstovWarning, stacklevel=4)
            yield from _on_own_processes({key: calls[key] for key in lost[count:]}, None)
            return
        yield key, Answer(error=_cause(error)) if error else future.result()


def _submit(executor: Executor, call: Callable[[], Any], tries: int) -> Future[Answer]:
    try:
        return executor.submit(_attempt, call, tries)
    except Exception as error:
        refused: Future[Answer] = Future()
        refused.set_exception(error)
        return refused


def _cause(error: BaseException) -> str:
    if isinstance(error, pickle.PickleError) or "pickl" in str(error).lower() or "serializ" in str(error).lower():
        return f"The function, its arguments or its result cannot be sent between processes ({describe(error)})."
    return CRASHED if isinstance(error, BrokenExecutor) or type(error).__name__ == "KilledWorker" else describe(error)
