"""The height of a liquid surface of least energy over a line or a triangulated plan.

Energy is counted in units of the surface tension: free area, plus a cost on the walls, plus
weight. The surface is a height field, so it cannot overhang.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from chipcal.meshes.mesh import Array, simplex_volumes
from chipcal.specimen import SolveError

_MAX_STEPS = 400
_SETTLED = 1e-7


@dataclass(frozen=True)
class CapillarySurface:
    """A plan, and for each point the `lowest` and `highest` that the surface may be there.

    `wall_cost` is the energy of raising a point by one unit: minus its length of wall times the
    cosine of the wetting angle. `weight` is density x gravity / surface tension, in 1/mm^2.
    """

    points: Array
    cells: Array
    lowest: Array
    highest: Array
    wall_cost: Array
    weight: float = 0.0

    @cached_property
    def areas(self) -> Array:
        return np.asarray(abs(simplex_volumes(self.points[self.cells])))

    @cached_property
    def shares(self) -> Array:
        """The volume that raising each point by one unit adds."""
        corners = self.cells.shape[1]
        return np.bincount(
            self.cells.ravel(), np.repeat(self.areas / corners, corners), len(self.points)
        )


def minimise_energy(surface: CapillarySurface, volume: float) -> Array:
    """Return the heights that hold this volume, by Newton's method with an active set.

    The energy is convex, so there is one answer. Plain Newton steps overshoot where the surface
    is steep, so its unit slope is an unknown of its own (Chan, Golub and Mulet, 1999).
    """
    shares, areas = surface.shares, surface.areas
    if not shares @ surface.lowest * (1 - 1e-6) <= volume <= shares @ surface.highest:
        raise SolveError("The solder's surface cannot hold its volume on this mesh.")
    corners = surface.points[surface.cells]
    slopes = np.linalg.inv(np.concatenate([np.ones_like(corners[..., :1]), corners], axis=2))[:, 1:]
    rows, columns = np.broadcast_arrays(surface.cells[:, :, None], surface.cells[:, None, :])

    def energy(heights: Array) -> float:
        stretch = np.sqrt(1 + ((slopes @ heights[surface.cells, None]) ** 2).sum(axis=(1, 2)))
        return float(
            areas @ stretch + surface.wall_cost @ heights + surface.weight * shares @ heights**2 / 2
        )

    heights = _fill(surface, np.zeros_like(shares), np.ones_like(shares), volume)
    pressure = 0.0
    unit = np.zeros((*slopes.shape[:2], 1))
    for _ in range(_MAX_STEPS):
        tilt = slopes @ heights[surface.cells, None]
        stretch = np.sqrt(1 + (tilt**2).sum(axis=1, keepdims=True))
        pull = slopes.transpose(0, 2, 1) @ tilt / stretch
        gradient: Array = np.bincount(
            surface.cells.ravel(), (areas[:, None] * pull[..., 0]).ravel(), len(shares)
        )
        gradient = gradient + surface.wall_cost + surface.weight * shares * heights
        crossed = slopes.transpose(0, 2, 1) @ unit * pull.transpose(0, 2, 1)
        crossed = (crossed + crossed.transpose(0, 2, 1)) / 2
        blocks = (slopes.transpose(0, 2, 1) @ slopes - crossed) / stretch
        hessian = sparse.csc_array(
            ((areas[:, None, None] * blocks).ravel(), (rows.ravel(), columns.ravel()))
        )
        # Without weight, a surface that is held nowhere would be free to rise.
        hessian += sparse.diags_array(max(surface.weight, 1e-2) * shares)

        excess = gradient - pressure * shares
        held = ((heights <= surface.lowest) & (excess >= 0)) | (
            (heights >= surface.highest) & (excess <= 0)
        )
        free = np.flatnonzero(~held & (surface.lowest < surface.highest))
        descent, swelling = np.zeros((2, len(shares)))
        solve = splu(hessian[free][:, free].tocsc()).solve
        descent[free], swelling[free] = solve(-gradient[free]), solve(shares[free])
        earlier, pressure = pressure, float(-(shares @ descent) / (shares @ swelling))
        step = descent + pressure * swelling
        size = max(np.ptp(surface.points), heights.max())
        # On a face that is all but upright, rounding hides what a longer step would gain.
        no_gain = abs(gradient @ step) < 1e-14 * (areas @ stretch.ravel())
        if (no_gain or abs(step).max() < _SETTLED * size) and abs(pressure - earlier) * size < 1e-6:
            return heights
        turn = slopes @ step[surface.cells, None]
        unit = (tilt + turn - unit * (tilt * turn).sum(axis=1, keepdims=True) / stretch) / stretch
        unit /= np.maximum(1, np.linalg.norm(unit, axis=1, keepdims=True))
        before = energy(heights)
        for length in 0.5 ** np.arange(30):
            trial = _fill(surface, heights + length * step, swelling, volume)
            if energy(trial) <= before + 1e-14 * abs(before):
                heights = trial
                break
    raise SolveError("The solder's surface did not settle.")


def _fill(surface: CapillarySurface, heights: Array, direction: Array, volume: float) -> Array:
    """Move along `direction`, within the bounds, until the volume is right."""
    shares = surface.shares
    direction = np.maximum(direction / direction.max(), 1e-12)
    low, high = -1e4, 1e4
    for _ in range(70):
        middle = (low + high) / 2
        moved = np.clip(heights + middle * direction, surface.lowest, surface.highest)
        low, high = (middle, high) if shares @ moved < volume else (low, middle)
    # Points that only the floor on `direction` lifted off a bound go back to it.
    for bound in (surface.lowest, surface.highest):
        moved = np.where(abs(moved - bound) < 1e-11, bound, moved)
    return moved
