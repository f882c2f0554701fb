"""The calibrated model as tables of format 1 hold it. Those tables need it unchanged.

Cut the chip at its mid-plane. Bending the board opens the cut and turns it; a force and a moment
close it again through the springs of board, foundation, joint and chip. Each term has a
coefficient, named like the term, and may have exponents on dimensionless groups, named
"term^group". A constant that is absent is 1 or, as an exponent, 0.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from chipcal.analytic.springs import Number
from chipcal.specimen import Specimen

# A pad that ends under the chip counts as this short, since powers of its toe would not be real.
_LEAST_TOE = 0.02


@dataclass(frozen=True)
class Inputs:
    """What the model needs, in mm and MPa, as floats or arrays."""

    length: Number
    width: Number
    thickness: Number
    band: Number
    half_gap: Number
    window: Number
    standoff: Number
    lift: Number
    fillet_height: Number
    pad_length: Number
    pad_width: Number
    board_thickness: Number
    board_width: Number
    ceramic: Number
    solder: Number
    board: Number

    @classmethod
    def of(cls, specimen: Specimen) -> "Inputs":
        chip, joint, pad, board = specimen.chip, specimen.joint, specimen.pad, specimen.board
        return cls(
            length=chip.length,
            width=chip.width,
            thickness=chip.thickness,
            band=chip.band,
            half_gap=pad.gap / 2,
            window=chip.window[0],
            standoff=joint.standoff,
            lift=pad.thickness + joint.standoff + chip.termination,
            fillet_height=0.7 if joint.fillet == "equilibrium" else joint.fillet_height,
            pad_length=pad.length,
            pad_width=pad.width,
            board_thickness=board.thickness,
            board_width=board.width,
            ceramic=chip.material.modulus,
            solder=joint.solder.modulus,
            board=board.flexural_modulus,
        )

    @property
    def joint_width(self) -> Number:
        """The lesser of the chip's and the pad's widths."""
        return (self.width + self.pad_width - abs(self.width - self.pad_width)) / 2


def groups(x: Inputs) -> dict[str, Number]:
    """Dimensionless groups, each near 1 for an ordinary part."""
    toe = (2 * x.half_gap + 2 * x.pad_length - x.length) / (2 * x.band)
    return {
        "pad": x.pad_length / (2 * x.band),
        "standoff": 1 + 4 * x.standoff / x.band,
        "fillet": x.fillet_height / 0.7,
        "curved": 1 + 10 * (x.fillet_height - 0.7) ** 2,
        "toe": toe + (_LEAST_TOE - toe) * (toe < _LEAST_TOE),
        "height": x.thickness / (2 * x.band),
        "span": x.length / (6 * x.band),
        "width": x.joint_width / (2 * x.pad_length),
        "overhang": x.pad_width / x.width,
        "board": x.board_thickness / x.pad_length,
        "slender": 3 * x.thickness / x.length,
        "depth": x.board_thickness / x.thickness,
        # A plate feels its far edges as the inverse square of their distance.
        "narrow": 1 + (2 * x.joint_width / x.board_width) ** 2,
        "size": x.band / (2.5 * x.window),
        "ceramic": x.ceramic / (5 * x.solder),
        "solder": x.solder / (2 * x.board),
    }


def response(x: Inputs, constants: Mapping[str, float]) -> dict[str, Number]:
    """Return `force` in N and `stress` in MPa for a unit surface strain."""
    numbers = groups(x)
    terms: dict[str, Number] = {}
    for name, value in constants.items():
        term, _, group = name.partition("^")
        terms[term] = terms.get(term, 1.0) * (numbers[group] ** value if group else value)

    def c(term: str) -> Number:
        return terms.get(term, 1.0)

    axis = x.lift + x.thickness / 2
    force, moment = _joint_loads(x, c, axis)
    return {"force": force, "stress": _stress(x, c, force, moment, axis)}


def _joint_loads(x: Inputs, c: Callable[[str], Number], axis: Number) -> tuple[Number, Number]:
    """The force, and the moment about the board's surface, that pass through one joint."""
    b, p, t, joint = x.band, x.pad_length, x.board_thickness, x.joint_width
    arm = x.half_gap + c("arm") * p
    turning_arm = x.half_gap + c("turning_arm") * p
    endless = joint + c("spread") * arm + c("spread_depth") * t
    width = (endless ** -c("blend") + x.board_width ** -c("blend")) ** (-1 / c("blend"))
    chip_arm = x.half_gap + c("chip_arm") * b

    sliding = (
        c("board_stretch") * arm / (x.board * t * width)
        + c("foundation_shear") * 2 / (x.board * (p + joint))
        + c("solder_shear") * x.standoff / (x.solder * b * joint)
        + chip_arm / (x.ceramic * x.width * x.thickness)
    )
    # Each hinge is a flexibility in rotation, at a height above the board's surface.
    hinges = (
        (
            c("board_bending") * 12 * (x.half_gap + c("free_arm") * p) / (x.board * t**3 * width),
            -t / 2,
        ),
        (c("foundation_rocking") / (x.board * p**2 * joint), 0),
        (
            c("solder_rocking") * (0.7 / x.fillet_height) ** 2 / (x.solder * b**2 * joint),
            x.lift / 2,
        ),
        (c("end_rocking") / (x.ceramic * x.width * b**2), x.lift),
        (c("chip_bending") * 12 * chip_arm / (x.ceramic * x.width * x.thickness**3), axis),
    )
    by_force = sliding + sum(hinge * height**2 for hinge, height in hinges)
    coupling = -sum(hinge * height for hinge, height in hinges)
    by_moment = sum(hinge for hinge, _ in hinges)
    opening, turn = arm, 2 * turning_arm / t
    determinant = by_force * by_moment - coupling**2
    return (
        (opening * by_moment - turn * coupling) / determinant,
        (turn * by_force - opening * coupling) / determinant,
    )


def _stress(
    x: Inputs, c: Callable[[str], Number], force: Number, moment: Number, axis: Number
) -> Number:
    """A smooth maximum over the three places where the tension can be greatest."""
    axial = force / (x.width * x.thickness)
    bending = 6 * (force * axis - moment) / (x.width * x.thickness**2)
    notch = x.width * (x.band * x.window) ** 0.5
    edge_load = (c("edge_shear") + c("edge_lever") * x.standoff / x.band) * force
    edge_load -= c("edge_relief") * moment / x.band
    corner_load = c("corner_shear") * force * (2 * x.band / x.pad_length) ** 2
    corner_load += c("corner_peel") * moment / x.thickness * (0.7 / x.fillet_height) ** 2
    places = (
        c("edge_axial") * axial + c("edge_bending") * bending + edge_load / notch,
        corner_load / notch,
        c("top") * (axial - bending),
    )
    tensions = [(stress + abs(stress)) / 2 for stress in places]
    # Scaled by their sum, the powers cannot overflow.
    total, power = sum(tensions), c("sharpness")
    return total * sum((tension / total) ** power for tension in tensions) ** (1 / power)


def calibrated_model(specimen: Specimen, constants: Mapping[str, float]) -> dict[str, float]:
    """Return `force` in N, and `stress` in MPa, which predicts the FE `max_stress`."""
    per_strain = response(Inputs.of(specimen), constants)
    return {name: value * specimen.strain for name, value in per_strain.items()}
