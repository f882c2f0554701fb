"""How a model scored against measurements, for a part like the one in hand."""

import json
import math
from functools import cache
from typing import Any

from chipcal.analytic.strengths import Strength
from chipcal.models.registry import BEND
from chipcal.models.stress import StressModel
from chipcal.models.table import SHIPPED
from chipcal.notices import notify
from chipcal.risk.results import Score
from chipcal.risk.strengths import tested_part
from chipcal.specimen import Specimen
from chipcal.specimen.sizes import nearest_size

# A model that allows this many times the measured bend errs on the unsafe side.
UNSAFE = 1.25
# Added to the bend model's name where the modulus too was fitted in its stress.
REFITTED = " with its own modulus"
_SOURCE = "Syfer's bend tests"


@cache
def shipped_scores() -> dict[str, Any]:
    """Return what scripts/score_models.py wrote."""
    scores: dict[str, Any] = json.loads((SHIPPED / "bend-scores.json").read_text("utf-8"))
    return scores


def scored(model: StressModel, specimen: Specimen, strength: Strength) -> Score:
    """Return the score, with a notice if the model or the strength errs on the unsafe side."""
    scores, name = shipped_scores(), model.name
    name += REFITTED if model.weakest_link and strength.bent else ""
    own = scores["models"].get(name) if model.weakest_link or name != BEND else None
    if own is None:
        return _none(f"{name} has not been scored against measurements.")
    if specimen.chip.material.name == "alumina":
        return _none(f"{name} has no score for resistors: their one test gives no sample size.")
    if strength.lower_bound:
        return _none(f"{name} has no score for soft terminations, whose resin it leaves out.")
    measured, tested = scores["measured"], tested_part(strength)
    size, start = (nearest_size(p.chip.length, p.chip.width, measured) for p in (specimen, tested))
    if strength.of_bars:
        said = "From the strength of bend bars, applet cracks half of Syfer's 1206s"
        score = _score(said, "1206", scores["from_bars"], measured["1206"])
        _check_side(score, "unsafe-from-bars", "strength")
        return score
    predicted, solders = own["from"][start], (tested.joint.solder.name, specimen.joint.solder.name)
    if solders == ("SAC", "SnPb") and own["sac"] <= 1:
        notify("unsafe-for-solder", "model", model=name)
    if size == start:
        ratios = [(predicted[s] or math.inf) / measured[s] for s in measured if s != size]
        said = (
            f"The strength is from a part of about this size, {size}, so {name} has no size to "
            f"carry over. For the other sizes in {_SOURCE} it gives {_span(ratios)} the bend."
        )
        return {"summary": said, "size": size, "ratio": 1.0}
    near = "" if specimen.chip.size == size else ", the nearest size tested,"
    said = f"In {_SOURCE}, fitted to the {start}, {name} cracks half of the {size}s{near}"
    score = _score(said, size, predicted[size], measured[size])
    better = [
        other
        for other, each in scores["models"].items()
        if REFITTED not in other
        and (each["from"][start][size] or math.inf) <= UNSAFE * measured[size]
    ]
    _check_side(score, "unsafe-for-size", "model", better=next(iter(better), None))
    return score


def _none(said: str) -> Score:
    return {"summary": said, "size": None, "ratio": None}


def _score(said: str, size: str, predicted: float | None, measured: float) -> Score:
    if predicted is None:
        said += f" at no bend up to 10 mm, where {measured:g} mm is measured."
        return {"summary": said, "size": size, "ratio": None}
    ratio = predicted / measured
    said += f" at {predicted:.1f} mm, where {measured:g} is measured ({ratio - 1:+.0%})."
    return {"summary": said, "size": size, "ratio": ratio}


def _check_side(score: Score, code: str, key: str, **more: str | None) -> None:
    if (ratio := score["ratio"]) is None or ratio > UNSAFE:
        notify(code, key, ratio=ratio, size=score["size"], **more)


def _span(ratios: list[float]) -> str:
    most = "over 3" if math.isinf(max(ratios)) else f"{max(ratios):.2f}"
    return f"{most} times" if math.isinf(min(ratios)) else f"{min(ratios):.2f} to {most} times"
