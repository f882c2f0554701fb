"""Find a strength by name or in a file, and restate it in another model's stress."""

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from chipcal.analytic.strengths import SOFT_DEFLECTIONS, STRENGTHS, Strength
from chipcal.inputs.case import Case
from chipcal.inputs.text import read_text
from chipcal.models.registry import built_in_model
from chipcal.models.stress import StressModel, tested_case
from chipcal.notices import collecting, notify
from chipcal.risk.strength_files import strength_of
from chipcal.specimen import Chip, InputError, Specimen, build_specimen
from chipcal.specimen.errors import refuse, suggest
from chipcal.specimen.materials import BORROWS_FROM, DIELECTRICS, MATERIALS
from chipcal.specimen.sizes import nearest_size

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
    borrows from, and "soft" the nearest size. No name gives the default for the chip's material.
    """
    material = specimen.chip.material.name
    name = name or ("alumina" if material == "alumina" else "generic-2mm")
    if _squeeze(name) in ("soft", "syfersoft", "flexicap"):
        size = nearest_size(specimen.chip.length, specimen.chip.width, SOFT_DEFLECTIONS)
        name = f"syfer-soft-{size}"
    for ending in ("", material, BORROWS_FROM.get(material, "")):
        spelling = _squeeze(name + ending)
        if spelling in _BY_SPELLING:
            return STRENGTHS[_BY_SPELLING[spelling]]
    if (family := _squeeze(name)) in ("murata", "bulk"):
        members = ", ".join(each for each in STRENGTHS if each.startswith(family))
        raise refuse("strength", f"{family} has no figures for {material}. Choose from {members}.")
    raise refuse("strength", f"{name[:60]!r} is not known. {suggest(name[:60], STRENGTHS)}")


def _strength_file(path: Path) -> Path:
    return path / "strength.json" if os.path.isdir(path) else path  # noqa: PTH112


def find_strength(source: StrengthSource, specimen: Specimen, folder: Path = Path()) -> Strength:
    """Return the strength for any `StrengthSource`. Relative paths start from `folder`."""
    if isinstance(source, Mapping):
        return strength_of(dict(source), "fitted")
    if source is None or (isinstance(source, str) and not re.search(r"[./\\]", source)):
        try:
            found = published_strength(source, specimen)
        except InputError:
            if not os.path.exists(folder / str(source)):  # noqa: PTH110 (Path's raises on long names)
                raise
        else:
            # A fit in a folder named "soft" is older than the soft strengths, and keeps its name.
            if not (found.lower_bound and _strength_file(folder / str(source)).is_file()):
                return found
    path = _strength_file(folder / str(source).replace("\\", "/"))
    text = read_text(path, MAX_BYTES)
    try:
        return strength_of(json.loads(text), str(source))
    except InputError as error:
        raise InputError(f"{path}: {error}", "strength") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not JSON: {error}. Write one with chipcal fit.") from None


def tested_part(strength: Strength) -> Specimen:
    """Return the part and the board on which the strength was measured."""
    return build_specimen(strength.tested)


def _at_strength(strength: Strength) -> tuple[float, float]:
    """The strain that gives the tested part the strength's stress, and its width in that model."""
    if strength.strain is not None:
        return strength.strain, strength.width
    own, tested = built_in_model(strength.models[0]), tested_part(strength)
    strain = own.bend_for(tested, "strain", strength.strength)
    if strain is None:
        raise refuse("strength", f"no bend of the tested part gives {strength.strength:g} MPa.")
    values = own.function(tested.loaded("strain", strain))
    return strain, values.get("width", tested.chip.width)


def cracking_strain(strength: Strength) -> float:
    """Return the strain that cracks 63.2 % of the tested parts."""
    return tested_case(strength, *_at_strength(strength)).specimen.strain


def paired(model: StressModel, strength: Strength, chip: Chip) -> tuple[StressModel, Strength]:
    """Return the model and the strength as each suits the other."""
    own = model.stated(strength) or model.restated(strength, *_at_strength(strength))
    sized = replace(own, width=chip.width) if model.weakest_link else own
    return model.given(modulus=own.modulus), sized


@collecting()
def prepare_parts(model: StressModel, parts: Iterable[tuple[Case, Strength]]) -> None:
    """Let FE solve these parts, and those that gave their strengths, side by side."""

    def cases() -> Iterator[Case]:
        for case, strength in parts:
            yield case
            if not model.stated(strength):
                yield tested_case(strength, *_at_strength(strength))

    model.prepare(cases())


def check_strength(strength: Strength, specimen: Specimen) -> None:
    """Give notice if the strength was measured on another kind of part than this."""
    tested, chip = strength.tested.get("chip.material", "X7R"), specimen.chip.material.name
    tested = "Z5U" if strength.name == "bulk-z5u" else tested
    # A material of the user's own is taken for a dielectric.
    is_dielectric = chip in DIELECTRICS or chip not in MATERIALS
    any_dielectric = strength.name.startswith("generic-") and is_dielectric
    if tested.casefold() != chip.casefold() and not any_dielectric:
        notify("other-ceramic", "strength", strength=strength.name, tested=tested, material=chip)
    if strength.lower_bound:
        notify("strength-lower-bound", "strength", strength=strength.name)
        rigid = tested_part(strength).chip.termination_material
        if specimen.chip.termination_material.modulus < rigid.modulus:
            notify("soft-counted-twice", "chip.termination_material")
