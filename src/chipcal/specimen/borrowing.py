"""Say where a case takes constants that were not measured on the material that it names."""

from collections.abc import Callable, Mapping
from typing import Any

from chipcal.notices import notify
from chipcal.specimen.materials import BORROWS_FROM, MATERIALS, Material, material_name

_CONSTANTS = ("modulus", "poisson", "cte")
# Cases that were written for a catalogue without these names define them by a modulus alone, and
# count on a new material's defaults for the rest.
_ALSO_USER_DEFINED = (*BORROWS_FROM, "aluminium", "FR-4 woven")


def check_borrowing(values: Mapping[str, Any], is_used: Callable[[str], bool]) -> None:
    """Check the materials in a case's values. `is_used` says if a `materials` key has an effect."""
    for key, written in values.items():
        if not key.endswith(("material", "solder")):
            continue
        if (name := material_name(written)) not in _ALSO_USER_DEFINED:
            continue
        unset = [each for each in _CONSTANTS if f"materials.{name}.{each}" not in values]
        if "modulus" not in unset:
            _check_filled_in(name, unset, is_used)
        elif name in BORROWS_FROM and any(is_used(f"materials.{name}.{each}") for each in unset):
            lender = BORROWS_FROM[name]
            is_changed = any(f"materials.{lender}.{each}" in values for each in unset)
            code = "lender-unchanged" if is_changed else "constants-borrowed"
            constants = ["constants"] if len(unset) == len(_CONSTANTS) else unset
            notify(code, key, material=name, constants=constants, lender=lender)


def _check_filled_in(name: str, unset: list[str], is_used: Callable[[str], bool]) -> None:
    listed = MATERIALS[name]
    new, source = Material(name, listed.modulus), BORROWS_FROM.get(name, name)
    for constant in unset:
        key = f"materials.{name}.{constant}"
        taken, default = getattr(listed, constant), getattr(new, constant)
        if taken != default and is_used(key):
            value, unit = (1e6 * taken, "ppm/K") if constant == "cte" else (taken, "")
            shown = {"value": value, "unit": unit, "default": default}
            notify("constant-from-catalogue", key, material=source, **shown)
