"""Read the creeping joint of a case: its law, its stiffness and its shear for each kelvin."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from chipcal.analytic import area_array, blattau_hillman
from chipcal.analytic.chip_loop.joint import ChipJoint
from chipcal.analytic.hysteresis import CreepJoint
from chipcal.analytic.ranges import outside
from chipcal.fatigue.calibrated import FORM, INSTEAD, calibrated_joint, loop_ranges
from chipcal.fatigue.creep_laws import case_law_name, check_alloy, creep_law, is_anand
from chipcal.fatigue.life import shares
from chipcal.fatigue.results import StiffnessSource
from chipcal.fatigue.validity import check_expansion, require_mismatch
from chipcal.fem.models.chip.inputs import fe_inputs
from chipcal.inputs.case import Case
from chipcal.inputs.ignored import check_keys
from chipcal.notices import collecting, notify, repeat
from chipcal.solving import Solving
from chipcal.specimen import MATERIALS, InputError, SolveError, Specimen
from chipcal.specimen.area_array import AreaArray
from chipcal.specimen.creep import CREEP_LAWS, CreepLaw
from chipcal.specimen.errors import refuse, require_choice, require_within, suggest

# Pads of area arrays are commonly from half to three quarters of the pitch across.
_DIAMETER_PER_PITCH = 0.7
_PROBE_MISMATCH, _PROBE_KELVIN = 1e-5, 100.0


class Assembly(NamedTuple):
    """A joint, and for the result its law's name and where its stiffness came from."""

    joint: CreepJoint | ChipJoint
    creep: str
    source: StiffnessSource


def read_assembly(case: Case, dim: int | None = None, solving: Solving | None = None) -> Assembly:
    """Return the case's joint. With `dim`, a chip's stiffness comes from finite elements."""
    given, specimen = case.table("loop"), case.specimen
    creep, law = _creep_law(case)
    stiffness, shear = given.get("stiffness"), given.get("shear_per_kelvin")
    if dim and stiffness is not None:
        raise refuse("loop.stiffness", "is set, so there is nothing for --fe to find. Drop one.")
    if dim and case.table("array"):
        raise refuse("array", "--fe solves chips only. Set loop.stiffness from your own model.")
    if stiffness is not None:
        require_within("loop.stiffness", stiffness, 1, 1e6, "MPa")
    if shear is not None:
        hint = 'It is DNP x CTE mismatch / joint height; write it like 2.5e-4 or "250 ppm/K".'
        require_within("loop.shear_per_kelvin", abs(shear), 1e-8, 0.02, "per K", hint)

    if _is_calibrated(case, by_fe=bool(dim)):
        springs = shares(blattau_hillman.compliances(specimen))
        check_expansion(specimen.chip.material, specimen.board.material)
        if creep not in CREEP_LAWS:
            notify("law-not-fitted", "loop.creep")
        fitted: StiffnessSource = {"stiffness_source": "calibrated", "compliance_shares": springs}
        return Assembly(calibrated_joint(specimen, law), creep, fitted)
    array = read_array(case) if case.table("array") and None in (stiffness, shear) else None
    if array and "array.joint_diameter" not in case.values and stiffness is None:
        notify("joint-diameter-assumed", "array.joint_diameter", diameter=array.joint_diameter)
    if shear is None:
        part = array.material if array else specimen.chip.material
        require_mismatch(part, specimen.board.cte)
        check_expansion(part, specimen.board.material)
        slip = blattau_hillman.free_slip(specimen)
        shear = array.shear_per_kelvin if array else slip / specimen.joint.standoff
    if stiffness is None and not array:
        notify("clech-for-chip", "chip")
    source: StiffnessSource = {"stiffness_source": "given"}
    if dim:
        stiffness, source = _solved_stiffness(specimen, dim, solving or Solving())
    elif stiffness is None:
        springs = area_array.compliances(array) if array else blattau_hillman.compliances(specimen)
        area = array.joint_area if array else blattau_hillman.solder_area(specimen)
        stiffness = specimen.joint.standoff / (area * sum(springs.values()))
        source = {"stiffness_source": "springs", "compliance_shares": shares(springs)}
    return Assembly(CreepJoint(law, stiffness, shear), creep, source)


def _is_calibrated(case: Case, by_fe: bool) -> bool:
    """A chip takes the calibrated loop, unless its joint is given in Clech's own terms."""
    given = case.table("loop")
    own = ["an [array]"] * bool(case.table("array")) + ["--fe"] * by_fe
    own += [f"loop.{key}" for key in ("stiffness", "shear_per_kelvin") if key in given]
    model = given.get("model", "clech" if own else "calibrated")
    require_choice("loop.model", model, ("calibrated", "clech"))
    if model == "calibrated" and own:
        raise refuse(
            "loop.model", f"calibrated finds a chip's joint itself, and cannot take {own[0]}."
        )
    return bool(model == "calibrated")


