"""The keys of a case that a chip's life does not depend on."""

from dataclasses import replace

from chipcal.fatigue.creep_laws import creep_law
from chipcal.fatigue.lives import joint_response
from chipcal.fatigue.solder_laws import solder_law
from chipcal.fem.models.chip.inputs import fe_inputs
from chipcal.inputs.case import Case
from chipcal.inputs.ignored import Reader, check_keys
from chipcal.specimen import Specimen

# Reading the cycle gives its own notices.
OF_THE_CYCLE = ("cycle.", "load.delta_t")


def check_life_keys(case: Case, dim: int | None, creep: str | None = None) -> None:
    """Say which keys the closed form ignores, and FE too if it runs in `dim` dimensions."""
    # Beside FE these tables are expected, and need no word.
    tables = ("creep",) if creep else ("plasticity", "strain_life") if dim else ()
    readers: dict[str, Reader] = {
        "the Blattau-Hillman model": lambda case: (
            joint_response(case.specimen, 100.0),
            [case.table(name) for name in tables],
        )
    }
    if dim and creep:
        readers[f"{dim}D creep FE"] = lambda case: creep_inputs(case, creep, dim)
    elif dim:
        readers[f"{dim}D FE"] = lambda case: (
            fe_inputs(_with_isotropic_solder(case.specimen), dim),
            solder_law(case),
            case.table("strain_life"),
        )
    check_keys([case], readers, OF_THE_CYCLE)


def creep_inputs(case: Case, name: str, dim: int) -> object:
    """Return what creep FE takes from a case besides its cycle. The modulus is the law's."""
    inputs = fe_inputs(_with_isotropic_solder(case.specimen), dim)
    del inputs["joint"]["solder"]["modulus"]
    return inputs, creep_law(case, name)


def _with_isotropic_solder(specimen: Specimen) -> Specimen:
    """Solder that yields or creeps has a law of its own, which is isotropic."""
    solder = replace(specimen.joint.solder, laminate=None)
    return replace(specimen, joint=replace(specimen.joint, solder=solder)).loaded("delta_t", 100.0)
