"""Show on standard error how far a long run has come."""

import sys
import threading
import time

_SECONDS_BETWEEN_LINES = 5


class Progress:
    """One line that counts solved cases: redrawn on a terminal, repeated now and then in a log."""

    def __init__(self, shown: bool, label: str = "cases") -> None:
        self._shown, self._label = shown, label
        self._own = threading.local()
        self._started = self._last = time.monotonic()
        # The length of the terminal's line that is still to be drawn over.
        self._open = 0

    def __call__(self, done: int, total: int) -> None:
        message = f"{getattr(self._own, 'label', self._label)}: {done} of {total} solved"
        if done < total and sys.stderr.isatty():
            self._draw(message, is_final=False)
        elif done == total or time.monotonic() - self._last > _SECONDS_BETWEEN_LINES:
            self._last = time.monotonic()
            self.say(message)

    def begin(self, label: str, title: str) -> None:
        """Announce a part of the run. This thread's counts then bear its label."""
        self._own.label = label
        self.say(f"{label}: {title}")

    def say(self, message: str) -> None:
        self._draw(message, is_final=True)

    def _draw(self, message: str, is_final: bool) -> None:
        line = f"[{time.monotonic() - self._started:4.0f} s] {message}"
        if self._shown:
            drawn = "\r" * bool(self._open) + line.ljust(self._open)
            print(drawn, end="\n" * is_final, file=sys.stderr, flush=True)
        self._open = 0 if is_final else len(line)
