"""What the console, the report and the exports read of a job's outcome. Jobs import them, so they import no job."""

from collections.abc import Sequence
from typing import Any, Protocol

from ostov.record.steps import Trace


class JobOutcome(Protocol):
    @property
    def job(self) -> Any: ...
    @property
    def runs(self) -> Sequence[Any]: ...
    @property
    def comparison(self) -> Any: ...
    @property
    def cautions(self) -> Sequence[str]: ...
    @property
    def trace(self) -> Trace: ...
