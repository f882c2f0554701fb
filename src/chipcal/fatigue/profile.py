"""Read a logged temperature profile as a cycle that can be repeated."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from chipcal.fatigue.closing import close_log
from chipcal.fatigue.counting import check_count, closed_cycles, usual_gate
from chipcal.fatigue.thinning import thinned
from chipcal.inputs.logs.temperature import read_temperature_log
from chipcal.inputs.results import FileRead
from chipcal.inputs.tables.files import read_table
from chipcal.specimen.cycles import SMALLEST_SWING, Cycle
from chipcal.specimen.errors import InputError, require_within


def read_profile(keys: Mapping[str, Any]) -> tuple[Cycle, FileRead]:
    """Return the cycle in the log that a case's [cycle] names, and what was read."""
    table = read_table(keys["profile"])
    log = read_temperature_log(table, keys)
    swing, gate = np.ptp(log.temperatures), keys.get("gate")
    if swing < SMALLEST_SWING:
        raise table.refuse(None, None, f"must swing by at least {SMALLEST_SWING:g} K.")
    if gate is not None:
        require_within("cycle.gate", gate, SMALLEST_SWING, swing, "K")
    try:
        times, temperatures = thinned(log.minutes, log.temperatures)
        gate = usual_gate(temperatures.tolist()) if gate is None else gate
        times, temperatures = close_log(times, temperatures, gate)
    except InputError as error:
        raise table.refuse(None, None, str(error)) from None
    points = tuple((times - times[0]).tolist()), tuple(temperatures.tolist())
    counted = tuple((low, high) for low, high in closed_cycles(points[1]) if high - low >= gate)
    if not counted or np.ptp(temperatures) < SMALLEST_SWING:
        raise table.refuse(None, None, f"must swing by at least {max(gate, SMALLEST_SWING):g} K.")
    cycle = Cycle("profile", *points, counted, gate)
    check_count(cycle)
    return cycle, log.read
