"""Pick the fitted ceramic chips out of a KiCad board's footprints, each with its real pads."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from chipcal.inputs.boards.kicad_footprints import PlacedFootprint
from chipcal.inputs.boards.layout import PlacedChip
from chipcal.inputs.parts.footprints import Footprint, read_footprint
from chipcal.inputs.parts.lines import Line
from chipcal.inputs.parts.references import CAPACITOR, OTHER, RESISTOR, kind_of
from chipcal.inputs.parts.rows import NO_CERAMIC, dielectric_in
from chipcal.inputs.tables.headings import plain_name
from chipcal.notices import notify
from chipcal.specimen import SIZES, InputError
from chipcal.specimen.lands import land_pattern
from chipcal.specimen.sizes import find_size

# Pads whose pitch or width is off by more than this factor are not those of a size.
_LIKE_A_LAND = 1.3
_UNLIKE_A_LAND = 1.55


@dataclass(frozen=True)
class _Land:
    """Two pads: their middle and direction in the footprint, and their mean dimensions."""

    middle: complex
    axis: complex
    pitch: float
    length: float
    width: float
    is_plain: bool

    def unlike(self, size: str) -> float:
        """The factor by which these pads are off a size's nominal ones."""
        usual = land_pattern(size, "nominal")
        ratios = self.pitch / (usual["gap"] + usual["length"]), self.width / usual["width"]
        return math.exp(max(abs(math.log(ratio)) for ratio in ratios[: 1 + self.is_plain]))

    def changes(self) -> dict[str, Any]:
        if not self.is_plain:
            return {"pad.land": "nominal"}
        found = {"gap": self.pitch - self.length, "length": self.length, "width": self.width}
        return {f"pad.{name}": round(value, 4) for name, value in found.items()}


def pick_chips(
    path: str, footprints: Sequence[PlacedFootprint], declared: Mapping[str, Footprint]
) -> list[PlacedChip]:
    """Return the chips. `declared` are the footprints whose size the user gave."""
    chips = []
    doubts: dict[str, list[PlacedFootprint]] = {}
    for footprint in footprints:
        chip, codes = _chip(path, footprint, declared)
        chips += [chip] if chip else []
        for code in codes:
            doubts.setdefault(code, []).append(footprint)
    for code, named in doubts.items():
        notify(code, "parts", parts=[each.ref for each in named], footprint=named[0].name)
    return chips


def footprint_names(footprint: PlacedFootprint) -> tuple[str, str]:
    """Return its name with and without its library, as `--footprint` may give it."""
    return plain_name(footprint.name), plain_name(footprint.name.rpartition(":")[2])


def _chip(
    path: str, footprint: PlacedFootprint, declared: Mapping[str, Footprint]
) -> tuple[PlacedChip | None, list[str]]:
    """The chip or None, and the codes of the notices that it shares with others."""
    given = next((declared[name] for name in footprint_names(footprint) if name in declared), None)
    # A library's own name, such as "Discrete" or "My_THT_and_SMD", may mislead.
    named = given or read_footprint(footprint.name.rpartition(":")[2])
    kind = kind_of(footprint.ref) or named.kind
    is_chip = kind in (CAPACITOR, RESISTOR) or (not kind and named.size)
    if any(pad.drill for pad in footprint.pads) or not (is_chip or named.size):
        return None, []
    is_other = not given and any(map(NO_CERAMIC.search, footprint.descriptions))
    if is_other or named.kind == OTHER or not is_chip:
        return None, [] if given and not given.size else ["not-ceramic"]
    if not footprint.is_fitted:
        return None, ["not-fitted"]
    if not (land := _land(footprint)):
        return None, ["not-two-pads"]
    size, codes = (given.size, []) if given else _size(named, land)
    if not size:
        return None, codes
    changes = named.changes() | {"chip.size": size} | land.changes()
    if kind != RESISTOR and (dielectric := dielectric_in(footprint.descriptions)):
        changes["chip.material"] = dielectric
    ref = footprint.ref
    line = Line(f"{path}: {ref}", ref, kind=kind, changes=changes, side=footprint.side)
    codes += ["pads-of-free-shape"] * (not land.is_plain) + ["kind-not-given"] * (not kind)
    return PlacedChip(line, footprint.placed(land.middle), (land.axis * footprint.turn,)), codes


def _land(footprint: PlacedFootprint) -> _Land | None:
    # A further pad of the same number only helps to route the track.
    by_area = sorted(footprint.pads, key=lambda pad: pad.size.real * pad.size.imag)
    pads = by_area if len(by_area) == 2 else [*{pad.number: pad for pad in by_area}.values()]
    if len(pads) != 2 or not (span := pads[1].centre - pads[0].centre):
        return None
    axis = span / abs(span)
    length, width = (sum(pad.reach(each) for pad in pads) / 2 for each in (axis, 1j * axis))
    is_plain = all(pad.shape != "custom" for pad in pads) and width > 0
    return _Land(pads[0].centre + span / 2, axis, abs(span), length, width, is_plain)


def _size(named: Footprint, land: _Land) -> tuple[str | None, list[str]]:
    if not named.size:
        nearest = min(SIZES, key=land.unlike)
        fits = land.is_plain and land.unlike(nearest) < _LIKE_A_LAND
        return (nearest, ["size-from-pads"]) if fits else (None, ["size-untold"])
    if land.unlike(named.size) < _UNLIKE_A_LAND:
        return named.size, []
    try:
        metric = find_size(f"{named.bare}M").code
    except InputError:
        metric = named.size
    if land.unlike(metric) < _UNLIKE_A_LAND:
        return metric, ["size-read-as-metric"]
    return named.size, ["pads-unlike-size"]
