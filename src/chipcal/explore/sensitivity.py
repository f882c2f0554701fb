"""Elasticities, Sobol indices and the spread of the results under tolerances."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from chipcal.explore.axes import case_value, interval
from chipcal.explore.beside import Beside
from chipcal.explore.results import (
    Effect,
    MeasureSensitivity,
    SensitivityResult,
    SobolIndices,
    Spread,
)
from chipcal.explore.route import MEASURES, PLOTS, Row, choose_route
from chipcal.fatigue.tolerances import USUAL_TOLERANCE
from chipcal.inputs.case import Case, CaseSource, read_chip_case
from chipcal.inputs.keys import canonical_key, key_kind
from chipcal.models.registry import ModelSource
from chipcal.notices import collecting, reported
from chipcal.output.files import require_writable, write_files
from chipcal.output.formats import csv_text, json_text
from chipcal.report.findings import Plot, Series
from chipcal.solving import Solving
from chipcal.sources import keeping_sources
from chipcal.specimen import InputError, SolveError
from chipcal.specimen.errors import refuse, require_choice, require_within
from chipcal.specimen.units import ZERO_CELSIUS

# The step and the usual samples, by whether it is a life and whether by FE. Each FE case is meshed
# anew, and a loop takes its steps anew, so theirs must be long enough to rise above that noise.
_SAMPLING = {
    (False, False): (1e-4, 1024),
    (False, True): (0.05, 32),
    (True, False): (0.01, 256),
    (True, True): (0.15, 16),
}
# A temperature's step is that share of so many kelvin.
_TEMPERATURES = 50.0
_SIGMAS = 3
_FILES = ("sensitivity.json", "sensitivity.csv", *PLOTS)


@keeping_sources()
@collecting()
def sensitivity(
    case: CaseSource,
    *,
    vary: Mapping[str, str | Iterable[Any]],
    samples: int | None = None,
    distribution: str = "uniform",
    seed: int = 1,
    model: ModelSource | Callable[[Case], Mapping[str, float]] | None = None,
    life: bool = False,
    creep: str | None = None,
    dim: int | None = None,
    tolerance: float = USUAL_TOLERANCE,
    plane_strain: bool = False,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    progress: bool = False,
) -> SensitivityResult:
    """Say how much each key in `vary` matters, by the `model` or, given `dim`, by FE.

    Under `measures`, each result has its `nominal` value, its `spread`, and for each key the
    `elasticity` d ln y / d ln x at the case's own value (in kelvin for a temperature) and the
    `first_order` and `total` Sobol indices with the half-widths of their 95 % intervals.

    Args:
        case, model, life, creep, dim, tolerance, plane_strain: As in `sweep`.
        vary: By case key, a (low, high) pair in the key's unit, or a tolerance such as "+-10%".
        samples, seed: A power of two, for samples x (keys + 2) evaluations, and their seed.
        distribution: "uniform", or "normal" with each range at three standard deviations.
        out: A folder for sensitivity.csv, sensitivity.json and plots.
        jobs, cache, scheduler, progress: As in `sweep`.
    """
    base = read_chip_case(case)
    solving = Solving(tolerance, jobs, cache, scheduler, progress)
    keys = [canonical_key(key) for key in vary]
    route = choose_route(base, keys, model, life, Beside(dim, plane_strain, creep), solving)
    fe, (step, usual_samples) = route.fe, _SAMPLING[route.model.kind == "life", route.uses_fe]
    if fe and route.model.is_fe:
        raise refuse("model", "fe and --dim each choose the finite elements to use. Keep one.")
    ranges = {key: interval(key, v, base) for key, v in zip(keys, vary.values(), strict=True)}
    if not ranges:
        raise refuse("vary", "nothing is varied. Give --vary KEY=LOW:HIGH or KEY=+-10%.")
    require_choice("distribution", distribution, ("uniform", "normal"))
    require_within("seed", seed, 1, 2**32 - 1)
    samples = usual_samples if samples is None else samples
    if samples < 8 or samples & (samples - 1):
        raise refuse("samples", f"must be a power of two from 8 up, not {samples}.")
    route.require_count(samples * (len(ranges) + 2), "samples")
    if out is not None:
        require_writable(Path(out), _FILES)

    centre = {key: _centre(key, ends, base) for key, ends in ranges.items()}
    steps = [_steps(base, centre, key, step) for key in ranges]
    problem = {"num_vars": len(ranges), "names": list(ranges), "bounds": [[0, 1]] * len(ranges)}
    drawn = _draw(problem, ranges, samples, distribution, seed)
    points = [centre, *(point for pair in steps for point in pair), *drawn]
    found = [Row(_case(base, point)) for point in points]
    files = route.evaluate(found, by_model=not fe)
    for point, row in zip(points, found, strict=True):
        if row.error:
            raise SolveError(f"At {point}: {row.error}")
    rows = [row.cells for row in found]

    measures: dict[str, MeasureSensitivity] = {}
    for name in (fe or route.model).measures:
        column = f"{'fe' if fe else 'closed_form'}_{name}"
        if not all(column in row for row in rows):
            # Not every law of creep has a life that goes with it.
            continue
        values = np.array([row[column] for row in rows])
        sampled = values[-len(drawn) :]
        indices = _sobol(problem, sampled, seed)
        effects: dict[str, Effect] = {}
        for index, (key, (below, above)) in enumerate(zip(ranges, steps, strict=True)):
            slope = (values[2 * index + 2] - values[2 * index + 1]) / (above[key] - below[key])
            size = centre[key] + ZERO_CELSIUS * (key_kind(key) == "temperature")
            elasticity = float(slope * size / values[0]) if values[0] else None
            effects[key] = {"elasticity": elasticity, **indices[index]}
        measures[name] = {"nominal": float(values[0]), "spread": _spread(sampled), "keys": effects}
        if route.uses_fe:
            measures[name]["mesh_error"] = max(row[f"{column}_error"] for row in rows)
        error = "held_out_force_error" if name == "force" else "held_out_stress_error"
        held_out = [row.get(error) for row in rows]
        if not fe and None not in held_out:
            measures[name]["held_out_error"] = max(filter(None, held_out), default=0.0)
    result: SensitivityResult = {
        **route.describe("sensitivity", base),
        "centre": centre,
        "ranges": ranges,
        "distribution": distribution,
        "samples": samples,
        "seed": seed,
        "measures": measures,
        "files": files,
        **reported(),
    }
    if out is not None:
        _write(Path(out), result)
    return result


def _centre(key: str, ends: Sequence[float], base: Case) -> float:
    """The case's own value, or the range's middle if that is unset or has no logarithm."""
    own = case_value(key, base)
    if own is None or (own == 0 and key_kind(key) != "temperature"):
        return sum(ends) / 2
    return own


def _case(base: Case, point: Mapping[str, float]) -> Case:
    try:
        return base.changed(point)
    except InputError as error:
        raise InputError(f"the ranges reach an impossible case. {error}", error.key) from None


def _steps(base: Case, centre: dict[str, float], key: str, step: float) -> list[dict[str, float]]:
    """The points just below and above the centre; at a limit, the centre stands in for one."""
    points = []
    size = _TEMPERATURES if key_kind(key) == "temperature" else abs(centre[key]) or 1e-3
    for sign in (-1, 1):
        point = centre | {key: centre[key] + sign * step * size}
        try:
            base.changed(point)
        except InputError:
            point = centre
        points.append(point)
    if points[0] == points[1]:
        raise refuse(key, "cannot move either way from its value in the case.")
    return points


def _draw(
    problem: dict[str, Any],
    ranges: Mapping[str, Sequence[float]],
    samples: int,
    distribution: str,
    seed: int,
) -> list[dict[str, float]]:
    from SALib.sample import sobol
    from scipy.stats import truncnorm

    shares = sobol.sample(problem, samples, calc_second_order=False, seed=seed)
    if distribution == "normal":
        shares = truncnorm.ppf(shares, -_SIGMAS, _SIGMAS) / (2 * _SIGMAS) + 0.5
    low, high = np.array(list(ranges.values())).T
    return [dict(zip(ranges, row, strict=True)) for row in (low + shares * (high - low)).tolist()]


def _sobol(problem: dict[str, Any], values: Any, seed: int) -> list[SobolIndices]:
    from SALib.analyze import sobol

    names = ("S1", "S1_conf", "ST", "ST_conf")
    if np.ptp(values) <= 1e-12 * abs(values).max():
        found = dict.fromkeys(names, np.zeros(problem["num_vars"]))
    else:
        found = sobol.analyze(problem, values, calc_second_order=False, seed=seed)
    return [
        SobolIndices(first_order=a, first_order_interval=b, total=c, total_interval=d)
        for a, b, c, d in zip(*(found[name].tolist() for name in names), strict=True)
    ]


def _spread(values: Any) -> Spread:
    low, median, high = np.quantile(values, [0.01, 0.5, 0.99]).tolist()
    return {
        "mean": float(values.mean()),
        "standard_deviation": float(values.std(ddof=1)),
        "p01": low,
        "median": median,
        "p99": high,
    }


def _write(folder: Path, result: SensitivityResult) -> None:
    from chipcal.report.plots import plot_png

    files: dict[str, str | bytes] = {"sensitivity.json": json_text(result)}
    rows = []
    for name, measure in result["measures"].items():
        effects: Mapping[str, Mapping[str, Any]] = measure["keys"]
        rows += [{"measure": name, "key": key, **effect} for key, effect in effects.items()]
        series = [
            Series(
                label,
                list(effects),
                [effect[index] for effect in effects.values()],
                "bars",
                [effect[f"{index}_interval"] for effect in effects.values()],
            )
            for index, label in (("first_order", "Alone"), ("total", "With interactions"))
        ]
        title = f"Sobol indices of {MEASURES[name].partition(',')[0]}, with 95 % intervals"
        files[f"{name}.png"] = plot_png(Plot(title, "Key", "Share of the variance", series))
    write_files(folder, files | {"sensitivity.csv": csv_text(rows)}, _FILES)
