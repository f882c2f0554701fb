"""The two ways in which chipcal refuses, and the checks that name the key at fault."""

import contextlib
import difflib
import math
from collections.abc import Iterable, Iterator


class InputError(ValueError):
    """Input that is impossible, ambiguous or too large. The command line exits with 2."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class SolveError(RuntimeError):
    """Valid input that could not be solved. The command line exits with 1."""


def refuse(key: str, problem: str) -> InputError:
    """Return an error whose message opens with the case key to mend."""
    return InputError(f"{key}: {problem}", key)


@contextlib.contextmanager
def naming(place: object, key: str | None = None) -> Iterator[None]:
    """Put a file, a row or an option before a refusal. It keeps its key, unless given another."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}", key or error.key) from None


def require_within(
    key: str, value: float, low: float, high: float, unit: str = "", hint: str = ""
) -> None:
    """Refuse a value that is NaN or outside the closed interval."""
    if low <= value <= high:
        return
    unit = f" {unit}" if unit else ""
    problem = f"must be from {low:g} to {high:g}{unit}, not {value:g}."
    could_be_a_slip = math.isfinite(value) and (value > 0 or low < 0)
    raise refuse(key, f"{problem} {hint}" if hint and could_be_a_slip else problem)


def require_length(key: str, value: float, low: float, high: float) -> None:
    """Refuse a length outside the interval, in mm."""
    hint = 'A bare number is in mm; if that is a unit slip, write it like "12 um" or "5 mil".'
    require_within(key, value, low, high, "mm", hint)


def suggest(word: str, choices: Iterable[str]) -> str:
    """Return a sentence that offers the nearest choice, or all when none is near."""
    by_lower = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(word.lower(), by_lower, n=1, cutoff=0.6)
    if nearest:
        return f"Did you mean {by_lower[nearest[0]]}?"
    return f"Choose from {', '.join(by_lower.values())}."


def require_choice(key: str, value: str, choices: Iterable[str]) -> None:
    """Refuse a word that is not among the choices."""
    choices = list(choices)
    if value not in choices:
        raise refuse(key, f"{value!r} is not known. {suggest(value, choices)}")
