"""The loop for chips with its shipped constants, and where it was fitted."""

from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from chipcal.analytic.chip_loop.joint import ChipJoint
from chipcal.analytic.chip_loop.loads import LoopInputs
from chipcal.analytic.domain import domain_ranges
from chipcal.analytic.hinges.constants import Constants
from chipcal.analytic.ranges import Range
from chipcal.inputs.stored import read_stored, values_of
from chipcal.specimen import Specimen
from chipcal.specimen.creep import CreepLaw
from chipcal.specimen.cycles import Cycle

SHIPPED_LOOP = Path(__file__).with_name("chip-loop.json")
# In MPa a cycle. Below it the energy goes as a high power of the stress, and so do its errors.
LITTLE_CREEP = 0.01
FORM, INSTEAD = "calibrated loop", "life --creep"


@cache
def shipped_loop() -> Mapping[str, Any]:
    """Return the `constants`, the `domain` of the parts, and the span of the `cycles`."""
    return read_stored(SHIPPED_LOOP, "chip-loop")


def loop_constants() -> dict[str, float]:
    """Return those that enter a loop: `rough` serves the fit alone."""
    values = values_of(shipped_loop()["constants"])
    return {name: value for name, value in values.items() if not name.startswith("rough")}


@cache
def loop_ranges() -> tuple[Range, ...]:
    low, high = shipped_loop()["cycles"]
    return (
        *domain_ranges(shipped_loop()["domain"]),
        Range("cycle", low, high, "C at its coldest", lambda cycle: cycle.low, of=Cycle),
        Range("cycle", low, high, "C at its hottest", lambda cycle: cycle.high, of=Cycle),
    )


@lru_cache(maxsize=1)
def _constants(**changed: float) -> Constants:
    return Constants(values_of(shipped_loop()["constants"]) | changed)


def calibrated_joint(specimen: Specimen, law: CreepLaw, **constants: float) -> ChipJoint:
    return ChipJoint(law, LoopInputs.with_law(specimen, law), _constants(**constants))
