"""Build a specimen from dotted keys, filling in whatever is not given."""

from collections.abc import Mapping
from typing import Any

from chipcal.specimen.assembly import Specimen
from chipcal.specimen.errors import refuse, suggest
from chipcal.specimen.lands import land_pattern
from chipcal.specimen.loads import LOAD_KINDS, Load
from chipcal.specimen.materials import MATERIALS, Material, material_name
from chipcal.specimen.parts import FILLET_HEIGHTS, Board, Chip, Joint, Pad
from chipcal.specimen.sizes import find_size

_MATERIAL_KEYS = {
    "chip.material": "X7R",
    "chip.termination_material": "termination",
    "joint.solder": "SnPb",
    "pad.material": "copper",
    "board.material": "FR-4",
    "board.plane_material": "copper",
    "board.mask_material": "mask",
}


def build_specimen(values: Mapping[str, Any]) -> Specimen:
    """Return the reference case changed by `values`, which are plain numbers in base units.

    >>> build_specimen({"chip.size": "1206", "load.strain": 0.002}).chip.length
    3.05
    """
    filled = {**values, **_chosen_materials(values)}
    size = find_size(values.get("chip.size", "0805"))
    names = ("length", "width", "thickness", "band")
    outline: dict[str, Any] = {name: getattr(size, name) for name in names}
    outline |= _table(filled, "chip") | {"size": size.code}
    chip = Chip(**outline)
    height = FILLET_HEIGHTS.get(values.get("joint.fillet", "nominal"), 1.0)
    solder: dict[str, Any] = {"fillet_height": height}
    joint = Joint(**solder | _table(filled, "joint"))
    pad = Pad(**_usual_pad(chip, values) | _table(filled, "pad"))
    board = Board(**_table(filled, "board"))
    return Specimen(chip, joint, pad, board, _load(_table(values, "load")), frozenset(values))


def _usual_pad(chip: Chip, values: Mapping[str, Any]) -> dict[str, Any]:
    if "pad.land" not in values:
        return {"length": 2 * chip.band, "width": chip.width, "gap": 2 * chip.band_edge}
    if "chip.size" not in values and values.keys() & {"chip.length", "chip.width"}:
        raise refuse(
            "pad.land",
            "is the pattern of a size, but the case gives the chip's outline and no chip.size. "
            "Name the size, or set pad.gap, pad.length and pad.width.",
        )
    return land_pattern(chip.size, values["pad.land"])


def _table(values: Mapping[str, Any], name: str) -> dict[str, Any]:
    prefix = f"{name}."
    return {key[len(prefix) :]: value for key, value in values.items() if key.startswith(prefix)}


def _chosen_materials(values: Mapping[str, Any]) -> dict[str, Material]:
    known = _known_materials(values)
    chosen = {}
    for key, default in _MATERIAL_KEYS.items():
        name = material_name(values.get(key, default), tuple(known))
        if name not in known:
            raise refuse(
                key, f"{name!r} is not known. {suggest(name, known)} Or define [materials.NAME]."
            )
        chosen[key] = known[name]
    return chosen


def _known_materials(values: Mapping[str, Any]) -> dict[str, Material]:
    changes: dict[str, dict[str, Any]] = {}
    for key, value in _table(values, "materials").items():
        name, _, quantity = key.rpartition(".")
        changes.setdefault(material_name(name, tuple(changes)), {})[quantity] = value
    known = dict(MATERIALS)
    for name, change in changes.items():
        if name in known:
            known[name] = known[name].changed(change)
        elif "modulus" in change:
            known[name] = Material(name, change["modulus"]).changed(change)
        else:
            raise refuse(f"materials.{name}.modulus", "a new material needs its modulus.")
    return known


def _load(table: dict[str, Any]) -> Load | None:
    kinds = [kind for kind in LOAD_KINDS if kind in table]
    if len(kinds) > 1:
        raise refuse("load", f"give one load, not {' and '.join(kinds)}.")
    others = {name: value for name, value in table.items() if name not in kinds}
    return Load(kinds[0], table[kinds[0]], **others) if kinds else None
