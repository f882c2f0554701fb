"""Run tasks on a Dask cluster."""

from collections.abc import Iterator, Mapping

from chipcal.batch.cache import solver_version
from chipcal.batch.work import Outcome, Task, perform
from chipcal.specimen import SolveError
from chipcal.specimen.errors import refuse

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 120


class ClusterPool:
    """A connection to a scheduler. Results come back here, so workers need no shared disk."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise refuse("scheduler", 'needs Dask. Run: pip install "distributed"') from None
        self._dask = distributed
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise refuse("scheduler", f"no Dask scheduler answers at {address}: {error}") from None

    def run(self, tasks: Mapping[str, Task]) -> Iterator[tuple[str, Outcome]]:
        """Yield each task's key and outcome as it finishes."""
        try:
            self._client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise SolveError(f"No worker joined the cluster in {_WORKER_SECONDS} s.") from None
        keys = {
            self._client.submit(perform, task, solver_version(), pure=False): key
            for key, task in tasks.items()
        }
        for future in self._dask.as_completed(keys, loop=self._client.loop):
            try:
                outcome = future.result()
            except Exception as error:  # whatever killed the worker or the connection
                outcome = Outcome(error=SolveError(f"The cluster lost this case: {error!r}"))
            yield keys[future], outcome

    def close(self) -> None:
        self._client.close()
