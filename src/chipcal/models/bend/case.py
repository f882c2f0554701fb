"""A case as the FE model of a bend test takes it."""

import math
from dataclasses import replace
from typing import NamedTuple

from chipcal.fatigue.creep_laws import case_law_name, check_alloy, creep_law, law_name
from chipcal.fatigue.validity import check_expansion
from chipcal.fem.models.chip.bending.path import Bending
from chipcal.fem.models.chip.inputs import fe_inputs
from chipcal.fem.models.chip.problem import require_dimensions
from chipcal.inputs.case import Case
from chipcal.notices import Notice, collecting, notify
from chipcal.specimen import Specimen
from chipcal.specimen.bending import BendTest, Reflow
from chipcal.specimen.ceramics import bulk_modulus
from chipcal.specimen.creep import CreepLaw
from chipcal.specimen.errors import refuse
from chipcal.specimen.materials import MELTING_POINTS

# Boxes two flaws long must fit in the quarter of the body that is modelled.
_DEEPEST_FLAW = 0.4
# In 1/s. A joint at rest soon creeps more slowly than this.
_RESTING_RATE = 1e-7


class NamedBending(NamedTuple):
    """The model of a case, the name of its law, and its notices from before it is solved."""

    bending: Bending
    law: str
    notices: list[Notice]


def case_bending(
    case: Case,
    creep: str | None = None,
    reflow: bool = True,
    dim: int = 3,
    plane_strain: bool = False,
) -> NamedBending:
    """Return the model of a case, under the load that it has. `creep` overrides `bend.creep`."""
    require_dimensions(dim, plane_strain)
    name = case_law_name(case, "bend.creep") if creep is None else law_name(creep)
    # Without what FE does not read, a solved bend is found again in the cache.
    law = replace(creep_law(case, name), damage_constant=None, strain_constant=None)
    test = _test(case, law, reflow)
    specimen = case.specimen
    with collecting() as notices:
        check_alloy(case, name, law)
        if test.reflow:
            check_expansion(specimen.chip.material, specimen.board.material, specimen.joint.solder)
        if test.reflow and test.reflow.rest and law.rates and law.rates[0] > _RESTING_RATE:
            notify("rest-too-slow", "creep", law=name, rate=law.rates[0])
        if dim == 2:
            notify("strip-for-trends", "dim")
    return NamedBending(Bending(specimen, law, test, dim, plane_strain), name, notices)


def bent_to(bending: Bending, strain: float) -> Bending:
    """Return the model of a bend that ends at this strain, on the same spans."""
    return replace(bending, specimen=bending.specimen.loaded("strain", strain))


def bend_inputs(bending: Bending) -> object:
    """Return what the model takes from its case besides the load's size, to find ignored keys."""
    specimen = bending.specimen
    solder = replace(specimen.joint.solder, laminate=None)
    specimen = replace(specimen, joint=replace(specimen.joint, solder=solder))
    load = ("delta_t", 100.0) if bending.test.reflow else ("strain", 1e-3)
    inputs = fe_inputs(specimen.loaded(*load), bending.dim)
    del inputs["joint"]["solder"]["modulus"]
    return inputs, bending.law, bending.test, specimen.strain_per_unit("deflection")


def _test(case: Case, law: CreepLaw, reflow: bool) -> BendTest:
    table = {key: value for key, value in case.table("bend").items() if key != "creep"}
    deepest = _deepest_flaw(case.specimen)
    usual = {
        "flaw": min(BendTest.flaw, deepest),
        "weibull_modulus": bulk_modulus(case.specimen.chip.material.name),
    }
    test = BendTest(_reflow(case, law) if reflow else None, **usual | table)
    if test.flaw > deepest:
        raise refuse("bend.flaw", f"must be at most {deepest:g} mm to fit in this chip.")
    if test.temperature >= MELTING_POINTS.get(law.solder, math.inf):
        raise refuse("bend.temperature", f"{test.temperature:g} C melts {law.solder}.")
    return test


def _reflow(case: Case, law: CreepLaw) -> Reflow:
    table, melts = case.table("reflow"), MELTING_POINTS.get(law.solder)
    if melts is None and "solidus" not in table:
        raise refuse("reflow.solidus", f"is not known for {law.solder}. Set it.")
    reflow = Reflow(table.pop("solidus", melts), **table)
    # An alloy's family spans a few kelvin.
    if melts and reflow.solidus > melts + 10:
        raise refuse(
            "reflow.solidus",
            f"is where the joint freezes, {melts:g} C for {law.solder}, not the oven's peak.",
        )
    return reflow


def _deepest_flaw(specimen: Specimen) -> float:
    chip = specimen.chip
    return _DEEPEST_FLAW * min(chip.length / 2, chip.width / 2, chip.thickness)
