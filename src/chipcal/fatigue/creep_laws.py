"""A creep law by name: built in, or with the constants in the case's [creep] table."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from chipcal.fatigue.solder_laws import read_curve
from chipcal.inputs.case import Case
from chipcal.notices import notify
from chipcal.specimen.creep import (
    ANAND_LAWS,
    CREEP_LAWS,
    DEFAULT_LAWS,
    Anand,
    CreepLaw,
    Garofalo,
    Norton,
)
from chipcal.specimen.errors import refuse, require_choice, require_within

BUILT_IN = CREEP_LAWS | ANAND_LAWS
FORMS: dict[str, type[Norton | Garofalo | Anand]] = {
    "norton": Norton,
    "garofalo": Garofalo,
    "anand": Anand,
}
_ALIASES = {"anand-sac305": "anand-sac"}
_LIMITS = {
    "factor": (1e-100, 1e40, "1/s"),
    "exponent": (1, 30, ""),
    "multiplier": (1e-5, 100, ""),
    "resistance": (0.1, 5000, "MPa"),
    "sensitivity": (0.02, 1, ""),
    "hardening": (0, 1e7, "MPa"),
    "saturation": (0.1, 5000, "MPa"),
    "saturation_exponent": (0, 0.5, ""),
    "hardening_exponent": (1, 10, ""),
}
_ACTIVATION = 'It is Q/R in kelvin, or 0; write others like "0.56 eV" or "54 kJ/mol".'


def law_name(written: str, key: str = "creep") -> str:
    """Return a law's own name, or refuse it by the option or key that gave it."""
    name = str(written).strip().lower()
    name = _ALIASES.get(name, name)
    require_choice(key, name, [*BUILT_IN, *FORMS])
    return name


def is_anand(name: str) -> bool:
    return name == "anand" or name in ANAND_LAWS


def case_law_name(case: Case, key: str = "loop.creep") -> str:
    """Return the name under a key, or else that of the solder's usual law."""
    solder = case.specimen.joint.solder.name
    name = case.values.get(key, DEFAULT_LAWS.get(solder))
    if name is None:
        raise refuse(key, f"{solder} has no default. Choose from {', '.join(CREEP_LAWS)}.")
    return law_name(name, key)


def creep_law(case: Case, name: str) -> CreepLaw:
    """Return the law. The table's modulus, rates and life constants replace a built-in law's."""
    table, solder = case.table("creep"), case.specimen.joint.solder
    law = BUILT_IN.get(name) or CreepLaw(_form(name, table), solder.name, ((0.0, solder.modulus),))
    if "modulus" in table:
        for modulus in table["modulus"]:
            require_within("creep.modulus", modulus, 500, 1.2e6, "MPa")
        curve = read_curve("creep.modulus", table["modulus"], table.get("temperatures"))
        law = replace(law, modulus=curve)
    if (rates := table.get("rates")) is not None:
        if len(rates) != 2 or not 0 <= rates[0] < rates[1]:
            raise refuse("creep.rates", "needs the slowest and the fastest, as in [1e-8, 1e-3].")
        law = replace(law, rates=rates)
    for key, field in (("energy_constant", "damage_constant"), ("strain_constant",) * 2):
        if key in table:
            require_within(f"creep.{key}", table[key], 1e-6, 100)
            law = replace(law, **{field: table[key]})
    return law


def check_alloy(case: Case, name: str, law: CreepLaw) -> None:
    """Say so if the law is for another solder than the case's."""
    solder = case.specimen.joint.solder.name
    if solder in DEFAULT_LAWS and solder != law.solder:
        notify("other-alloy", "joint.solder", solder=solder, law=name, alloy=law.solder)


def _form(name: str, table: Mapping[str, Any]) -> Norton | Garofalo | Anand:
    names = [field.name for field in fields(FORMS[name])]
    if missing := [each for each in names if each not in table]:
        raise refuse(
            f"creep.{missing[0]}",
            f"is missing. {name} takes {', '.join(names)} from [creep]. "
            f"Built in are {', '.join(BUILT_IN)}.",
        )
    for each in names:
        if each in _LIMITS:
            require_within(f"creep.{each}", table[each], *_LIMITS[each])
    if table["activation"]:
        require_within("creep.activation", table["activation"], 500, 35_000, "K", _ACTIVATION)
    return FORMS[name](*(table[each] for each in names))
