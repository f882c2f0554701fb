"""An assembly under a cycle, in a test or in the field, and the loop that it settles into."""

import os
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from chipcal.analytic.blattau_hillman import syed_life
from chipcal.analytic.chip_loop.joint import ChipJoint, ChipLoop
from chipcal.analytic.hysteresis import CreepJoint, Loop
from chipcal.analytic.ranges import outside
from chipcal.fatigue.calibrated import FORM, INSTEAD, LITTLE_CREEP, calibrated_joint, loop_ranges
from chipcal.fatigue.cycle import describe_cycle, read_cycle, require_solid
from chipcal.fatigue.exposure import Exposures
from chipcal.fatigue.joint import Assembly, read_assembly
from chipcal.fatigue.results import SettledLoop
from chipcal.inputs.case import Case, CaseSource, read_case
from chipcal.inputs.results import FileRead
from chipcal.notices import notify, repeat
from chipcal.specimen.cycles import Cycle
from chipcal.specimen.errors import naming

# Beyond this many cycles, settling takes a noticeable part of a joint's life.
SLOW_TO_SETTLE = 100
# Where creep takes up less than this share of the free shear, the joint is all but elastic.
NEARLY_ELASTIC = 0.1


class Condition(NamedTuple):
    assembly: Assembly
    cycle: Cycle
    loop: Loop
    files: list[FileRead]


def read_condition(case: Case, assemble: Callable[[Case], Assembly]) -> Condition:
    cycle, files = read_cycle(case)
    assembly = assemble(case)
    if isinstance(assembly.joint, ChipJoint):
        repeat(outside(FORM, loop_ranges(), cycle, INSTEAD))
    return Condition(assembly, cycle, settle(assembly.joint, cycle), files)


def settle(joint: CreepJoint | ChipJoint, cycle: Cycle) -> Loop:
    """Return the joint's loop under a cycle, with a notice where it cannot be trusted."""
    require_solid(cycle, joint.law.solder)
    loop = joint.loop(cycle)
    if isinstance(loop, ChipLoop):
        if not loop.settled:
            notify("loop-not-settled", "cycle", change=loop.change)
        if loop.energy < LITTLE_CREEP:
            notify("little-creep", "cycle", limit=LITTLE_CREEP)
        return loop
    if not loop.settled:
        notify("loop-open", "cycle", gap=loop.history.gap)
    elif loop.settling_cycles > SLOW_TO_SETTLE:
        notify("slow-to-settle", "cycle", cycles=loop.settling_cycles)
    crept = loop.history.strain_range / abs(joint.shear_per_kelvin * cycle.swing)
    if crept < NEARLY_ELASTIC:
        notify("nearly-elastic", "loop.stiffness", percent=100 * crept)
    return loop


def loop_estimate(
    exposures: Exposures, form: str | None, case: Case, **factors: float
) -> dict[str, Any]:
    """Return the `energy` and any `life` by this `form` of the loop, or else by the case's own.

    `factors` are constants of the calibrated loop, or in Clech's `form` multiply his two numbers.
    """
    cycle = exposures.read(case).require_cycle("a loop")
    assembly = read_assembly(Case({**case.values, "loop.model": form}) if form else case)
    joint, found = assembly.joint, dict[str, Any]()
    if isinstance(joint, CreepJoint):
        scaled = {name: by * getattr(joint, name) for name, by in factors.items() if form}
        joint, found["form"] = replace(joint, **scaled), "clech"
    elif factors:
        joint = calibrated_joint(case.specimen, joint.law, **factors)
    found["energy"] = settle(joint, cycle).energy
    if constant := joint.law.damage_constant:
        found["life"] = syed_life(found["energy"], constant)
    return found | {"law": assembly.creep}


def field_condition(
    source: CaseSource, tested: Case, assembly: Assembly, assemble: Callable[[Case], Assembly]
) -> Condition:
    case = read_case(source)
    own = {
        key
        for key, value in case.values.items()
        if not key.startswith(("cycle.", "load.")) and tested.values.get(key) != value
    }
    # A field case that says nothing new about the assembly is the tested assembly.
    with naming(source if isinstance(source, str | os.PathLike) else "field"):
        if own:
            return read_condition(case, assemble)
        kept = {key: value for key, value in tested.values.items() if not key.startswith("cycle.")}
        condition = read_condition(Case(kept).changed(case.values), lambda _: assembly)
    if case.table("load") not in ({}, tested.table("load")):
        notify("load-unused", "load")
    return condition


def describe_loop(condition: Condition) -> SettledLoop:
    (joint, creep, source), cycle, loop, _ = condition
    constant = joint.law.damage_constant
    described: SettledLoop = {
        "model": "calibrated" if isinstance(joint, ChipJoint) else "clech",
        "creep": creep,
        "shear_per_kelvin": joint.shear_per_kelvin,
        "stiffness": joint.stiffness,
        **source,
        "cycle": describe_cycle(cycle),
        "energy": loop.energy,
        "energy_per_hour": 60 * loop.energy / cycle.period,
        "stress_min": float(loop.history.stress.min()),
        "stress_max": float(loop.history.stress.max()),
        "strain_range": loop.history.strain_range,
        "settled": loop.settled,
        "settling_cycles": loop.settling_cycles,
        "indicative_mean_life": syed_life(loop.energy, constant) if constant else None,
    }
    if isinstance(loop, ChipLoop):
        described["energy_shares"] = loop.shares
    if cycle.counted:
        described["log_energy"] = loop.energy * cycle.repeats
    return described
