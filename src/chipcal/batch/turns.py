"""Run functions side by side so that one goes on while another waits for its tasks."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextvars import copy_context
from typing import TypeVar

Result = TypeVar("Result")


class Turns:
    """Only one function runs at a time, so none needs to be safe for threads."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self.are_taken = False

    def run(self, functions: Sequence[Callable[[], Result]], at_once: int) -> list[Result]:
        """Start the functions in order, with `at_once` under way, and return their results."""
        if min(at_once, len(functions)) <= 1:
            return [function() for function in functions]

        def in_turn(function: Callable[[], Result]) -> Result:
            with self._turn:
                return function()

        threads, self.are_taken = ThreadPoolExecutor(at_once), True
        try:
            started = [threads.submit(copy_context().run, in_turn, each) for each in functions]
            pending = set(started)
            while pending:
                # On Windows, Ctrl-C does not end a wait that has no timeout.
                ended, pending = wait(pending, timeout=1, return_when=FIRST_EXCEPTION)
                for future in ended:
                    future.result()
        finally:
            # After an error, those under way end when the pool that they wait for is closed.
            threads.shutdown(wait=False, cancel_futures=True)
        self.are_taken = False
        return [future.result() for future in started]

    def wait_for(self, waiting: Callable[[], Result]) -> Result:
        """Call something that only waits, and let the others run meanwhile."""
        if not self.are_taken:
            return waiting()
        self._turn.release()
        try:
            return waiting()
        finally:
            self._turn.acquire()
