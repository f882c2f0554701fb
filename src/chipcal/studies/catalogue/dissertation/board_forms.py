"""The published form for board thickness, and a form with hinges, each fitted to the grid."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chipcal.analytic import applet
from chipcal.analytic.dissertation import Factors, combined_spring, spring_model
from chipcal.calibration.least_squares import Fit, fit
from chipcal.specimen import Specimen
from chipcal.studies.catalogue.dissertation.board_grid import CHIPS, THICKNESSES, Board

# Past this scale the foundation is rigid, and a larger one changes nothing.
RIGID = 100.0
HINGED = (
    "Let the chip carry a moment Q as well as the force F. With a = (L - b) / 2, and the board "
    "acting over a width Be given by 1 / Be^2 = 1 / (W + {:.2g} (a + t))^2 + 1 / B^2, take three "
    "hinges of flexibility k at heights y: the board, 12 a / (E Be t^3) at -t / 2; the pad, "
    "{:.3g} / (E p^2 W) at 0; and the chip, 12 a / (Ec W T^3) at its mid-height. E and Ec are the "
    "moduli of board and chip. S is a / (E Be t) plus the flexibility of the published springs, "
    "with a constant {:.2g} in place of 1.4 t^0.5. For a board strain e, solve (S + sum k y^2) F - "
    "(sum k y) Q = e a and (sum k) Q - (sum k y) F = 2 e a / t."
)


@dataclass(frozen=True)
class Fitted:
    """A fit, and the RMS of the logarithmic errors that it leaves."""

    fit: Fit
    misfit: float


def rms(errors: Any) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))


def fit_foundation(board: Board, measure: str) -> Fitted:
    """Fit the scale and exponent of 1.4 sqrt(t) to the `force`, or to the `stress`."""
    name = "force" if measure == "force" else "max_stress"

    def residuals(constants: Any) -> Any:
        factors = Factors(foundation_scale=constants[0], foundation_exponent=constants[1])
        found = [spring_model(specimen, factors)[measure] for specimen in board.specimens]
        return np.log(found / board.fe[name])

    return _fitted(residuals, [1.0, 0.0], board.error[name], ([0.01, -3], [RIGID, 3]))


def fit_penalty(board: Board) -> Fitted:
    """Fit the exponent of (1.575 / t)^1.2, with a free scale for each size of chip."""
    without = replace(applet.FACTORS, stress_exponent=0.0)
    plain = [
        spring_model(applet.applet_specimen(each), without)["stress"] for each in board.specimens
    ]
    thinness = np.log([1.575 / each.board.thickness for each in board.specimens])
    needed = np.log(board.fe["max_stress"] / plain)

    def residuals(constants: Any) -> Any:
        return constants[0] * thinness + np.repeat(constants[1:], len(THICKNESSES)) - needed

    return _fitted(residuals, [0.0] * (1 + len(CHIPS)), board.error["max_stress"])


def fit_hinged(boards: Sequence[Board]) -> Fitted:
    """Fit the three constants of `HINGED` to the force on all widths at once."""

    def residuals(constants: Any) -> Any:
        return np.concatenate([hinged_errors(board, constants) for board in boards])

    return _fitted(residuals, [3.0, 10.0, 2.0], boards[0].error["force"], (0.01, RIGID))


def hinged_errors(board: Board, constants: Sequence[float]) -> Any:
    return np.log([hinged_force(each, *constants) for each in board.specimens] / board.fe["force"])


def hinged_force(specimen: Specimen, spread: float, rocking: float, grip: float) -> float:
    """Return the force in N by `HINGED`."""
    chip, pad, board = specimen.chip, specimen.pad, specimen.board
    t, modulus, arm = board.thickness, board.flexural_modulus, (chip.length - chip.band) / 2
    width = ((chip.width + spread * (arm + t)) ** -2 + board.width**-2) ** -0.5
    springs = Factors(foundation_scale=grip, foundation_exponent=0.0)
    sliding = arm / (modulus * width * t) + 1 / combined_spring(specimen, springs, chip.width)
    axis = pad.thickness + specimen.joint.standoff + chip.termination + chip.thickness / 2
    hinges = (
        (12 * arm / (modulus * width * t**3), -t / 2),
        (rocking / (modulus * pad.length**2 * chip.width), 0.0),
        (12 * arm / (chip.material.modulus * chip.width * chip.thickness**3), axis),
    )
    turning, coupling, lever = (sum(k * y**power for k, y in hinges) for power in range(3))
    per_strain = arm * (turning + 2 * coupling / t) / ((sliding + lever) * turning - coupling**2)
    return float(specimen.strain * per_strain)


def _fitted(residuals: Any, start: list[float], error: float, *bounds: Any) -> Fitted:
    found = fit(residuals, start, error, *bounds)
    return Fitted(found, rms(residuals(np.array(found.values))))
