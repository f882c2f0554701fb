"""Say where a case takes constants that were not measured on the material that it names."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from chipcal.specimen.materials import BORROWS_FROM, MATERIALS, Material, material_name

_CONSTANTS = ("modulus", "poisson", "cte")
# Cases that were written for a catalogue without these names define them by a modulus alone, and
# count on a new material's defaults for the rest.
_ALSO_USER_DEFINED = (*BORROWS_FROM, "aluminium", "FR-4 woven")


def borrowing_warnings(values: Mapping[str, Any], is_used: Callable[[str], bool]) -> list[str]:
    """Return the warnings for a case's values. `is_used` says if a `materials` key has an effect.

    >>> borrowing_warnings({"chip.material": "x5r"}, lambda key: True)
    ['chip.material: X5R borrows the constants of X7R.']
    """
    found: list[str] = []
    for key, written in values.items():
        if not key.endswith(("material", "solder")):
            continue
        if (name := material_name(written)) not in _ALSO_USER_DEFINED:
            continue
        unset = [each for each in _CONSTANTS if f"materials.{name}.{each}" not in values]
        if "modulus" not in unset:
            found += _filled_in(name, unset, is_used)
        elif name in BORROWS_FROM and any(is_used(f"materials.{name}.{each}") for each in unset):
            found.append(f"{key}: {_borrowed(name, unset, values)}")
    return found


def _borrowed(name: str, unset: list[str], values: Mapping[str, Any]) -> str:
    lender = BORROWS_FROM[name]
    what = "constants" if len(unset) == len(_CONSTANTS) else " and ".join(unset)
    if any(f"materials.{lender}.{each}" in values for each in unset):
        return (
            f"{name} borrows the {what} of the catalogue's {lender}, not of [materials.{lender}]."
        )
    return f"{name} borrows the {what} of {lender}."


def _filled_in(name: str, unset: list[str], is_used: Callable[[str], bool]) -> Iterator[str]:
    listed = MATERIALS[name]
    new = Material(name, listed.modulus)
    for constant in unset:
        key = f"materials.{name}.{constant}"
        taken, default = getattr(listed, constant), getattr(new, constant)
        if taken != default and is_used(key):
            shown = f"{1e6 * taken:g} ppm/K" if constant == "cte" else f"{taken:g}"
            yield (
                f"{key}: is not set, so it is the catalogue's {shown} for "
                f"{BORROWS_FROM.get(name, name)}, not the {default:g} of a new material."
            )
