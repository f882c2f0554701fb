"""Hand tasks to workers, skipping those already solved."""

import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

from chipcal.batch.cache import Cache, task_key
from chipcal.batch.cluster import ClusterPool
from chipcal.batch.local import LocalPool
from chipcal.batch.turns import Turns
from chipcal.batch.work import MAX_JOBS, Outcome, Result, Task
from chipcal.specimen.errors import require_within


class Runner:
    """Runs tasks on `jobs` local processes, or on the Dask cluster at `scheduler`.

    Use it in a `with` block. `progress` is told how many tasks of a batch are done, of how many.
    """

    def __init__(
        self,
        jobs: int | None = None,
        cache: bool = True,
        scheduler: str | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> None:
        if jobs is not None:
            require_within("jobs", jobs, 1, MAX_JOBS)
        self._cache = Cache() if cache else None
        self._pool = ClusterPool(scheduler) if scheduler else LocalPool(jobs)
        self._progress = progress or (lambda done, total: None)
        self._solved: dict[str, Outcome] = {}
        self._turns = Turns()
        self._under_way: dict[str, threading.Event] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.close()
        if self._cache:
            self._cache.prune()

    def map(self, tasks: Iterable[Task[Result]]) -> list[Result]:
        """Return each task's result, or raise the first error once all have been tried."""
        outcomes = self.attempt(tasks)
        for outcome in outcomes:
            if outcome.error:
                raise outcome.error
        return [outcome.result for outcome in outcomes]

    def attempt(self, tasks: Iterable[Task[Result]]) -> list[Outcome[Result]]:
        """Return each task's outcome, in order."""
        keyed = [(task_key(task), task) for task in tasks]
        distinct = dict(keyed)
        waiting = {key: task for key, task in distinct.items() if not self._recall(key)}
        done = len(distinct) - len(waiting)
        self._progress(done, len(distinct))
        for _ in self._solve(waiting):
            done += 1
            self._progress(done, len(distinct))
        return [self._solved[key] for key, _ in keyed]

    def share(self, functions: Sequence[Callable[[], Result]]) -> list[Result]:
        """Call functions that use this runner, enough of them at once to keep all workers busy."""
        return self._turns.run(functions, self._pool.jobs)

    def knows(self, task: Task[Any]) -> bool:
        """Say whether the task would be answered without being run."""
        return self._recall(task_key(task))

    def remember(self, task: Task[Result], result: Result) -> None:
        """Keep a task's result that was found as part of other work."""
        self._keep(task_key(task), Outcome(result))

    def _solve(self, tasks: Mapping[str, Task[Any]]) -> Iterator[str]:
        """Yield each key once it is solved, here or for another function that shares the runner."""
        theirs = {key: self._under_way[key] for key in tasks if key in self._under_way}
        ours = {key: task for key, task in tasks.items() if key not in theirs}
        ended = threading.Event()
        self._under_way |= dict.fromkeys(ours, ended)
        try:
            finishing = self._pool.run(ours, alone=not self._turns.are_taken)
            while ours and (found := self._turns.wait_for(lambda: next(finishing, None))):
                self._keep(*found)
                yield found[0]
        finally:
            for key in ours:
                del self._under_way[key]
            ended.set()
        for key, event in theirs.items():
            self._turns.wait_for(event.wait)
            # The other may have been stopped by an error.
            yield from [key] if key in self._solved else self._solve({key: tasks[key]})

    def _recall(self, key: str) -> bool:
        if key not in self._solved and self._cache:
            result = self._cache.read(key)
            if result is not None:
                self._solved[key] = Outcome(result)
        return key in self._solved

    def _keep(self, key: str, outcome: Outcome) -> None:
        self._solved[key] = outcome
        if self._cache is None or outcome.error or _cut_short(outcome.result):
            return
        try:
            self._cache.write(key, outcome.result)
        except OSError as error:
            warnings.warn(
                f"Solved cases cannot be kept in {self._cache.folder}: {error.strerror}. "
                "Set CHIPCAL_CACHE to another folder.",
                stacklevel=2,
            )
            self._cache = None


def _cut_short(result: Any) -> bool:
    """A solve that missed its tolerance may reach it when more memory is free."""
    if not isinstance(result, dict):
        return False
    return result.get("converged") is False or any(map(_cut_short, result.values()))
