"""What a worker does with a task."""

from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeAlias, TypeVar

from chipcal.batch.cache import solver_version
from chipcal.records import plain
from chipcal.specimen import InputError, SolveError

MAX_JOBS = 1024

Result = TypeVar("Result")
# A module-level function with its arguments. It returns something that JSON can hold.
Task: TypeAlias = partial[Result]


@dataclass(frozen=True)
class Outcome(Generic[Result]):
    """A task's `result`, or the `error` that stopped it."""

    result: Result = None  # type: ignore[assignment]
    error: Exception | None = None


def perform(task: Task[Result], expected_version: str) -> Outcome[Result]:
    """Run a task. Its failure is an outcome, so that the other tasks go on."""
    if solver_version() != expected_version:
        return Outcome(
            error=SolveError(
                "The worker's chipcal or FE libraries differ from this run's. "
                "Install the same versions on both."
            )
        )
    try:
        return Outcome(plain(task()))
    except (InputError, SolveError) as error:
        return Outcome(error=error)
    except Exception as error:
        return Outcome(error=SolveError(f"{type(error).__name__}: {error}"))
