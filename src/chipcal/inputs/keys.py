"""Every key of a case file, and how its value is read."""

import re
from dataclasses import fields
from typing import Any

from chipcal.inputs.quantities import UNITS, parse_quantity
from chipcal.specimen import InputError
from chipcal.specimen.damage import LifeConstants
from chipcal.specimen.errors import refuse, suggest
from chipcal.specimen.materials import material_name
from chipcal.specimen.sizes import find_size

# A key's kind is a kind of quantity, or: size, name (kept as written), word (any letter case),
# path (relative to the case file), count, or a list of quantities.
KEYS = {
    "chip.size": "size",
    "chip.length": "length",
    "chip.width": "length",
    "chip.thickness": "length",
    "chip.band": "length",
    "chip.termination": "length",
    "chip.termination_sides": "count",
    "chip.material": "name",
    "chip.termination_material": "name",
    "joint.solder": "name",
    "joint.standoff": "length",
    "joint.fillet": "word",
    "joint.fillet_height": "ratio",
    "joint.volume": "volume",
    "joint.stencil_thickness": "length",
    "joint.aperture": "ratio",
    "joint.metal_fraction": "ratio",
    "joint.wetting_angle": "angle",
    "joint.surface_tension": "surface tension",
    "joint.density": "density",
    "pad.land": "word",
    "pad.length": "length",
    "pad.width": "length",
    "pad.thickness": "length",
    "pad.gap": "length",
    "pad.material": "name",
    "board.thickness": "length",
    "board.width": "length",
    "board.material": "name",
    "board.planes": "list of length",
    "board.plane_thickness": "length",
    "board.plane_material": "name",
    "board.mask": "length",
    "board.mask_material": "name",
    "load.strain": "strain",
    "load.cross_strain": "strain",
    "load.shear_strain": "strain",
    "load.curvature": "curvature",
    "load.moment": "moment",
    "load.deflection": "length",
    "load.span": "length",
    "load.inner_span": "length",
    "load.delta_t": "temperature change",
    "bend.speed": "speed",
    "bend.temperature": "temperature",
    "bend.creep": "word",
    "bend.flaw": "length",
    "bend.weibull_modulus": "number",
    "reflow.solidus": "temperature",
    "reflow.cooling": "time",
    "reflow.rest": "time",
    "cycle.low": "temperature",
    "cycle.high": "temperature",
    "cycle.ramp": "time",
    "cycle.ramp_up": "time",
    "cycle.ramp_down": "time",
    "cycle.dwell": "time",
    "cycle.dwell_hot": "time",
    "cycle.dwell_cold": "time",
    "cycle.period": "time",
    "cycle.shape": "word",
    "cycle.profile": "path",
    "cycle.column": "name",
    "cycle.unit": "name",
    "cycle.time_unit": "name",
    "cycle.date_order": "word",
    "cycle.gate": "temperature change",
    "array.dnp": "length",
    "array.pitch": "length",
    "array.thickness": "length",
    "array.joint_diameter": "length",
    "array.material": "name",
    "loop.creep": "word",
    "loop.model": "word",
    "loop.stiffness": "stress",
    "loop.shear_per_kelvin": "expansion",
    "creep.factor": "rate",
    "creep.activation": "activation",
    **{f"creep.{name}": "number" for name in ("exponent", "multiplier", "sensitivity")},
    **{f"creep.{name}": "stress" for name in ("resistance", "hardening", "saturation")},
    **{f"creep.{name}_exponent": "number" for name in ("saturation", "hardening")},
    **{f"creep.{name}_constant": "number" for name in ("energy", "strain")},
    "creep.rates": "list of rate",
    "creep.temperatures": "list of temperature",
    "creep.modulus": "list of stress",
    "plasticity.temperatures": "list of temperature",
    "plasticity.modulus": "list of stress",
    "plasticity.yield_stress": "list of stress",
    "plasticity.isotropic_modulus": "list of stress",
    "plasticity.kinematic_modulus": "list of stress",
    "plasticity.recall": "list of number",
    **{f"strain_life.{field.name}": "number" for field in fields(LifeConstants)},
}
_LIST = "list of "
MATERIAL_KEYS = {
    **dict.fromkeys(("modulus", "modulus_through"), "stress"),
    **dict.fromkeys(("shear_modulus", "shear_modulus_through"), "stress"),
    **dict.fromkeys(("poisson", "poisson_through"), "number"),
    **dict.fromkeys(("cte", "cte_through"), "expansion"),
}
_MAX_NAME = 200
_WRITTEN = {"-": "", "mpa": "MPa", "nmm": "N mm", "c": "C", "k": "K", "1/k": "1/K", "n/mm": "N/mm"}


def canonical_key(key: str) -> str:
    """Return a key in its own spelling, or refuse it and suggest the nearest."""
    parts = [part.strip() for part in key.split(".")]
    words = [re.sub(r"[\s-]+", "_", part.lower()) for part in parts]
    if words[0] == "materials" and len(parts) > 2:
        name = material_name(".".join(parts[1:-1]))
        if words[-1] not in MATERIAL_KEYS:
            raise refuse(key, f"is not a key. {suggest(words[-1], MATERIAL_KEYS)}")
        return f"materials.{name}.{words[-1]}"
    plain = ".".join(words)
    if plain in KEYS:
        return plain
    same_ending = [known for known in KEYS if known.endswith(f".{words[-1]}")]
    if len(words) == 1 and same_ending:
        raise refuse(key, f"is not a key. Did you mean {' or '.join(same_ending)}?")
    raise refuse(key, f"is not a key. {suggest(plain, KEYS)}")


def key_kind(key: str) -> str:
    """Return the kind of value that a canonical key takes."""
    return KEYS.get(key) or MATERIAL_KEYS[key.rpartition(".")[2]]


def base_unit(key: str) -> str:
    """Return the unit of a key's bare number, or "" if it has none."""
    unit = next(iter(UNITS.get(key_kind(key).removeprefix(_LIST), ())), "-")
    return _WRITTEN.get(unit, unit)


def parse_value(key: str, value: object, unit: str = "", decimal: str | None = None) -> Any:
    """Return the value of a canonical key in base units, or refuse it by that key."""
    kind = key_kind(key)
    if kind == "size":
        return find_size(str(value)).code
    if kind in ("name", "word", "path"):
        if not isinstance(value, str) or not value.strip():
            raise refuse(key, f"needs a name in quotes, not {value!r}.")
        if kind != "path" and len(value) > _MAX_NAME:
            raise refuse(key, f"is longer than {_MAX_NAME} characters.")
        return value.strip().lower() if kind == "word" else value.strip()
    try:
        if kind.startswith(_LIST):
            each = kind.removeprefix(_LIST)
            return tuple(parse_quantity(item, each, unit, decimal) for item in _items(value))
        if kind == "count":
            return _whole(parse_quantity(value, "number"))
        return parse_quantity(value, kind, unit, decimal)
    except InputError as error:
        raise refuse(key, str(error)) from None


def _items(value: object) -> list[object]:
    if isinstance(value, list | tuple):
        return list(value)
    text = str(value).strip()
    # Outside brackets a comma may be a decimal mark, so only a semicolon separates.
    items = re.split("[,;]", text[1:].rstrip("]")) if text.startswith("[") else text.split(";")
    return [item.strip(" \"'") for item in items if item.strip()]


def _whole(number: float) -> int:
    if not number.is_integer():
        raise InputError(f"must be a whole number, not {number:g}.")
    return int(number)
