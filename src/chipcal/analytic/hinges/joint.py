"""The loads through one joint that close a cut at the chip's mid-plane."""

from typing import NamedTuple

import numpy as np

from chipcal.analytic.hinges.constants import Terms
from chipcal.analytic.hinges.inputs import Inputs
from chipcal.analytic.springs import Number


class Loads(NamedTuple):
    """The force in the chip, the moment about the board's face, and the fillet's part of the force.

    The same three hold what each of them works on: an opening, a turn and the fillet's stretch.
    """

    force: Number
    moment: Number
    fillet: Number


def grip(x: Inputs, c: Terms) -> tuple[Number, Number]:
    """How far out the solder under the chip takes hold, and how much further the fillet does."""
    return x.start + c["inner"] * x.joint, c["outer"] * x.footprint


def joint_loads(x: Inputs, c: Terms, gaps: Loads) -> Loads:
    """Return the loads that close these gaps."""
    springs = _springs(x, c)
    ff, fm, fx, mm, mx, xx = (
        sum(flexibility * share[row] * share[column] for flexibility, share in springs)
        for row, column in ((0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2))
    )
    # Three equations, with the fillet's part taken out first.
    ff, fm, mm = ff - fx**2 / xx, fm - fx * mx / xx, mm - mx**2 / xx
    opening, turn = gaps.force - fx * gaps.fillet / xx, gaps.moment - mx * gaps.fillet / xx
    determinant = ff * mm - fm**2
    force = (opening * mm - turn * fm) / determinant
    moment = (turn * ff - opening * fm) / determinant
    return Loads(force, moment, (gaps.fillet - fx * force - mx * moment) / xx)


def _springs(x: Inputs, c: Terms) -> list[tuple[Number, tuple[Number, Number, Number]]]:
    """Each spring's or hinge's flexibility, and its load for a unit of each of the `Loads`."""
    j, s, t, w = x.joint, x.footprint, x.board_thickness, x.joint_width
    held_length, held_width = s + x.heel / 2, w + x.rim / 2
    free, chip_arm = x.start + c["free_arm"] * s, x.start + c["chip_arm"] * j

    def plate(length: Number, spread: Number) -> Number:
        """Length over working width, as the load fans out until it meets the board's edges."""
        endless = np.log1p(spread * length / (held_width + c["spread_depth"] * t)) / spread
        return (endless ** c["blend"] + (length / x.board_width) ** c["blend"]) ** (1 / c["blend"])

    sliding = (
        c["board_stretch"] * plate(free, c["spread"]) / (x.board * t)
        + c["foundation_shear"] / (x.dragged * (held_length * held_width) ** 0.5)
        + chip_arm / (x.ceramic * x.width * x.thickness)
    )
    bending = 12 / (x.board * t**3)
    return [
        (sliding, (1, 0, 0)),
        (c["board_bending"] * bending * plate(free, c["spread_bend"]), (t / 2, 1, 0)),
        (c["between"] * bending * plate(s / 2, c["spread"]), (0, 0.5, t / 2)),
        (c["foundation_rocking"] / (x.pressed * held_length**2 * held_width), (0, 1, 0)),
        (c["foundation_split"] / (x.dragged * held_width), (-c["split"], 0, 1)),
        (c["solder_shear"] * x.standoff / (x.solder * j * w), (1, 0, -1)),
        (c["fillet_shear"] * x.toe / (x.solder * x.fillet_height * w), (0, 0, 1)),
        (c["fillet_bending"] / (x.solder * s**2 * w), (0, 1, -c["fillet_arm"] * s)),
        (
            c["end_rocking"] / (x.ceramic * x.width * j**2),
            (-x.lift - c["end_height"] * x.thickness, 1, 0),
        ),
        (
            c["chip_bending"] * 12 * chip_arm / (x.ceramic * x.width * x.thickness**3),
            (-x.axis, 1, 0),
        ),
    ]
