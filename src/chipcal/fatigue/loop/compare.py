"""Hysteresis loops of a test and a field cycle, and the acceleration between them."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path

from chipcal.analytic.acceleration import DWELLS, MINUTES_A_YEAR, fastest_dwell, norris_landzberg
from chipcal.analytic.lifetimes import lognormal_cycles, weibull_cycles
from chipcal.fatigue.joint import checked_assembly
from chipcal.fatigue.life import FRACTION, require_fraction, require_slope
from chipcal.fatigue.loop.conditions import describe_loop, field_condition, read_condition
from chipcal.fatigue.loop.files import write_loops
from chipcal.fatigue.results import LoopResult
from chipcal.inputs.case import CaseSource, read_case
from chipcal.notices import collecting, notify, repeat, reported
from chipcal.output.files import require_writable
from chipcal.solving import Solving
from chipcal.sources import keeping_sources
from chipcal.specimen.errors import refuse, require_within


@keeping_sources()
@collecting()
def hysteresis_loop(
    case: CaseSource,
    *,
    field: CaseSource | None = None,
    test_life: float | None = None,
    weibull_slope: float | None = None,
    sigma: float | None = None,
    fraction: float = FRACTION,
    best_dwell: bool = False,
    fe: bool = False,
    dim: int = 3,
    cache: bool = True,
    out: str | os.PathLike[str] | None = None,
) -> LoopResult:
    """Return the settled shear loop of a case's [cycle]; its area is `energy`, in MPa a cycle.

    For a chip the loop is calibrated against creep FE, and `energy` has two more loads' work too.

    Args:
        case: A TOML file, a mapping of case keys, or a `Case`.
        field: The case in service, on the test's assembly if it holds only a [cycle].
            `acceleration_factor` is then field cycles for each test cycle, and otherwise None.
        test_life, weibull_slope, sigma: In cycles, a Weibull characteristic life and its slope,
            or a log-normal median and the deviation of its logarithm.
        fraction: The share failed, as a ratio, for which `projection` carries that to service.
        best_dwell: Add the dwell that does most damage an hour.
        fe, dim, cache: Take a chip's stiffness from FE in 2 or 3 dimensions, and keep the solve.
        out: A folder for the histories and their plots.

    >>> joint = {"creep": "schubert-sac", "stiffness": 1000, "shear_per_kelvin": 2.5e-4}
    >>> cycle = {"low": 0, "high": 100, "ramp": 10, "dwell": 10}
    >>> round(hysteresis_loop({"loop": joint, "cycle": cycle})["energy"], 4)
    0.092
    """
    test_cycles = _test_cycles(test_life, weibull_slope, sigma, fraction, field is not None)
    if dim not in (2, 3):
        raise refuse("dim", f"must be 2 or 3, not {dim}.")
    if out is not None:
        require_writable(Path(out))
    solving = Solving(jobs=1, cache=cache)
    assemble = partial(checked_assembly, dim=dim if fe else None, solving=solving)
    tested = read_case(case)
    test = read_condition(tested, assemble)
    loops = {"test": test.loop}
    result: LoopResult = {
        **describe_loop(test),
        "acceleration_factor": None,
        "files": test.files,
        **reported(),
    }
    if dim != 3 and not fe:
        notify("option-unused", "dim", needs="finite elements", remedy="--fe")
    if fraction != FRACTION and test_life is None:
        notify("option-unused", "fraction", needs="a test's life", remedy="--test-life")
    if field is not None:
        with collecting() as found:
            used = field_condition(field, tested, test.assembly, assemble)
        repeat(replace(n, setting="field") for n in found)
        if used.assembly.joint != test.assembly.joint:
            notify("other-assembly", "field")
        loops["field"] = used.loop
        result["files"] += used.files
        factor = result["acceleration_factor"] = test.loop.energy / used.loop.energy
        result["norris_landzberg"] = norris_landzberg(test.cycle, used.cycle)
        result["field"] = describe_loop(used)
        if test_cycles is not None:
            result["projection"] = {
                "distribution": "weibull" if sigma is None else "log-normal",
                "fraction": fraction,
                "test_cycles": test_cycles,
                "field_cycles": test_cycles * factor,
                "field_years": test_cycles * factor * used.cycle.period / MINUTES_A_YEAR,
            }
    if best_dwell:
        if test.cycle.shape != "trapezoid":
            raise refuse("best_dwell", f"needs a trapezoid, not a {test.cycle.shape}.")
        dwell, rate = fastest_dwell(test.assembly.joint, test.cycle)
        result["best_dwell"] = {"dwell": dwell, "energy_per_hour": rate}
        if dwell == DWELLS[-1]:
            notify("longest-dwell", "best_dwell")
    result |= reported()
    if out is not None:
        write_loops(Path(out), result, loops)
    return result


def _test_cycles(
    life: float | None, slope: float | None, sigma: float | None, fraction: float, has_field: bool
) -> float | None:
    """Cycles by which the fraction fails in the test, if a test result was given."""
    require_fraction(fraction)
    if life is None:
        if slope is not None or sigma is not None:
            raise refuse("test_life", "is missing. A slope or a sigma describes its scatter.")
        return None
    require_within("test_life", life, 1, 1e9, "cycles")
    if not has_field:
        raise refuse("field", "is missing. Give the case to which the test life is carried.")
    if slope is not None and sigma is None:
        require_slope(slope)
        return weibull_cycles(life, slope, fraction)
    if sigma is not None and slope is None:
        require_within("sigma", sigma, 0.001, 3, hint="It is the deviation of ln(cycles).")
        return lognormal_cycles(life, sigma, fraction)
    raise refuse(
        "test_life",
        "needs either --weibull-slope, for a characteristic life, or --sigma, for a median.",
    )
