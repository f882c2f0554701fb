"""Validity ranges as data, and the warnings that follow from them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from chipcal.specimen import Specimen


@dataclass(frozen=True)
class Range:
    """The interval of a quantity over which a model was validated; `key` is the one to change."""

    key: str
    low: float
    high: float
    unit: str
    measure: Callable[[Specimen], float]
    slack: float = 1e-9


def range_warnings(model: str, ranges: Sequence[Range], specimen: Specimen) -> list[str]:
    """Return one line for each range that the specimen leaves, opening with "key: ".

    Every model with ranges also takes for granted that the pad runs on past the chip.
    """
    found = []
    if ranges and not specimen.has_toe:
        found.append(
            "pad.length: the pad does not run past the chip's end face, so no fillet stands on it. "
            f"The {model} model assumes one."
        )
    for limit in ranges:
        value = limit.measure(specimen)
        below, above = (limit.slack * abs(end) for end in (limit.low, limit.high))
        if not limit.low - below <= value <= limit.high + above:
            span = f"outside the {limit.low:g} to" if limit.low < limit.high else "not the"
            shown = float(f"{value:.4g}")
            found.append(
                f"{limit.key}: {shown:g} {limit.unit} is {span} {limit.high:g} for which the "
                f"{model} model was validated."
            )
    return found
