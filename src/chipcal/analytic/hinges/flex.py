"""The calibrated model of a bend: the chip's force, and the peak of stress on each face."""

import numpy as np

from chipcal.analytic.hinges.constants import Constants, Terms
from chipcal.analytic.hinges.inputs import Inputs, groups
from chipcal.analytic.hinges.joint import Loads, grip, joint_loads
from chipcal.analytic.springs import Number
from chipcal.specimen import Specimen

PEAKS = ("edge", "corner", "end", "top")
# The end face's peak lies at its foot or further up, and passes smoothly from one to the other.
_SHARPNESS = 8


def flex_response(x: Inputs, c: Terms) -> dict[str, Number]:
    """Return `force` in N and each of `PEAKS` in MPa, for a unit surface strain."""
    inner, further = grip(x, c)
    turn = 2 * (x.start + c["turning_arm"] * x.footprint) / x.board_thickness
    force, moment, fillet = joint_loads(x, c, Loads(inner, turn, further))
    axial = force / (x.width * x.thickness)
    bending = 6 * (force * x.axis - moment) / (x.width * x.thickness**2)
    area = x.width * x.footprint
    mean, pull, peel = force / area, fillet / area, moment / (area * x.footprint)
    shear = (force - fillet) / (x.width * x.joint)

    notch = c["edge_pull"] * shear - c["edge_peel"] * peel
    principal = notch / 2 + np.hypot(notch / 2, c["edge_shear"] * mean)
    foot = c["end_peel"] * peel + c["end_shear"] * shear + c["end_fillet"] * pull
    face = c["face_peel"] * peel + c["face_pull"] * pull - c["face_relief"] * shear
    return {
        "force": force,
        "edge": c["edge_axial"] * axial + c["edge_bending"] * bending + principal,
        "corner": c["corner_peel"] * peel + c["corner_shear"] * shear + c["corner_fillet"] * pull,
        "end": sum(np.maximum(each, 0) ** _SHARPNESS for each in (foot, face)) ** (1 / _SHARPNESS),
        "top": c["top"] * (axial - bending) + c["top_shear"] * mean,
    }


def flex_model(specimen: Specimen, constants: Constants) -> dict[str, float]:
    """Return `force` in N, and `stress` in MPa, which predicts the FE `max_stress`."""
    x = Inputs.of(specimen)
    found = flex_response(x, constants.terms(groups(x)))
    stress = max(found[name] for name in PEAKS)
    return {
        "force": float(found["force"] * specimen.strain),
        "stress": float(stress * specimen.strain),
    }
