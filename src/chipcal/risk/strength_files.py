"""A strength from what `fit_strength` returns, or from a file that a user wrote."""

from dataclasses import replace
from typing import Any

from chipcal.analytic.confidence import Confidence
from chipcal.analytic.strengths import COUPON, MODULUS_LIMITS, Strength
from chipcal.inputs.case import read_case
from chipcal.inputs.quantities import parse_quantity
from chipcal.models.registry import BEND, built_in_model
from chipcal.records import format_version
from chipcal.specimen.errors import naming, refuse, require_within
from chipcal.specimen.loads import MAX_STRAIN


def strength_of(record: Any, name: str) -> Strength:
    if not isinstance(record, dict) or not {"modulus", "strength", "width"} <= record.keys():
        raise refuse("strength", "needs modulus, strength and width, as chipcal fit writes them.")
    if parse_quantity(record.get("format_version", 1), "number") > format_version("strength"):
        raise refuse("format_version", "is from a later chipcal. Upgrade to read this file.")
    if not isinstance(record.get("case", {}), dict):
        raise refuse("case", "must hold the keys of the case that was tested.")
    tested = read_case(record.get("case", COUPON))
    model = str(record.get("model", "applet"))
    # A fit records its board strain, so the model that it names never has to be loaded.
    fitted = record.get("strain") is not None
    stress = _number(record, "strength", "stress", 0.01, 1e5)
    found = Strength(
        name,
        _number(record, "modulus", "number", *MODULUS_LIMITS),
        stress,
        _number(record, "width", "length", 0.1, 100),
        str(record.get("source", "given by the user")),
        tested.values,
        f"the {model} model",
        () if fitted else (built_in_model(model).name,),
        _number(record, "strain", "strain", 1e-9, MAX_STRAIN) if fitted else None,
        confidence=_confidence(record, record, stress),
    )
    if "in_strain" not in record:
        return found
    straight = record["in_strain"]
    if not (isinstance(straight, dict) and "modulus" in straight and found.strain):
        raise refuse("in_strain", "needs a modulus, and a strain beside it.")
    error = _number({"stress_error": 0} | record, "stress_error", "number", 0, 0.99)
    return replace(
        found,
        modulus=_number(straight, "modulus", "number", *MODULUS_LIMITS),
        confidence=_confidence(record, straight, found.strain),
        bent=replace(found, models=(BEND,), error=error),
    )


def _confidence(record: dict[str, Any], fit: dict[str, Any], scale: float) -> Confidence | None:
    """`fit` holds bounds on the modulus, and on quantiles in the unit of `scale`."""
    if not ({"quantiles", "modulus_bounds"} <= fit.keys() and "confidence" in record):
        return None
    quantiles = fit["quantiles"]
    if not isinstance(quantiles, list) or not all(isinstance(row, dict) for row in quantiles):
        raise refuse("quantiles", "must be a list, as chipcal fit writes it.")
    rows = {}
    for row in quantiles:
        probability = _number(row, "probability", "number", 1e-15, 1 - 1e-15)
        low, high = (end and end / scale for end in _bounds(row, "bounds"))
        rows[probability] = probability, low, high
    level = _number(record, "confidence", "number", 0.5, 0.999)
    return Confidence.of(level, _bounds(fit, "modulus_bounds"), rows.values())


def _bounds(record: dict[str, Any], key: str) -> list[float | None]:
    ends = record.get(key)
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        raise refuse(key, "must be a lower and an upper bound, either of which may be null.")
    low, high = (
        None if end is None else _number({key: end}, key, "number", 1e-300, 1e300) for end in ends
    )
    if low and high and low > high:
        raise refuse(key, "has its lower bound above its upper one.")
    return [low, high]


def _number(record: dict[str, Any], key: str, kind: str, low: float, high: float) -> float:
    if key not in record:
        raise refuse(key, "is missing.")
    with naming(key, key):
        value = parse_quantity(record[key], kind)
    require_within(key, value, low, high)
    return value
