"""Validity ranges as data."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from chipcal.notices import Notice
from chipcal.specimen import Specimen


@dataclass(frozen=True)
class Range:
    """The interval of a quantity over which a model was validated; `key` is the one to change.

    `measure` takes a subject `of` that type, and returns None if it lacks the quantity.
    """

    key: str
    low: float
    high: float
    unit: str
    measure: Callable[[Any], float | None]
    slack: float = 1e-9
    of: type = Specimen

    def holds(self, value: float) -> bool:
        below, above = (self.slack * abs(end) for end in (self.low, self.high))
        return self.low - below <= value <= self.high + above


def outside(
    model: str, ranges: Iterable[Range], subject: object, instead: str | None = None
) -> list[Notice]:
    """Return a notice for each range that the subject leaves. `instead` is what to use there.

    Every model with ranges also takes for granted that a specimen's pad runs on past the chip.
    """
    found, by = [], {"model": model, "instead": instead}
    if ranges and isinstance(subject, Specimen) and not subject.has_toe:
        found.append(Notice.of("no-toe", "pad.length", **by))
    for each in ranges:
        value = each.measure(subject) if isinstance(subject, each.of) else None
        if value is not None and not each.holds(value):
            span = {"low": float(each.low) if each.low < each.high else None, "high": each.high}
            shown = {"value": float(f"{value:.4g}"), "unit": each.unit}
            found.append(Notice.of("out-of-range", each.key, **shown, **span, **by))
    return found
