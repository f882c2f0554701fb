"""The strains that chips and gauges see, from those of the plate's underside."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from chipcal.board.results import ChipStrains, GaugeResult
from chipcal.inputs.boards.gauges import Gauge
from chipcal.inputs.boards.layout import PlacedChip
from chipcal.inputs.parts.columns import TOP
from chipcal.meshes.mesh import Array
from chipcal.specimen.loads import Strains


@dataclass(frozen=True)
class StrainedChip:
    """A chip, its `angle` as users count it, its `record` of strains, and what is `near` it.

    `trials` are its worst strains as it lies, turned by 90 degrees, and in the worst direction.
    """

    chip: PlacedChip
    angle: float
    record: ChipStrains
    trials: tuple[Strains, Strains, Strains]
    near: str | None


def on_side(underside: Array, side: str | None) -> Array:
    """A plate in bending has opposite strains on its two faces."""
    return -underside if side == TOP else underside


def in_axes(strains: Array, axis: complex) -> tuple[Array, Array, Array]:
    """Return the strains along and across a unit vector, and the engineering shear.

    >>> [round(float(each), 9) for each in in_axes(np.array([0, 0, 2.0]), (1 + 1j) / 2**0.5)]
    [1.0, -1.0, 0.0]
    """
    xx, yy, shear = np.moveaxis(strains, -1, 0)
    mean, rest = (xx + yy) / 2, (xx - yy + 1j * shear) / 2 / axis**2
    return mean + rest.real, mean - rest.real, 2 * rest.imag


def principal(strains: Array) -> Array:
    """Return the largest strain in any direction."""
    xx, yy, shear = np.moveaxis(strains, -1, 0)
    return np.asarray((xx + yy + np.hypot(xx - yy, shear)) / 2)


def strained_chip(
    chip: PlacedChip,
    underside: Array,
    errors: Array,
    cases: list[str],
    y_down: bool,
    near: str | None,
) -> StrainedChip:
    """Return the chip along the worse of its axes, from the strains of each load case there.

    Angle and shear count anticlockwise, as seen from the top.
    """
    strains, sense = on_side(underside, chip.line.side), -1 if y_down else 1
    by_axis = {axis: np.column_stack(in_axes(strains, axis)) * [1, 1, sense] for axis in chip.axes}
    axis = max(by_axis, key=lambda each: by_axis[each][:, 0].max())
    worst, largest = int(by_axis[axis][:, 0].argmax()), principal(strains)
    own = Strains(*by_axis[axis][worst].tolist())
    along, across, shear = max(np.vstack([*by_axis.values()]).tolist(), key=lambda each: each[1])
    most, trace = float(largest.max()), float(strains[largest.argmax(), :2].sum())
    record: ChipStrains = {
        "load_case": cases[worst],
        "strain": own.along,
        "strain_error": float(errors[worst]),
        "cross_strain": own.across,
        "shear_strain": abs(own.shear),
        "strains": by_axis[axis][:, 0].tolist(),
        "turned_strain": across,
        "principal_strain": most,
    }
    trials = own, Strains(across, along, -shear), Strains(most, trace - most, 0.0)
    angle = round(sense * math.degrees(cmath.phase(axis)), 4) % 180
    return StrainedChip(chip, angle, record, trials, near)


def gauge_result(gauge: Gauge, underside: Array, cases: list[str]) -> GaugeResult:
    """Return a reading beside what was computed, from the strains of each load case there."""
    computed = float(in_axes(on_side(underside[gauge.case], gauge.side), gauge.axis)[0])
    return {
        "name": gauge.name,
        "load_case": cases[gauge.case],
        "x": gauge.at.real,
        "y": gauge.at.imag,
        "side": gauge.side,
        "angle": gauge.angle,
        "measured": gauge.strain,
        "computed": computed,
        "difference": computed - gauge.strain,
    }


def gauge_summary(gauges: list[GaugeResult]) -> str:
    """Return a sentence on how the readings and the computed strains agree."""
    measured, computed = np.array([(each["measured"], each["computed"]) for each in gauges]).T
    text = f"Computed and measured differ by {1e6 * _rms(computed - measured):.0f} microstrain RMS."
    if not computed.any():
        return text
    factor = float(measured @ computed / (computed @ computed))
    left = _rms(factor * computed - measured)
    return (
        f"{text} The readings are best met by {factor:.2f} times the computed strains, which "
        f"leaves {1e6 * left:.0f}. The risks are not scaled by it."
    )


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))
