"""What the calibrated models take from a specimen, and the groups that their terms vary with."""

from dataclasses import dataclass

from chipcal.analytic.springs import Number, surface_moduli
from chipcal.specimen import Specimen
from chipcal.specimen.parts import FILLET_HEIGHTS

# A pad that ends under the chip counts as having this much toe, in joint lengths.
_LEAST_TOE = 0.1
# A lower fillet counts as a starved one, below which the powers of its height run away.
_LOWEST = FILLET_HEIGHTS["starved"]
# In mm. Bare copper helps only near the solder: so far to both sides, and so far inwards.
_RIM_DECAY, _HEEL_DECAY = 0.4, 0.2


@dataclass(frozen=True)
class Inputs:
    """Lengths in mm, moduli in MPa and expansions for each kelvin.

    The solder starts at `start` from the chip's centre, runs for `joint` under the chip and for
    `toe` beyond it. `rim` and `heel` are the bare copper beside and inside it that takes part.
    `dragged` and `pressed` are the laminate's moduli under a pad that slides and one that sinks.
    """

    length: Number
    width: Number
    thickness: Number
    band: Number
    window: Number
    start: Number
    joint: Number
    toe: Number
    joint_width: Number
    rim: Number
    heel: Number
    standoff: Number
    lift: Number
    fillet: Number
    board_thickness: Number
    board_width: Number
    ceramic: Number
    solder: Number
    board: Number
    copper: Number
    dragged: Number
    pressed: Number
    weave: Number
    shear_through: Number
    through: Number
    contraction: Number
    chip_cte: Number
    solder_cte: Number
    pad_cte: Number
    board_cte: Number
    through_cte: Number

    @classmethod
    def of(cls, specimen: Specimen) -> "Inputs":
        chip, solder, pad, board = specimen.chip, specimen.joint, specimen.pad, specimen.board
        laminate, start = board.material, max(chip.band_edge, pad.gap / 2)
        joint, joint_width = chip.length / 2 - start, min(chip.width, pad.width)
        rim, heel = pad.width - joint_width, start - pad.gap / 2
        dragged, pressed = surface_moduli(laminate)
        return cls(
            length=chip.length,
            width=chip.width,
            thickness=chip.thickness,
            band=chip.band,
            window=chip.window[0],
            start=start,
            joint=joint,
            toe=max(pad.gap / 2 + pad.length - chip.length / 2, _LEAST_TOE * joint),
            joint_width=joint_width,
            rim=rim / (1 + rim / _RIM_DECAY),
            heel=heel / (1 + heel / _HEEL_DECAY),
            standoff=solder.standoff,
            lift=pad.thickness + solder.standoff + chip.termination,
            fillet=0.7 if solder.fillet == "equilibrium" else max(solder.fillet_height, _LOWEST),
            board_thickness=board.thickness,
            board_width=board.width,
            ceramic=chip.material.modulus,
            solder=solder.solder.modulus,
            board=board.flexural_modulus,
            copper=pad.material.modulus * pad.thickness,
            dragged=dragged,
            pressed=pressed,
            weave=laminate.shear_modulus / laminate.isotropic_shear_modulus,
            shear_through=laminate.shear_modulus_through / laminate.isotropic_shear_modulus,
            through=laminate.modulus_through / laminate.modulus,
            contraction=max(laminate.poisson_through, 0.05),
            chip_cte=chip.material.cte,
            solder_cte=solder.solder.cte,
            pad_cte=pad.material.cte,
            board_cte=board.cte,
            through_cte=laminate.cte_through,
        )

    @property
    def footprint(self) -> Number:
        """The solder's whole length on the pad."""
        return self.joint + self.toe

    @property
    def fillet_height(self) -> Number:
        return self.fillet * self.thickness + self.standoff

    @property
    def axis(self) -> Number:
        """The height of the chip's middle above the board."""
        return self.lift + self.thickness / 2


def groups(x: Inputs) -> dict[str, Number]:
    """Dimensionless groups, each within a few times 1 for an ordinary part."""
    j, s, t, h, w = x.joint, x.footprint, x.board_thickness, x.standoff, x.joint_width
    climb = x.fillet * x.thickness
    # A laminate that is soft in shear acts as a thicker one.
    acting = t * x.shear_through**-0.5
    near = (x.length / x.board_width) ** 2
    return {
        "toe": x.toe / j,
        "short": 1 + j / x.toe,
        "pad": s / (2 * j),
        "reach": 1 + x.heel / j,
        "setback": j / x.band,
        "overhang": 1 + x.rim / w,
        "underhang": x.width / w,
        "width": w / (2 * s),
        "span": x.length / (6 * j),
        "slender": 3 * x.thickness / x.length,
        "size": j / (2.5 * x.window),
        "standoff": 1 + 4 * h / j,
        "lift": 4 * x.lift / j,
        "tall": 1 + h / x.thickness,
        "film": 1 + h / x.window,
        "fillet": x.fillet / 0.7,
        "curved": 1 + 10 * (x.fillet - 0.7) ** 2,
        "steep": 1 + climb / x.toe,
        "shallow": 1 + x.toe / climb,
        "meagre": 1 + x.toe / (x.fillet**2 * climb + h),
        "wedge": 1 + x.toe * x.dragged / (x.fillet * x.fillet_height * x.solder),
        "cover": 1 + x.window / climb,
        "board": t / s,
        "depth": t / x.thickness,
        "thin": 1 + s / acting,
        "plate": 1 + w / acting,
        "edges": 1 + 4 * near / (1 + near),
        "ceramic": x.ceramic / (5 * x.solder),
        "soft": 1 + x.solder / x.ceramic,
        "solder": x.solder / (2 * x.board),
        "stiff": x.ceramic / (10 * x.board),
        "hard": 1 + x.dragged / x.solder,
        "foil": 1 + x.copper / (x.dragged * s),
        "weave": x.weave,
        "shear": x.shear_through,
        "through": x.through,
        "contraction": x.contraction / 0.18,
    }
