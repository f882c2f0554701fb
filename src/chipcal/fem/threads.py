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
    if thread_count() == 1:
        yield from map(function, items)
        return
    started = (_pool().submit(function, item) for item in items)
    ahead = list(islice(started, thread_count()))
    while ahead:
        ahead.extend(islice(started, 1))
        yield ahead.pop(0).result()


def beside(function: Callable[[], Result]) -> Callable[[], Result]:
    """Start some work while the caller goes on. Return a function that waits for its result."""
    if thread_count() == 1:
        return function
    helper = ThreadPoolExecutor(1)
    started = helper.submit(function)
    helper.shutdown(wait=False)
    return started.result


def in_tree_order(function: Callable[[int], None], children: Sequence[Sequence[int]]) -> None:
    """Call a function on each node of a forest after its children, which are numbered before it."""
    if thread_count() == 1:
        for node in range(len(children)):
            function(node)
        return
    parents = {child: node for node, below in enumerate(children) for child in below}
    waiting, lock = [len(below) for below in children], threading.Lock()
    leaves = deque(node for node, below in enumerate(children) if not below)

    def climb(take: Callable[[], int]) -> None:
        while True:
            with lock:
                if not leaves:
                    return
                node: int | None = take()
            # Whoever finishes a node's last child goes on with it.
            while node is not None:
                function(node)
                node = parents.get(node)
                with lock:
                    if node is not None:
                        waiting[node] -= 1
                        node = None if waiting[node] else node

    other = beside(lambda: climb(leaves.pop))
    try:
        climb(leaves.popleft)
    finally:
        leaves.clear()
        other()
