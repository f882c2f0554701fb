"""Read a case's [cycle] table."""

import math
from collections.abc import Mapping
from typing import Any

from chipcal.fatigue.counting import cycle_classes
from chipcal.fatigue.profile import read_profile
from chipcal.fatigue.results import CycleOutline
from chipcal.inputs.case import Case
from chipcal.inputs.results import FileRead
from chipcal.notices import notify
from chipcal.specimen.cycles import COLDEST, HOTTEST, SMALLEST_SWING, Cycle, sine, trapezoid
from chipcal.specimen.errors import refuse, require_choice, require_within
from chipcal.specimen.materials import MELTING_POINTS

SHORTEST, LONGEST = 1e-3, 1e6
TEMPERATURE_SLIP = 'A bare number is in Celsius; write others like "398 K" or "257 F".'
_TIME_SLIP = 'A bare number is in minutes; write others like "10 s" or "12 h".'
_DEFAULT_MINUTES = 10.0
_OF_A_LOG = ("column", "unit", "time_unit", "date_order", "gate")
_LEGS = {"ramp_up": "ramp", "dwell_hot": "dwell", "ramp_down": "ramp", "dwell_cold": "dwell"}


def read_cycle(case: Case) -> tuple[Cycle, list[FileRead]]:
    """Return the case's temperature cycle, and what was read if it is a log."""
    table, files = case.table("cycle"), []
    if "profile" in table:
        cycle, read = read_profile(table)
        files.append(read)
        if unused := [key for key in table if key not in ("profile", *_OF_A_LOG)]:
            notify("shape-unused", "cycle.profile", unused=unused)
    else:
        cycle = _shaped(table)
    require_solid(cycle, case.specimen.joint.solder.name)
    return cycle, files


def require_solid(cycle: Cycle, solder: str) -> None:
    """Refuse a cycle that melts the joint."""
    if cycle.high >= MELTING_POINTS.get(solder, math.inf):
        raise refuse(
            "cycle.high",
            f"{cycle.high:g} C melts {solder}, at {MELTING_POINTS[solder]:g} C. {TEMPERATURE_SLIP}",
        )


def describe_cycle(cycle: Cycle) -> CycleOutline:
    outline: CycleOutline = {
        "shape": cycle.shape,
        "low": cycle.low,
        "high": cycle.high,
        "period": cycle.period,
        "dwell": cycle.dwell,
        "repeats": cycle.repeats,
    }
    if cycle.counted:
        outline |= {"gate": cycle.gate, "rainflow": cycle_classes(cycle)}
    return outline


def _shaped(table: Mapping[str, Any]) -> Cycle:
    for key in table.keys() & _OF_A_LOG:
        raise refuse(f"cycle.{key}", "applies to a logged file. Set cycle.profile too.")
    for key in ("low", "high"):
        if key not in table:
            raise refuse(f"cycle.{key}", "is missing. Set low and high, or a logged profile.")
        require_within(f"cycle.{key}", table[key], COLDEST, HOTTEST, "C", TEMPERATURE_SLIP)
    low, high = table["low"], table["high"]
    if high - low < SMALLEST_SWING:
        raise refuse(
            "cycle.high", f"must be at least {SMALLEST_SWING:g} K above cycle.low ({low:g} C)."
        )
    shape = table.get("shape", "trapezoid")
    require_choice("cycle.shape", shape, ("trapezoid", "sine"))
    for key, value in table.items():
        if key.startswith(("ramp", "dwell", "period")):
            least = 0 if key.startswith("dwell") else SHORTEST
            require_within(f"cycle.{key}", value, least, LONGEST, "minutes", _TIME_SLIP)
    legs = {leg: table.get(leg, table.get(both)) for leg, both in _LEGS.items()}
    for both in ("ramp", "dwell"):
        if both in table and all(leg in table for leg in _LEGS if _LEGS[leg] == both):
            notify("legs-overridden", f"cycle.{both}")
    if shape == "sine":
        return sine(low, high, _sine_period(legs, table.get("period")))
    return trapezoid(low, high, *_filled(legs, table.get("period")))


def _sine_period(legs: Mapping[str, float | None], period: float | None) -> float:
    """A sine without a period lasts as long as the trapezoid would."""
    total = sum(minutes or 0 for minutes in legs.values())
    if period is None:
        if None in (legs["ramp_up"], legs["ramp_down"]):
            raise refuse("cycle.period", "is missing. A sine needs it, in minutes.")
        return total
    if total and not math.isclose(total, period):
        notify("legs-unused", "cycle.period")
    return period


def _filled(legs: dict[str, Any], period: float | None) -> list[float]:
    """Fill in missing legs: dwells from the period if there is one, the rest by default."""
    missing = [leg for leg, minutes in legs.items() if minutes is None]
    spare = [leg for leg in missing if period is not None and _LEGS[leg] == "dwell"]
    if period is not None and not spare:
        spare = missing
    assumed = [leg for leg in missing if leg not in spare]
    legs = legs | dict.fromkeys(assumed, _DEFAULT_MINUTES) | dict.fromkeys(spare, 0.0)
    if period is not None:
        taken = sum(legs.values())
        least = SHORTEST * sum(_LEGS[leg] == "ramp" for leg in spare)
        if period - taken < least - 1e-9 or not (spare or math.isclose(period, taken)):
            raise refuse(
                "cycle.period", f"is {period:g} minutes, but ramps and dwells take {taken:g}."
            )
        legs |= {leg: max(period - taken, 0) / len(spare) for leg in spare}
    for key in dict.fromkeys(_LEGS[leg] for leg in assumed):
        notify("leg-assumed", f"cycle.{key}", minutes=_DEFAULT_MINUTES)
    return list(legs.values())
