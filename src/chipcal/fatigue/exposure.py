"""The swing or the cycle to which a case exposes its joint."""

import math
from dataclasses import dataclass, field

from chipcal.inputs.case import Case
from chipcal.inputs.results import FileRead
from chipcal.notices import Notice, collecting, notify
from chipcal.specimen.cycles import SMALLEST_SWING, Cycle
from chipcal.specimen.errors import refuse

# Reading these keys gives its own notices.
OF_THE_CYCLE = ("cycle.", "load.delta_t")


@dataclass(frozen=True)
class Exposure:
    """An RMS swing in kelvin, the cycle behind it if there is one, and any log that was read."""

    swing: float
    cycle: Cycle | None
    files: list[FileRead]

    def require_cycle(self, by: str, on: str = "temperature and time") -> Cycle:
        if self.cycle is None:
            raise refuse("cycle", f"{by} depends on {on}. Set cycle.low and cycle.high.")
        return self.cycle


def _exposure(case: Case) -> Exposure:
    """Return the case's [cycle], or failing that its `load.delta_t` as a bare swing."""
    load = case.specimen.load
    step = abs(load.value) if load and load.kind == "delta_t" else None
    if case.table("cycle"):
        # The readers of logs load slowly, and every command that has a model imports this file.
        from chipcal.fatigue.cycle import read_cycle

        cycle, files = read_cycle(case)
        low, high = cycle.equivalent
        if step is not None and not math.isclose(step, high - low):
            notify("swing-unused", "load.delta_t", swing=high - low)
        return Exposure(high - low, cycle, files)
    if step is None:
        raise refuse("cycle", "the case has none. Set cycle.low and cycle.high, or load.delta_t.")
    if step < SMALLEST_SWING:
        raise refuse("load.delta_t", f"needs a swing of at least {SMALLEST_SWING:g} K.")
    return Exposure(step, None, [])


@dataclass(frozen=True)
class Exposures:
    """The exposures of cases, each read once, since a log is slow. It keeps their `notices`."""

    notices: list[Notice] = field(default_factory=list)
    _found: dict[object, Exposure] = field(default_factory=dict)

    @property
    def files(self) -> list[FileRead]:
        read = {file["path"]: file for each in self._found.values() for file in each.files}
        return list(read.values())

    def read(self, case: Case) -> Exposure:
        key = *case.table("cycle").items(), case.specimen.load, case.specimen.joint.solder.name
        if key not in self._found:
            with collecting() as notices:
                self._found[key] = _exposure(case)
            self.notices.extend(notices)
        return self._found[key]
