"""Run tasks on a Dask cluster."""

import time
from collections.abc import Iterator, Mapping
from queue import Empty, SimpleQueue
from typing import Any

from chipcal.batch.cache import solver_version
from chipcal.batch.work import MAX_JOBS, Outcome, Task, perform
from chipcal.specimen import SolveError
from chipcal.specimen.errors import refuse

_CONNECT_SECONDS = 10
# Long enough for a queueing system to start a worker, or to replace one.
_WORKER_SECONDS = 120
_POLL_SECONDS = 1


class ClusterPool:
    """A connection to a scheduler. Results come back here, so workers need no shared disk."""

    # Its workers come and go, so it is handed all the work there is.
    jobs = MAX_JOBS

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise refuse("scheduler", 'needs Dask. Run: pip install "distributed"') from None
        self._deserted = self._is_closed = False
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise refuse("scheduler", f"no Dask scheduler answers at {address}: {error}") from None

    def run(self, tasks: Mapping[str, Task], alone: bool = True) -> Iterator[tuple[str, Outcome]]:
        """Yield each task's key and outcome as it finishes, or as the cluster is given up."""
        if self._deserted and not self._has_workers():
            yield from ((key, _deserted()) for key in tasks)
            return
        last_seen = time.monotonic()
        while not self._has_workers():
            if self._is_given_up(last_seen):
                self._deserted = True
                raise SolveError(f"No worker joined the cluster in {_WORKER_SECONDS} s.")
            time.sleep(_POLL_SECONDS / 10)
        keys = {
            self._client.submit(perform, task, solver_version(), pure=False): key
            for key, task in tasks.items()
        }
        finished: SimpleQueue[Any] = SimpleQueue()
        for future in keys:
            future.add_done_callback(finished.put)
        last_seen = time.monotonic()
        while keys:
            try:
                future = finished.get(timeout=_POLL_SECONDS)
            except Empty:
                if self._has_workers():
                    last_seen = time.monotonic()
                elif self._is_given_up(last_seen):
                    break
                continue
            last_seen = time.monotonic()
            yield keys.pop(future), self._outcome(future)
        self._deserted = bool(keys)
        yield from ((key, _deserted()) for key in keys.values())

    def _outcome(self, future: Any) -> Outcome:
        try:
            # A result goes with the worker that held it, and then this would wait for another.
            outcome: Outcome = future.result(timeout=_WORKER_SECONDS if self._has_workers() else 1)
        except Exception as error:  # whatever killed the worker or the connection
            return Outcome(error=SolveError(f"The cluster lost this case: {error!r}"))
        return outcome

    def _has_workers(self) -> bool:
        try:
            return self._client.status == "running" and bool(self._client.nthreads())
        except (OSError, RuntimeError):
            return False

    def _is_given_up(self, last_seen: float) -> bool:
        return self._is_closed or time.monotonic() - last_seen > _WORKER_SECONDS

    def close(self) -> None:
        self._is_closed = True
        self._client.close()


def _deserted() -> Outcome:
    return Outcome(
        error=SolveError(
            f"The cluster has had no worker for {_WORKER_SECONDS} s. Start one and run this "
            "again; the cache keeps what was solved."
        )
    )
