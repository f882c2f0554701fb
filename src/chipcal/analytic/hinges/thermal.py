"""The calibrated model of a change of temperature: the same joint, loaded by the mismatches."""

from chipcal.analytic.hinges.constants import Constants, Terms
from chipcal.analytic.hinges.inputs import Inputs, groups
from chipcal.analytic.hinges.joint import Loads, grip, joint_loads
from chipcal.analytic.springs import Number
from chipcal.specimen import Specimen
from chipcal.specimen.errors import refuse


def thermal_response(x: Inputs, c: Terms) -> dict[str, Number]:
    """Return `force` in N and the solder's `shear_stress` in MPa, for one kelvin."""
    s, (inner, further) = x.footprint, grip(x, c)
    mismatch = x.board_cte - x.chip_cte
    solder, pad, through = (cte - x.board_cte for cte in (x.solder_cte, x.pad_cte, x.through_cte))
    # The joint and the board under it curl like a bimetal, the more the thinner the board.
    curl = s / (s + x.board_thickness)
    local = c["solder_stretch"] * solder + c["through_push"] * through + c["pad_push"] * pad
    gaps = Loads(
        c["opening"] * mismatch * inner + local * s,
        c["fillet_lift"] * (mismatch + solder)
        - (c["mismatch_curl"] * mismatch + c["solder_curl"] * solder) * curl
        - c["through_turn"] * through,
        mismatch * further - c["fillet_push"] * solder * x.toe + c["pad_grow"] * pad * s,
    )
    force, moment, fillet = joint_loads(x, c, gaps)
    carried = c["shear"] * (force - fillet) / x.joint - c["twist"] * moment / s**2
    own = c["local"] * mismatch * x.dragged - c["local_relief"] * solder * x.solder
    return {"force": force, "shear_stress": carried / x.joint_width + own}


def thermal_model(specimen: Specimen, constants: Constants) -> dict[str, float]:
    """Return `force` in N and `shear_stress` in MPa, positive when the chip is in tension."""
    load = specimen.require_load()
    if load.kind != "delta_t":
        raise refuse(f"load.{load.kind}", "this needs a change of temperature. Set load.delta_t.")
    x = Inputs.of(specimen)
    per_kelvin = thermal_response(x, constants.terms(groups(x)))
    return {name: float(value * load.value) for name, value in per_kelvin.items()}
