"""Solder that yields or creeps, as the materials of a deck."""

import math
from dataclasses import astuple

import numpy as np

from chipcal.fem.export.deck import numbers
from chipcal.meshes.layout import SOLDER
from chipcal.specimen import Material
from chipcal.specimen.creep import Anand, CreepLaw, DoublePower, Garofalo, Norton
from chipcal.specimen.curves import Curve, value_at
from chipcal.specimen.errors import refuse
from chipcal.specimen.units import ZERO_CELSIUS

# A solver joins the rows of a table by straight lines. Their factors differ by this much at most.
_ROW_TO_ROW = 0.1


def solder_lines(moduli: Curve, poisson: float, cte: float, flow: list[str]) -> list[str]:
    """Return a material for each region of solder, with the lines of its law of `flow`."""
    elastic = [numbers([modulus, poisson, at]) for at, modulus in moduli]
    body = ["*ELASTIC", *elastic, "*EXPANSION", numbers([cte]), *flow]
    return [line for region in SOLDER for line in (f"*MATERIAL, NAME={region.upper()}", *body)]


def creep_lines(law: CreepLaw, own: Material, low: float, high: float) -> list[str]:
    """Return the solder's materials, for temperatures from `low` to `high`."""
    lines = []
    if isinstance(form := law.rate, Norton):
        # CalculiX takes creep at the temperatures of the elastic table.
        temperatures = _table_temperatures(form, law, low, high)
        factors = form.factor * np.exp(-form.activation / (np.array(temperatures) + ZERO_CELSIUS))
        rows = zip(factors, temperatures, strict=True)
        creep = ["*CREEP", *(numbers([a, form.exponent, 0, at]) for a, at in rows)]
    else:
        temperatures, (name, (first, *others)) = [at for at, _ in law.modulus], _abaqus_law(law)
        # CalculiX would take any law for Norton's, with only a warning. At a parameter it stops.
        lines += ["*PARAMETER", f"first = {float(first)!r}"]
        creep = [f"*CREEP, LAW={name}", f"<first>, {numbers(others[:7])}"]
        creep += [numbers(others[7:])] if others[7:] else []
    moduli = tuple((at, value_at(law.modulus, at)) for at in temperatures)
    lines += solder_lines(moduli, own.poisson, own.cte, creep)
    return [*lines, f"*PHYSICAL CONSTANTS, ABSOLUTE ZERO={-ZERO_CELSIUS}"]


def _abaqus_law(law: CreepLaw) -> tuple[str, tuple[float, ...]]:
    """Its name and constants there, where the gas constant and the reference stress are 1."""
    match form := law.rate:
        case Garofalo():
            return "HYPERB", (*astuple(form), 1)
        case DoublePower(low=a, high=b):
            terms = a.factor, a.activation, a.exponent, b.factor, b.activation, b.exponent
            return "DOUBLE POWER", (*terms, 1)
        case Anand():
            return "ANAND", astuple(form)
    raise refuse(
        "creep",
        "neither CalculiX nor Abaqus has this law, whose rate depends on the modulus. CalculiX has "
        "norton; Abaqus has every other law but Darveaux's and Wong's.",
    )


def _table_temperatures(form: Norton, law: CreepLaw, low: float, high: float) -> list[float]:
    cold, hot = (1 / (at + ZERO_CELSIUS) for at in (low, high))
    count = 2 + math.ceil(form.activation * (cold - hot) / _ROW_TO_ROW)
    even = 1 / np.linspace(cold, hot, count) - ZERO_CELSIUS
    return sorted({round(float(at), 6) for at in (*even, *(at for at, _ in law.modulus))})
