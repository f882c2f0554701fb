"""The keys of a case that a chip's life does not depend on."""

from dataclasses import replace

from chipcal.fatigue.lives import joint_response
from chipcal.fatigue.solder_laws import solder_law
from chipcal.fem.models.chip.inputs import fe_inputs
from chipcal.inputs.case import Case
from chipcal.inputs.ignored import Reader, case_warnings
from chipcal.specimen import Specimen


def life_key_warnings(case: Case, dim: int | None) -> list[str]:
    """Say which keys the closed form ignores, and FE too if it runs in `dim` dimensions."""

    def closed_form(case: Case) -> object:
        # Beside FE these tables are expected, and need no word.
        for_fe = (case.table("plasticity"), case.table("strain_life")) if dim else None
        return joint_response(case.specimen, 100.0), for_fe

    readers: dict[str, Reader] = {"the Blattau-Hillman model": closed_form}
    if dim:
        readers[f"{dim}D FE"] = lambda case: (
            fe_inputs(_with_isotropic_solder(case.specimen).loaded("delta_t", 100.0), dim),
            solder_law(case),
            case.table("strain_life"),
        )
    # Reading the cycle gives its own warnings.
    return case_warnings([case], readers, exempt=("cycle.", "load.delta_t"))


def _with_isotropic_solder(specimen: Specimen) -> Specimen:
    """Solder that yields has a law of its own, which is isotropic."""
    solder = replace(specimen.joint.solder, laminate=None)
    return replace(specimen, joint=replace(specimen.joint, solder=solder))
