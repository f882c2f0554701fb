"""The plasticity of a case's solder: built in, or from its [plasticity] table."""

from dataclasses import replace
from typing import Any

from chipcal.fem.models.chip.inputs import fe_inputs
from chipcal.inputs.case import Case
from chipcal.specimen.curves import Curve
from chipcal.specimen.errors import refuse
from chipcal.specimen.plasticity import PLASTIC_LAWS, Plasticity


def solder_law(case: Case) -> Plasticity:
    """Return the law. Elastic constants that the case sets replace the law's own."""
    solder, table = case.specimen.joint.solder, case.table("plasticity")
    temperatures = table.pop("temperatures", None)
    changes: dict[str, Any] = {
        name: ((0.0, solder.modulus),) if name == "modulus" else getattr(solder, name)
        for name in ("modulus", "poisson", "cte")
        if f"materials.{solder.name}.{name}" in case.values
    }
    changes |= {
        name: read_curve(f"plasticity.{name}", values, temperatures)
        for name, values in table.items()
    }
    built_in = PLASTIC_LAWS.get(solder.name)
    if built_in and "yield_stress" not in table:
        return replace(built_in, **changes)
    if "yield_stress" not in table:
        raise refuse("plasticity.yield_stress", f"is needed: {solder.name} has no built-in law.")
    # A user's own curve does not inherit the built-in hardening.
    elastic = built_in or solder
    modulus = built_in.modulus if built_in else ((0.0, solder.modulus),)
    kept: dict[str, Any] = {"modulus": modulus, "poisson": elastic.poisson, "cte": elastic.cte}
    return Plasticity(**kept | changes)


def inelastic_inputs(case: Case, dim: int) -> dict[str, Any]:
    """Return what FE takes from a heated case whose solder has an isotropic law of its own."""
    joint = replace(case.specimen.joint, solder=replace(case.specimen.joint.solder, laminate=None))
    return fe_inputs(replace(case.specimen, joint=joint).loaded("delta_t", 100.0), dim)


def read_curve(
    key: str, values: tuple[float, ...], temperatures: tuple[float, ...] | None
) -> Curve:
    """Return a property from one value, or one for each of its table's `temperatures`."""
    listed = f"{key.partition('.')[0]}.temperatures"
    if len(values) == 1:
        return ((0.0, values[0]),)
    if not values or not temperatures or len(values) != len(temperatures):
        raise refuse(key, f"needs one value, or one for each of {listed}.")
    if list(temperatures) != sorted(set(temperatures)):
        raise refuse(listed, "must rise from one to the next.")
    return tuple(zip(temperatures, values, strict=True))
