"""Share out work that releases Python's lock, when this process may use more than one core."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from itertools import islice
from typing import TypeVar

from threadpoolctl import ThreadpoolController

Item = TypeVar("Item")
Result = TypeVar("Result")

# Held while `beside` has the second core. More threads than cores only wait on each other.
_TAKEN = threading.Lock()


@cache
def thread_count() -> int:
    """Two at most, since memory's speed soon limits. Batch workers set OMP_NUM_THREADS to 1."""
    limits = (os.environ.get(name) for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"))
    return 1 if "1" in limits else min(2, os.cpu_count() or 1)


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()


def one_blas_thread() -> AbstractContextManager[object]:
    """Return a context in which BLAS leaves the cores to our own threads."""
    limited: AbstractContextManager[object] = _libraries().limit(limits=1, user_api="blas")
    return limited


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(thread_count())


def in_threads(function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """Yield the results in order, working only a few items ahead."""
    if thread_count() == 1 or _TAKEN.locked():
        yield from map(function, items)
        return
    started = (_pool().submit(function, item) for item in items)
    ahead = list(islice(started, thread_count()))
    while ahead:
        ahead.extend(islice(started, 1))
        yield ahead.pop(0).result()


def beside(function: Callable[[], Result]) -> Callable[[], Result]:
    """Start some work on the second core. Return a function to call once, for its result.

    If that core is not free, the work is done in that call.
    """
    if thread_count() == 1 or not _TAKEN.acquire(blocking=False):
        return function

    def work() -> Result:
        try:
            return function()
        finally:
            _TAKEN.release()

    return _pool().submit(work).result


def in_tree_order(function: Callable[[int], None], children: Sequence[Sequence[int]]) -> None:
    """Call a function on each node of a forest, after all of its children."""
    parents = {child: node for node, below in enumerate(children) for child in below}
    waiting, lock = [len(below) for below in children], threading.Lock()
    leaves = deque(node for node, below in enumerate(children) if not below)

    def following(done: int | None, take: Callable[[], int]) -> int | None:
        """Whoever finishes a node's last child goes on with it, and otherwise with a new leaf."""
        with lock:
            if done in parents:
                waiting[parents[done]] -= 1
                if not waiting[parents[done]]:
                    return parents[done]
            return take() if leaves else None

    def climb(take: Callable[[], int]) -> None:
        node = None
        try:
            while (node := following(node, take)) is not None:
                function(node)
        finally:
            with lock:
                leaves.clear()

    other = beside(lambda: climb(leaves.pop))
    try:
        climb(leaves.popleft)
    finally:
        other()
