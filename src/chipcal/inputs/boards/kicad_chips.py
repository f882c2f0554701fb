"""Pick the fitted ceramic chips out of a KiCad board's footprints, each with its real pads."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from chipcal.inputs.boards.kicad_footprints import PlacedFootprint
from chipcal.inputs.boards.layout import PlacedChip
from chipcal.inputs.parts.chips import listed
from chipcal.inputs.parts.footprints import Footprint, read_footprint
from chipcal.inputs.parts.lines import Line
from chipcal.inputs.parts.references import CAPACITOR, OTHER, RESISTOR, kind_of
from chipcal.inputs.parts.rows import NO_CERAMIC, dielectric_in
from chipcal.inputs.tables.headings import plain_name
from chipcal.specimen import SIZES, InputError
from chipcal.specimen.lands import land_pattern
from chipcal.specimen.sizes import find_size

# Pads whose pitch or width is off by more than this factor are not those of a size.
_LIKE_A_LAND = 1.3
_UNLIKE_A_LAND = 1.55

_UNFITTED = "are not fitted, and are left out"
_NO_CERAMIC = "are no ceramic capacitors or resistors, by their names, and are left out"
_NOT_TWO_PADS = "are named like chips, but have other than two surface pads, and are left out"
_UNSIZED = "have a size that neither name nor pads tell, and are left out"
_GUESSED = "have no size in their footprint's name, so it is taken from their pads"
_METRIC = "have the pads of a metric size, so their footprint's code is read as metric"
_MISFIT = "have pads unlike those of the size in their footprint's name, which is taken"
_SHAPED = "have pads of a free shape, in whose place the nominal land is taken"
_UNNAMED = "are neither C nor R, and are taken to be of the case's ceramic"
_MENDED_BY_A_SIZE = (_UNSIZED, _GUESSED, _MISFIT)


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
) -> tuple[list[PlacedChip], list[str]]:
    """Return the chips, and warnings. `declared` are the footprints whose size the user gave."""
    chips = []
    remarks: dict[str, list[PlacedFootprint]] = {}
    for footprint in footprints:
        found, said = _chip(footprint, declared)
        for remark in said:
            remarks.setdefault(remark, []).append(footprint)
        if found:
            land, kind, changes = found
            ref = footprint.ref
            line = Line(f"{path}: {ref}", ref, kind=kind, changes=changes, side=footprint.side)
            axis = land.axis * footprint.turn
            chips.append(PlacedChip(line, footprint.placed(land.middle), (axis,)))
    return chips, [_warning(remark, named) for remark, named in remarks.items()]


def _warning(remark: str, named: list[PlacedFootprint]) -> str:
    text = f"parts: these {remark}: {listed([footprint.ref for footprint in named])}."
    mend = f' To settle it, give --footprint "{named[0].name}=SIZE", or =skip.'
    return text + mend * (remark in _MENDED_BY_A_SIZE)


def footprint_names(footprint: PlacedFootprint) -> tuple[str, str]:
    """Return its name with and without its library, as `--footprint` may give it."""
    return plain_name(footprint.name), plain_name(footprint.name.rpartition(":")[2])


def _chip(
    footprint: PlacedFootprint, declared: Mapping[str, Footprint]
) -> tuple[tuple[_Land, str, dict[str, Any]] | None, list[str]]:
    """A chip's land, kind and case keys, or None; and what must be said of it."""
    given = next((declared[name] for name in footprint_names(footprint) if name in declared), None)
    # A library's own name, such as "Discrete" or "My_THT_and_SMD", may mislead.
    named = given or read_footprint(footprint.name.rpartition(":")[2])
    kind = kind_of(footprint.ref) or named.kind
    is_chip = kind in (CAPACITOR, RESISTOR) or (not kind and named.size)
    if any(pad.drill for pad in footprint.pads) or not (is_chip or named.size):
        return None, []
    is_other = not given and any(map(NO_CERAMIC.search, footprint.descriptions))
    if is_other or named.kind == OTHER or not is_chip:
        return None, [] if given and not given.size else [_NO_CERAMIC]
    if not footprint.is_fitted:
        return None, [_UNFITTED]
    if not (land := _land(footprint)):
        return None, [_NOT_TWO_PADS]
    size, remarks = (given.size, []) if given else _size(named, land)
    if not size:
        return None, remarks
    changes = named.changes() | {"chip.size": size} | land.changes()
    if kind != RESISTOR and (dielectric := dielectric_in(footprint.descriptions)):
        changes["chip.material"] = dielectric
    return (land, kind, changes), remarks + [_SHAPED] * (not land.is_plain) + [_UNNAMED] * (
        not kind
    )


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
        return (nearest, [_GUESSED]) if fits else (None, [_UNSIZED])
    if land.unlike(named.size) < _UNLIKE_A_LAND:
        return named.size, []
    try:
        metric = find_size(f"{named.bare}M").code
    except InputError:
        metric = named.size
    return (metric, [_METRIC]) if land.unlike(metric) < _UNLIKE_A_LAND else (named.size, [_MISFIT])
