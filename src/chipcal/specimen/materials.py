"""Elastic materials and their catalogue."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from chipcal.specimen.errors import require_within
from chipcal.specimen.laminate import EXPANSION_SLIP, LAMINATE_KEYS, MODULUS_SLIP, Laminate


@dataclass(frozen=True)
class Material:
    """Young's modulus in MPa, Poisson's ratio, and thermal expansion per kelvin.

    Of a `laminate` these are in the board's plane, alike along and across the chip.
    """

    name: str
    modulus: float
    poisson: float = 0.3
    cte: float = 0.0
    laminate: Laminate | None = None

    def __post_init__(self) -> None:
        key = f"materials.{self.name}"
        require_within(f"{key}.modulus", self.modulus, 500, 1.2e6, "MPa", MODULUS_SLIP)
        require_within(f"{key}.poisson", self.poisson, 0, 0.49)
        require_within(f"{key}.cte", self.cte, -1e-4, 1e-3, "per K", EXPANSION_SLIP)
        if self.laminate:
            self.laminate.require_possible(key, self.modulus, self.poisson)

    @property
    def isotropic_shear_modulus(self) -> float:
        """What a closed form takes, as none knows of laminates."""
        return self.modulus / (2 * (1 + self.poisson))

    @property
    def shear_modulus(self) -> float:
        return self._stated("shear_modulus", self.isotropic_shear_modulus)

    @property
    def modulus_through(self) -> float:
        return self._stated("modulus_through", self.modulus)

    @property
    def shear_modulus_through(self) -> float:
        return self._stated("shear_modulus_through", self.isotropic_shear_modulus)

    @property
    def poisson_through(self) -> float:
        return self._stated("poisson_through", self.poisson)

    @property
    def cte_through(self) -> float:
        return self._stated("cte_through", self.cte)

    def _stated(self, name: str, isotropic: float) -> float:
        value: float | None = getattr(self.laminate, name, None)
        return isotropic if value is None else value

    def changed(self, constants: Mapping[str, float]) -> "Material":
        """Return a copy with these constants, which are named as a case names them."""
        own: dict[str, Any] = {k: v for k, v in constants.items() if k not in LAMINATE_KEYS}
        if stated := {key: value for key, value in constants.items() if key not in own}:
            own["laminate"] = replace(self.laminate or Laminate(), **stated)
        return replace(self, **own)


# docs/case-files.md gives the source of each figure.
MATERIALS = {
    material.name: material
    for material in (
        Material("FR-4", 17000, 0.18, 16e-6),
        Material("FR-4 woven", 25000, 0.18, 15e-6, Laminate(6000, 8000, 3500, 0.3, 60e-6)),
        Material("copper", 120000, 0.3, 17e-6),
        Material("aluminium", 70300, 0.33, 23.8e-6),
        Material("SnPb", 26000, 0.36, 24.5e-6),
        Material("SAC", 50000, 0.36, 20e-6),
        Material("termination", 100000, 0.3, 17e-6),
        Material("X7R", 110000, 0.3, 11.5e-6),
        Material("C0G", 120000, 0.3, 9e-6),
        Material("Y5V", 95000, 0.3, 11.5e-6),
        Material("alumina", 300000, 0.3, 6e-6),
        Material("mask", 3750, 0.3, 43e-6),
    )
}

# Dielectrics with no constants of their own, and the entry of like ceramic that lends them.
BORROWS_FROM = {"X5R": "X7R", "X6S": "X7R", "X7S": "X7R", "X8R": "X7R", "U2J": "C0G", "Z5U": "Y5V"}
MATERIALS |= {name: replace(MATERIALS[lender], name=name) for name, lender in BORROWS_FROM.items()}
DIELECTRICS = ("X7R", "C0G", "Y5V", *BORROWS_FROM)

MELTING_POINTS = {"SAC": 217.0, "SnPb": 183.0}

_ALIASES = {
    "cu": "copper",
    "al": "aluminium",
    "aluminum": "aluminium",
    "pbsn": "SnPb",
    "sn63pb37": "SnPb",
    "snagcu": "SAC",
    "sac305": "SAC",
    "cog": "C0G",
    "np0": "C0G",
    "npo": "C0G",
    "al2o3": "alumina",
}


def _squeeze(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).casefold()


@lru_cache(maxsize=1024)
def material_name(name: str, own: tuple[str, ...] = ()) -> str:
    """Return the spelling that the catalogue, or failing it `own`, uses for a name."""
    known = {_squeeze(entry): entry for entry in (*reversed(own), *MATERIALS)} | _ALIASES
    return known.get(_squeeze(name), name.strip())
