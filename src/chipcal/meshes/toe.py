"""The underside of solder that a short pad cannot hold, and that hangs out past its end.

A height above the pad cannot describe it, so it is taken from the weightless meniscus of a long
joint, a circular arc. The rest of the surface is then found as a height over it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from chipcal.meshes.layout import Layout, lay_out
from chipcal.meshes.mesh import Array
from chipcal.specimen import Specimen
from chipcal.specimen.assembly import HAIR

# Leaning further from upright, the solder would lie on the board.
MOST_LEAN = math.radians(80)
# Solder that is left over, or missing, by less than this share of the whole shapes nothing.
VOLUME_SLACK = 1e-3


@dataclass(frozen=True)
class Toe:
    """The solder's underside from the pad's end, `start`, to its own `end`.

    Under the termination it is a ramp of this `slope`. From x = `foot` on it is an arc that
    starts at `lean` from upright, and is upright at `end`.
    """

    start: float
    end: float
    slope: float = 0.0
    foot: float = math.inf
    lean: float = 0.0

    def floor(self, x: Array) -> Array:
        """Return the underside's height above the pad."""
        x = np.clip(x, self.start, self.end)
        ramp = self.slope * (np.minimum(x, self.foot) - self.start)
        if self.end <= self.foot:
            return np.asarray(ramp)
        radius = (self.end - self.foot) / (1 - math.cos(self.lean))
        short = self.end - x
        arc = radius * math.sin(self.lean) - np.sqrt(short * np.maximum(2 * radius - short, 0))
        return np.asarray(ramp + np.where(x > self.foot, arc, 0))


def solder_end(specimen: Specimen, dim: int) -> float:
    """Return the greatest x that pad or solder reaches."""
    if specimen.joint.fillet == "equilibrium":
        return find_toe(specimen, dim).end
    return lay_out(specimen, dim).pad_end


def joint_width(specimen: Specimen, at: Layout, dim: int) -> float:
    return 2 * at.joint_side if dim == 3 else min(specimen.chip.width, specimen.pad.width)


def spare_area(specimen: Specimen, dim: int) -> float:
    """Return the solder beyond what fills the gap, for each mm of the joint's width."""
    at = lay_out(specimen, dim)
    whole = specimen.solder_volume / joint_width(specimen, at, dim)
    spare = whole - (at.joint_end - at.joint_start) * specimen.joint.standoff
    return spare if abs(spare) > VOLUME_SLACK * whole else 0.0


def wettable_heights(specimen: Specimen, at: Layout) -> tuple[float, float]:
    """Return the least and greatest height above the pad of the wetted line on a plated wall."""
    low = at.body_bottom - at.pad_top
    return low, low + specimen.joint.fillet_height * specimen.chip.thickness


@lru_cache(maxsize=32)
def find_toe(specimen: Specimen, dim: int) -> Toe:
    """Return the toe, which ends with the pad unless the solder bulges past it."""
    at, standoff = lay_out(specimen, dim), specimen.joint.standoff
    area = spare_area(specimen, dim)
    if dim == 3:
        # Before it bulges, solder all but fills the bare pad at the heel and sides to the standoff.
        bare = (at.joint_end - at.pad_start) * at.pad_side / at.joint_side
        area -= 0.8 * (bare - (at.joint_end - at.joint_start)) * standoff
        # It also spreads round the corner, by about the fillet's length if the pad is that wide.
        area *= at.joint_side / min(at.pad_side, at.joint_side + at.pad_end - at.joint_end)
    if area <= 0:
        return Toe(at.pad_end, at.pad_end)

    ledge = at.end_face - at.joint_end
    slope = min(1.0, standoff / (2 * ledge)) if ledge else 0.0
    foot, base = max(at.end_face, at.pad_end), slope * ledge

    def under_ledge(length: float) -> float:
        return length * (standoff - slope * length / 2)

    if area < under_ledge(ledge):
        end = at.pad_end + _invert(under_ledge, area, 0, ledge)
        end = next((x for x in (foot, at.body_end) if abs(end - x) < 1e-6), end)
        return Toe(at.pad_end, end, slope)
    low, high = wettable_heights(specimen, at)
    angle = math.radians(specimen.joint.wetting_angle)
    area -= under_ledge(ledge)
    radius, lean = _arc(foot - at.end_face, (low - base, high - base), angle, area)
    overhang = radius * (1 - math.cos(lean))
    # On a pad that has room, an upright face holds what a hair of overhang would.
    least = HAIR if at.pad_end > at.end_face else 1e-5
    return Toe(at.pad_end, foot + (overhang if overhang > least else 0), slope, foot, lean)


def _arc(
    run: float, heights: tuple[float, float], angle: float, area: float
) -> tuple[float, float]:
    """Radius and outward lean of the arc from a foot `run` from the wall, or zeros if it has none.

    It meets the wall at the wetting angle, unless it is pinned at one of the two `heights`.
    """

    def enclosed(height: float, half_angle: float) -> float:
        chord = math.hypot(run, height)
        segment = 0.0
        if abs(half_angle) > 1e-9:
            segment = (2 * half_angle - math.sin(2 * half_angle)) / (8 * math.sin(half_angle) ** 2)
        return run * height / 2 + chord**2 * segment

    height = _invert(lambda h: enclosed(h, angle - math.atan2(run, h)), area, *heights)
    tilt = math.atan2(run, height)
    lean = _invert(lambda lean: enclosed(height, tilt + lean), area, 0, MOST_LEAN)
    return (math.hypot(run, height) / (2 * math.sin(tilt + lean)), lean) if lean else (0.0, 0.0)


def _invert(rising: Callable[[float], float], value: float, low: float, high: float) -> float:
    """Where between the limits a rising function takes the value, or else the nearer limit."""
    if rising(low) >= value:
        return low
    if rising(high) <= value:
        return high
    # Slow to import, and most cases have no equilibrium fillet.
    from scipy.optimize import brentq

    return float(brentq(lambda x: rising(x) - value, low, high))
