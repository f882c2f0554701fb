"""The plain name and the equation of each published factor, by its field in the closed form."""

from typing import TypedDict

_CONCENTRATION = "stress = Sf x force / (W T), with Sf = 3.18 T + 1.2"
_FILLET = "Solder's stiffness = G J p W / h, for its shear modulus G"
_GRIP = "Pad's stiffness on the board = k G a / (2 - nu)"
_ITS_SYMBOLS = "for the board's shear modulus G and Poisson's ratio nu, and a = (p + P) / 4"
_THICKNESS = f"{_GRIP} x 1.4 t^0.5, with k = 9"

_WORDS = {
    "concentration_slope": ("Rise of stress concentration with chip thickness", _CONCENTRATION),
    "concentration_intercept": ("Base of the stress concentration", _CONCENTRATION),
    **{
        fillet: (f"Share J of the pad that carries load, {fillet} fillet", _FILLET)
        for fillet in ("starved", "nominal", "bulbous")
    },
    "foundation": ("Grip k of a pad on the board", f"{_GRIP}, {_ITS_SYMBOLS}"),
    "foundation_scale": ("Scale of a pad's grip on a 1 mm board", _THICKNESS),
    "foundation_exponent": ("Rise of a pad's grip with board thickness", _THICKNESS),
    "stress_exponent": (
        "The applet's penalty on thin boards",
        "The applet multiplies its stress by (1.575 / t)^1.2",
    ),
    "strip": (
        "Pull of a wide board over that of a strip",
        "Board's bending stiffness = E W t^3 / 12, for its modulus E, as if it were no wider than "
        "the chip",
    ),
    "thermal solder_area": (
        "Heated joint: share of the pad that carries shear",
        "Solder's shear stress = force / (0.75 p P)",
    ),
    "thermal board_width": (
        "Heated joint: width of board that stretches, in pads",
        "Board's stiffness = E t (2 P) / (L / 2), for its modulus E",
    ),
    "thermal foundation": (
        "Heated joint: grip k of a pad on the board",
        f"{_GRIP}, {_ITS_SYMBOLS}",
    ),
    "thermal bending": (
        "Heated joint: force left when the board can bend",
        "force = mismatch of expansion x (L / 2) / the sum of five flexibilities, none of bending",
    ),
}


class Wording(TypedDict):
    meaning: str
    equation: str


def wording(key: str, detail: str = "") -> Wording:
    """Return these two fields of a `Factor`. `detail` tells apart several of one key."""
    meaning, equation = _WORDS[key]
    return {"meaning": f"{meaning}, {detail}" if detail else meaning, "equation": equation}