def checked_assembly(case: Case, dim: int | None, solving: Solving) -> Assembly:
    """Return the case's joint, with notices of keys that it ignores and ranges that it leaves."""

    @collecting()
    def joint(case: Case) -> object:
        found = read_assembly(Case({**case.values, "loop.model": "clech"}) if dim else case).joint
        if isinstance(found, ChipJoint):
            cells = [each.tolist() for each in found.cells]
            return found.law.rate, found.law.damage_constant, found.law.modulus, cells
        stiffness = fe_inputs(mismatch_probe(case.specimen), dim) if dim else found.stiffness
        return found.law.rate, found.law.damage_constant, found.shear_per_kelvin, stiffness

    assembly, name = read_assembly(case, dim, solving), "Clech's model"
    if isinstance(assembly.joint, ChipJoint):
        name = f"the {FORM}"
        repeat(outside(FORM, loop_ranges(), case.specimen, INSTEAD))
    check_keys([case], {name: joint}, exempt=["cycle.", "loop.model"])
    return assembly


def read_array(case: Case) -> AreaArray:
    """Return the part in a case's [array] table, on the case's joints and board."""
    for key in ("array.dnp", "array.pitch", "array.thickness", "joint.standoff"):
        if key not in case.values:
            raise refuse(key, "is missing. An area array needs it, in mm.")
    table, specimen = case.table("array"), case.specimen
    material = table.get("material", "alumina")
    try:
        # The specimen's builder is what knows the catalogue and the case's own materials.
        named = case.changed({"chip.material": material})
    except InputError:
        own = (key.rpartition(".")[0] for key in case.table("materials"))
        hint = f"{suggest(material, [*MATERIALS, *own])} Or define [materials.NAME]."
        raise refuse("array.material", f"{material!r} is not known. {hint}") from None
    return AreaArray(
        table["dnp"],
        table["pitch"],
        table["thickness"],
        table.get("joint_diameter", _DIAMETER_PER_PITCH * table["pitch"]),
        specimen.joint.standoff,
        named.specimen.chip.material,
        specimen.joint.solder,
        specimen.board,
    )


def _creep_law(case: Case) -> tuple[str, CreepLaw]:
    name, solder = case_law_name(case), case.specimen.joint.solder.name
    if is_anand(name):
        raise refuse("loop.creep", f"a loop has no form for Anand's law. Use life --creep {name}.")
    law = creep_law(case, name)
    if not case.values.keys() & {"joint.solder", "loop.creep"}:
        notify("solder-assumed", "joint.solder", solder=solder, law=name)
    elif "joint.solder" in case.values or "loop.stiffness" not in case.values:
        check_alloy(case, name, law)
    return name, law


def _solved_stiffness(
    specimen: Specimen, dim: int, solving: Solving
) -> tuple[float, StiffnessSource]:
    """Mean shear stress under the chip for a unit of free shear strain."""
    from chipcal.fem.chip import solve_chip

    result = solving.solve(partial(solve_chip, mismatch_probe(specimen), dim))
    free_shear = _PROBE_MISMATCH * _PROBE_KELVIN * specimen.chip.length / 2
    stiffness = result["shear_stress"] * specimen.joint.standoff / free_shear
    if not stiffness > 0:
        raise SolveError("the solder under this chip is not sheared outwards. Set loop.stiffness.")
    if not result["converged"]:
        notify("stiffness-not-converged", "fe", error=result["shear_stress_error"])
    return stiffness, {"stiffness_source": "fe", "stiffness_error": result["shear_stress_error"]}


def mismatch_probe(specimen: Specimen) -> Specimen:
    """Return a heated copy in which all below the joint expands alike, and all above not at all.

    Its stresses come from the mismatch of chip and board alone, so they measure a stiffness.
    """

    def expanding(part: Any, share: float, *names: str) -> Any:
        cte = share * _PROBE_MISMATCH
        return replace(part, **{name: replace(getattr(part, name), cte=cte) for name in names})

    return replace(
        specimen.loaded("delta_t", _PROBE_KELVIN),
        chip=expanding(specimen.chip, 0, "material", "termination_material"),
        joint=expanding(specimen.joint, 0.5, "solder"),
        pad=expanding(specimen.pad, 1, "material"),
        board=expanding(specimen.board, 1, "material", "plane_material"),
    )
