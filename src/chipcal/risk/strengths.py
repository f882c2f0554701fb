"""Find a strength by name or in a file, and restate it in another model's stress."""

import json
import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from chipcal.analytic.strengths import COUPON, MODULUS_LIMITS, STRENGTHS, Strength
from chipcal.inputs.case import read_case
from chipcal.inputs.quantities import parse_quantity
from chipcal.inputs.text import read_text
from chipcal.models.named import Model, built_in_model
from chipcal.records import format_version
from chipcal.risk.response import load_for_stress
from chipcal.specimen import InputError, SolveError, Specimen, build_specimen
from chipcal.specimen.errors import refuse, require_within, suggest
from chipcal.specimen.loads import MAX_STRAIN
from chipcal.specimen.materials import BORROWS_FROM, DIELECTRICS, MATERIALS

# A published name, the path of a strength file, or the result of `fit_strength`.
StrengthSource: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | None

MAX_BYTES = 1_000_000


def _squeeze(name: str) -> str:
    return re.sub(r"[\s,_-]", "", name).casefold()


_BY_SPELLING = {_squeeze(name): name for name in STRENGTHS}
_BY_SPELLING |= {"tdkx7r": "tdk", "syferx7r": "syfer", "calchipy5v": "cal-chip"}


def published_strength(name: str | None, specimen: Specimen) -> Strength:
    """Return a strength that ships with chipcal. This never opens a path that `name` gives.

    "murata" and "bulk" follow the chip's dielectric or, where that was not tested, the one that it
    borrows from. No name gives the default for the chip's material.
    """
    material = specimen.chip.material.name
    name = name or ("alumina" if material == "alumina" else "generic-2mm")
    for ending in ("", material, BORROWS_FROM.get(material, "")):
        spelling = _squeeze(name + ending)
        if spelling in _BY_SPELLING:
            return STRENGTHS[_BY_SPELLING[spelling]]
    if (family := _squeeze(name)) in ("murata", "bulk"):
        members = ", ".join(each for each in STRENGTHS if each.startswith(family))
        raise refuse("strength", f"{family} has no figures for {material}. Choose from {members}.")
    raise refuse("strength", f"{name[:60]!r} is not known. {suggest(name[:60], STRENGTHS)}")


def find_strength(source: StrengthSource, specimen: Specimen, folder: Path = Path()) -> Strength:
    """Return the strength for any `StrengthSource`. Relative paths start from `folder`."""
    if isinstance(source, Mapping):
        return _from_record(dict(source), "fitted")
    if source is None or (isinstance(source, str) and not re.search(r"[./\\]", source)):
        try:
            return published_strength(source, specimen)
        except InputError:
            if not os.path.exists(folder / str(source)):  # noqa: PTH110 (Path's raises on long names)
                raise
    path = folder / str(source).replace("\\", "/")
    if os.path.isdir(path):  # noqa: PTH112
        path /= "strength.json"
    text = read_text(path, MAX_BYTES)
    try:
        return _from_record(json.loads(text), str(source))
    except InputError as error:
        raise InputError(f"{path}: {error}", "strength") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not JSON: {error}. Write one with chipcal fit.") from None


def tested_part(strength: Strength) -> Specimen:
    """Return the part and the board on which the strength was measured."""
    return build_specimen(strength.tested)


def rescaled(strength: Strength, model: Model) -> Strength:
    """Return the strength in this model's stress: the tested part cracks at the same bend."""
    if model.name in strength.models:
        return strength
    tested = tested_part(strength)
    strain, width = strength.strain, strength.width
    if strain is None:
        own = built_in_model(strength.models[0])
        strain = load_for_stress(own, tested, "strain", strength.strength)
        if strain is None:
            raise refuse("strength", f"no bend of the tested part gives {strength.strength:g} MPa.")
        width = own.evaluate(tested.loaded("strain", strain)).values.get("width", tested.chip.width)
    values = model.evaluate(tested.loaded("strain", strain)).values
    if not values["stress"] > 0:
        raise SolveError(f"the {model.name} model gives no tension in the part that was tested.")
    return replace(
        strength,
        strength=values["stress"],
        width=strength.width * values.get("width", tested.chip.width) / width,
        models=(model.name,),
    )


def material_warnings(strength: Strength, specimen: Specimen) -> list[str]:
    """Say so if the strength was measured on another ceramic than the chip's."""
    tested, chip = strength.tested.get("chip.material", "X7R"), specimen.chip.material.name
    tested = "Z5U" if strength.name == "bulk-z5u" else tested
    # A material of the user's own is taken for a dielectric.
    is_dielectric = chip in DIELECTRICS or chip not in MATERIALS
    any_dielectric = strength.name.startswith("generic-") and is_dielectric
    if tested.casefold() == chip.casefold() or any_dielectric:
        return []
    return [f"strength: {strength.name} was measured on {tested}, but the chip is {chip}."]


def _from_record(record: Any, name: str) -> Strength:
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
    return Strength(
        name,
        _number(record, "modulus", "number", *MODULUS_LIMITS),
        _number(record, "strength", "stress", 0.01, 1e5),
        _number(record, "width", "length", 0.1, 100),
        str(record.get("source", "given by the user")),
        tested.values,
        f"the {model} model",
        () if fitted else (built_in_model(model).name,),
        _number(record, "strain", "strain", 1e-9, MAX_STRAIN) if fitted else None,
    )


def _number(record: dict[str, Any], key: str, kind: str, low: float, high: float) -> float:
    try:
        value = parse_quantity(record[key], kind)
    except InputError as error:
        raise refuse(key, str(error)) from None
    require_within(key, value, low, high)
    return value
