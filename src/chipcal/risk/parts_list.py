"""The crack risk of many parts: a list of parts, a strain-gauge log, or both."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Final, Literal, NamedTuple, TypeAlias

import numpy as np

from chipcal.analytic.weibull import any_failure
from chipcal.inputs.parts.columns import BOTTOM
from chipcal.inputs.parts.lines import Line
from chipcal.models.stress import StressModel
from chipcal.notices import Notice, collecting, grouped, notify, repeat
from chipcal.records import present
from chipcal.risk.gauges import Gauges, Peak
from chipcal.risk.kinds import Kind, own_load
from chipcal.risk.part import answers, part_risk, scaled_risk, second_model
from chipcal.risk.results import AnyCrack, ComparedRisk, ListedPart, PartsRisk
from chipcal.risk.strengths import prepare_parts
from chipcal.risk.uncertainty import accuracy_of
from chipcal.specimen import Load
from chipcal.specimen.errors import naming, refuse
from chipcal.specimen.loads import OTHER_STRAINS

# From a kind and the number of one of its lines to that line's load, and its peak in a log.
LoadOf: TypeAlias = Callable[[Kind, int], tuple[Load, Peak | None]]
_ENDS: Final = ("least_probability", "most_probability")


class _Assessed(NamedTuple):
    risk: ComparedRisk
    notices: list[Notice]


def parts_risk(
    kinds: Sequence[Kind], load_of: LoadOf, model: StressModel, target: float
) -> PartsRisk:
    """Return the parts, worst first, and the chance that any of them cracks."""
    loads, notices, by_number = {}, {}, {}
    # A fault in a row should show before the wait for FE.
    for kind in kinds:
        for n, line in kind.lines.items():
            with naming(line.place), collecting() as notices[n]:
                repeat(kind.notices)
                loads[n] = load_of(kind, n)
    prepare_parts(model, ((kind.case, kind.strength) for kind in kinds))
    for kind in kinds:
        risks = _risks(kind, {loads[n][0]: line for n, line in kind.lines.items()}, model, target)
        for n, line in kind.lines.items():
            load, peak = loads[n]
            by_number[n] = _row(kind, line, peak, risks[load].risk)
            notices[n] += risks[load].notices
    numbers = sorted(by_number)
    repeat(grouped((by_number[n]["ref"], notices[n]) for n in numbers))
    rows = sorted((by_number[n] for n in numbers), key=_log_survival)
    counts = [row["count"] for row in rows]
    total = _total(model, [row["probability"] for row in rows], counts)
    others = [p for row in rows if (p := row["comparison_probability"]) is not None]
    other = _total(second_model(model), others, counts) if len(others) == len(rows) else None
    result: PartsRisk = {
        **total,
        "force": rows[0]["force"],
        "stress": rows[0]["stress"],
        "target": target,
        "comparison": other,
        "parts": [{"rank": rank, **row} for rank, row in enumerate(rows, 1)],
    }
    if levels := [row["bounds"]["confidence"] for row in rows if "bounds" in row]:
        least, most = (_at_bound(model, rows, end) for end in _ENDS)
        result["bounds"] = {
            "confidence": min(levels),
            "least_probability": least,
            "most_probability": most,
        }
    if model.is_fe:
        meshes = [row["mesh"] for row in rows]
        result["mesh"] = meshes[0].copy()
        for end in _ENDS:
            each = [present(mesh[end]) for mesh in meshes]
            result["mesh"][end] = _total(model, each, counts)["probability"]
    return result


def _at_bound(
    model: StressModel,
    rows: list[ListedPart],
    end: Literal["least_probability", "most_probability"],
) -> float:
    """The chance of any crack, with every fitted strength at this end of its bounds."""
    each = [present(row["bounds"][end]) if "bounds" in row else row["probability"] for row in rows]
    return _total(model, each, [row["count"] for row in rows])["probability"]


def listed_load(gauges: Gauges | None, kind: Kind, number: int) -> tuple[Load, Peak | None]:
    """Return a line's own load, or else its peak in the log, or else the case's load."""
    line, specimen, peak = kind.lines[number], kind.case.specimen, None
    if own := own_load(line):
        if line.gauge and gauges:
            raise refuse("gauge", "the row has both a gauge and a load. Keep one.")
    elif gauges:
        peak = gauges.seen_by(line)
        own = "strain", peak.strain
    elif line.gauge:
        raise refuse("gauge", f"{line.gauge!r} needs a strain-gauge log. Give one with --log.")
    else:
        if line.side == BOTTOM:
            notify("bottom-as-top", "side")
        return specimen.require_load(), None
    return replace(specimen.load or Load(*own), kind=own[0], value=own[1]), peak


def _risks(
    kind: Kind, loads: dict[Load, Line], model: StressModel, target: float
) -> dict[Load, _Assessed]:
    """Return the risk under each load. Where stress is in proportion, a few give them all."""
    model = model.given(case=kind.case)

    def assessed(load: Load) -> _Assessed:
        with naming(loads[load].place), collecting() as notices:
            specimen = replace(kind.case.specimen, load=load)
            return _Assessed(part_risk(specimen, model, kind.strength, target, ["strain"]), notices)

    found: dict[Load, _Assessed] = {}
    for sign in (1, 0, -1):
        alike = [load for load in loads if (load.value > 0) - (load.value < 0) == sign]
        alike.sort(key=lambda load: (load.kind, load.value))
        tried = {load: assessed(load) for load in _telling(alike)}
        slopes = [
            [x / (load.value or 1) for a in answers(risk) for x in (a["force"], a["stress"]) if x]
            for load, (risk, _) in tried.items()
        ]
        is_linear = all(
            len(each) == len(slopes[0]) and all(map(math.isclose, each, slopes[0]))
            for each in slopes
        )
        for load in alike:
            if load in tried or not is_linear:
                found[load] = tried.get(load) or assessed(load)
            else:
                risk, notices = tried[alike[0]]
                factor = load.value / alike[0].value if sign else 1.0
                found[load] = _Assessed(scaled_risk(risk, factor, kind.strength), notices)
    return found


def _telling(loads: list[Load]) -> list[Load]:
    """Of sorted loads the ends and the middle, and those most unlike in their other strains."""
    if not loads:
        return []
    unlike = [
        end(loads, key=lambda load: (getattr(load, name) or 0) / (load.value or 1))
        for name in OTHER_STRAINS
        if len({getattr(load, name) for load in loads}) > 1
        for end in (min, max)
    ]
    return list(dict.fromkeys([loads[0], loads[len(loads) // 2], loads[-1], *unlike]))


def _row(kind: Kind, line: Line, peak: Peak | None, result: ComparedRisk) -> ListedPart:
    chip, other = kind.case.specimen.chip, result["comparison"]
    return {
        "ref": line.ref,
        "count": line.count,
        "size": chip.size,
        "strength": kind.strength.name,
        "gauge": peak.gauge if peak else None,
        "angle": line.angle if peak else None,
        "log_row": peak.row if peak else None,
        "time": peak.time if peak else None,
        "strain": present(result["strain"]),
        "force": present(result["force"]),
        "stress": present(result["stress"]),
        "probability": present(result["probability"]),
        "ppm": present(result["ppm"]),
        "allowable_strain": result["allowable"]["strain"],
        "comparison_probability": other["probability"] if other else None,
        "comparison_allowable_strain": other["allowable"]["strain"] if other else None,
        "material": chip.material.name,
        "thickness": chip.thickness,
        "side": line.side,
        "score": result["score"],
        **accuracy_of(result),
    }


def _log_survival(row: ListedPart) -> float:
    if row["probability"] < 1:
        return row["count"] * math.log1p(-row["probability"])
    return -math.inf if row["count"] else 0.0


def _total(model: StressModel, probabilities: list[float], counts: list[int]) -> AnyCrack:
    fitted = np.array(counts) > 0
    probability = any_failure(np.array(probabilities)[fitted], np.array(counts)[fitted])
    return {"model": model.name, "probability": probability, "ppm": 1e6 * probability}
