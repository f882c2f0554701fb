"""Sort a list's lines into kinds: parts that differ in nothing but how far they are bent."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from chipcal.analytic.strengths import Strength
from chipcal.inputs.case import Case
from chipcal.inputs.parts.lines import Line
from chipcal.inputs.parts.references import CAPACITOR, RESISTOR
from chipcal.notices import Notice, collecting, notify
from chipcal.risk.strengths import StrengthSource, find_strength
from chipcal.specimen import MATERIALS
from chipcal.specimen.errors import naming
from chipcal.specimen.loads import LOAD_KINDS

_LOADS = {f"load.{kind}" for kind in LOAD_KINDS}


@dataclass(frozen=True)
class Kind:
    """Lines by their place in the list, and the first one's case. Only their loads differ."""

    case: Case
    strength: Strength
    notices: list[Notice]
    lines: dict[int, Line] = field(default_factory=dict)


def own_load(line: Line) -> tuple[str, float] | None:
    """Return the kind and size of the load that a line sets, if it sets one."""
    key = next((key for key in line.changes if key in _LOADS), None)
    return (key.removeprefix("load."), line.changes[key]) if key else None


def sort_into_kinds(
    lines: Sequence[Line], case: Case, strength: StrengthSource, folder: Path
) -> list[Kind]:
    """Return the kinds. Lines take what they leave blank from `case` and `strength`.

    `folder` is where the strength files that lines name are looked for.
    """
    own = case.specimen.chip.material.name
    materials = {}
    # A material of the user's own, in a list of resistors alone, is theirs.
    if own in MATERIALS or any(line.kind == CAPACITOR for line in lines):
        materials[RESISTOR] = "alumina"
    if own == "alumina":
        materials[CAPACITOR] = "X7R"
    kinds: dict[Any, Kind] = {}
    for number, line in enumerate(lines):
        changes = dict(line.changes)
        if implied := line.kind in materials and "chip.material" not in changes:
            changes["chip.material"] = materials[line.kind]
        shared = tuple((key, key in _LOADS or value) for key, value in changes.items())
        if (key := (shared, line.strength, implied)) not in kinds:
            with naming(line.place):
                changed = case.changed(changes)
                named = (
                    find_strength(line.strength, changed.specimen, folder)
                    if line.strength
                    else None
                )
            with collecting() as notices:
                found = named or _usual_strength(strength, changed, case, implied)
            kinds[key] = Kind(changed, found, notices)
        kinds[key].lines[number] = line
    return list(kinds.values())


def _usual_strength(source: StrengthSource, own: Case, case: Case, implied: bool) -> Strength:
    """A strength that was given for capacitors is not the resistors', nor the other way round."""
    if implied and source is not None:
        given = find_strength(source, case.specimen)
        tested = given.tested.get("chip.material") == "alumina"
        if tested != (own.specimen.chip.material.name == "alumina"):
            usual = find_strength(None, own.specimen)
            notify("strength-replaced", "strength", given=given.name, used=usual.name)
            return usual
    return find_strength(source, own.specimen)
