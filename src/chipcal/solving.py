"""How a command solves: to what error, on which workers, and with or without the cache."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from chipcal.notices import notify
from chipcal.output.progress import Progress
from chipcal.specimen.errors import SolveError, refuse

if TYPE_CHECKING:
    from chipcal.batch import Outcome, Runner

Problem = TypeVar("Problem", bound=Hashable)
Result = TypeVar("Result")


@dataclass(frozen=True)
class Solving:
    """The error to allow, as a ratio, on `jobs` cores or the Dask cluster at `scheduler`."""

    tolerance: float = 0.01
    jobs: int | None = None
    cache: bool = True
    scheduler: str | None = None
    progress: bool = False

    def runner(self, progress: str | Progress = "cases") -> "Runner":
        """Return a runner, for a `with` block, whose progress counts what is named."""
        # Closed forms start quickly, without the workers' libraries.
        from chipcal.batch import Runner

        shown = Progress(self.progress, progress) if isinstance(progress, str) else progress
        return Runner(self.jobs, self.cache, self.scheduler, shown)

    def solve(self, task: partial[Result]) -> Result:
        """Return one task's result."""
        with self.runner() as runner:
            return runner.map([task])[0]

    def leave_unused(self, usual: float, remedy: str, key: str = "tolerance") -> None:
        """Where there is no FE, refuse a cluster, and give notice of a tolerance that was set."""
        if self.scheduler:
            raise refuse("scheduler", f"applies to finite elements only. Add {remedy}.")
        if self.tolerance != usual:
            notify("option-unused", key, needs="finite elements", remedy=remedy)


@dataclass(frozen=True)
class Solutions(Generic[Problem, Result]):
    """What a `model` by FE has solved: each of its problems once, and at most `limit` a batch."""

    solving: Solving
    task: Callable[[Problem], partial[Result]]
    model: str
    noun: str
    limit: int
    _solved: "dict[Problem, Outcome[Result]]" = field(default_factory=dict, compare=False)

    def prepare(self, problems: Iterable[Problem]) -> None:
        """Solve these side by side. One that fails raises when it is asked for."""
        if not (new := [each for each in dict.fromkeys(problems) if each not in self._solved]):
            return
        if len(new) > self.limit:
            count = f"{len(new):,} {self.noun}"
            raise refuse("model", f"{self.model} would solve {count}. The limit is {self.limit:,}.")
        with self.solving.runner(self.noun) as runner:
            self._solved.update(zip(new, runner.attempt(map(self.task, new)), strict=True))

    def __getitem__(self, problem: Problem) -> Result:
        self.prepare([problem])
        outcome = self._solved[problem]
        if outcome.error:
            raise outcome.error
        return outcome.result

    def require_converged(self, fe: Mapping[str, Any]) -> None:
        if not fe["converged"]:
            raise SolveError(
                f"{self.model} did not reach an error of {self.solving.tolerance:g} on the finest "
                f"mesh allowed, of {fe['dofs']:,} unknowns. Raise --tolerance."
            )
