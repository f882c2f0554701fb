"""The solder's equilibrium shape on a pad, as heights above the pad.

Along an edge that it cannot pass, the surface may stand on an upright face, whose area counts
like any other. That is how a height describes a bulge.
"""

import math

import numpy as np

from chipcal.meshes.capillary import CapillarySurface, minimise_energy
from chipcal.meshes.layout import Layout, lay_out
from chipcal.meshes.mesh import Array, Mesh
from chipcal.meshes.outline import Point
from chipcal.meshes.plan import Zones, fillet_reach
from chipcal.meshes.toe import find_toe, spare_area, wettable_heights
from chipcal.specimen import Specimen

# In N per mm^3, for each g/cm^3.
_GRAVITY = 9.80665e-6
_SHORTEST = 2e-6


def fillet_profile(specimen: Specimen, pieces: int) -> list[Point]:
    """Return the 2D fillet's surface from its toe to the termination; nothing if there is none."""
    at, toe = lay_out(specimen, 2), find_toe(specimen, 2)
    if spare_area(specimen, 2) <= 0 or toe.end <= at.joint_end:
        return []
    if toe.end <= at.end_face:
        tip = at.pad_top + float(toe.floor(np.array(toe.end)))
        return [(at.pad_end, at.pad_top), (toe.end, tip), (toe.end, at.underside)]
    x, floor, heights = _strip(specimen, at, pieces)
    last = min(np.flatnonzero(heights > floor)[-1] + 1, len(x) - 1)
    below = [(a, h) for a, h in zip(x[: last + 1], floor, strict=False) if a >= at.pad_end]
    if at.pad_end < at.end_face:
        below.insert(0, (at.pad_end, 0.0))
    above = list(zip(x[last::-1], heights[last::-1], strict=True))
    if below and below[-1] == above[0]:
        below.pop()
    return [(a, at.pad_top + h) for a, h in below + above]


def _strip(specimen: Specimen, at: Layout, pieces: int) -> tuple[Array, Array, Array]:
    """Places beyond the end face, with the heights of the solder's underside and surface."""
    toe, area = find_toe(specimen, 2), spare_area(specimen, 2)
    low, high = wettable_heights(specimen, at)

    def crowded(start: float, end: float) -> Array:
        # On a film of solder, so many pieces would be lost in rounding.
        count = min(pieces, 2 + int(math.sqrt((end - start) / _SHORTEST)))
        return start + (end - start) * (1 - np.cos(np.linspace(0, np.pi, count + 1)[1:-1])) / 2

    foot = max(at.end_face, at.pad_end)
    near = min(foot, at.end_face + 3 * fillet_reach(specimen, 2))
    near = near if near < (at.end_face + foot) / 2 else foot
    spans = [crowded(at.end_face, near), crowded(foot, toe.end)]
    x = np.unique(np.concatenate([[at.end_face, near, foot, toe.end], *spans]))
    if (x[1] - x[0]) * low > area:
        # The first piece alone would hold more than a starved joint has.
        x = np.insert(x, 1, x[0] + area / (2 * low))

    floor = toe.floor(x)
    lowest, highest, wall_cost = floor.copy(), np.full(len(x), np.inf), np.zeros(len(x))
    lowest[0], highest[0] = low, high
    wall_cost[0], wall_cost[-1] = -math.cos(math.radians(specimen.joint.wetting_angle)), 1
    cells = np.column_stack([np.arange(len(x) - 1), np.arange(1, len(x))])
    surface = CapillarySurface(x[:, None], cells, lowest, highest, wall_cost, _weight(specimen))
    ledge = (at.end_face - at.joint_end) * (specimen.joint.standoff - floor[0] / 2)
    return x, floor, minimise_energy(surface, area - ledge + surface.shares @ floor)


def solder_heights(specimen: Specimen, plan: Mesh) -> Array:
    """Return the height of the solder's surface at each point of a plan of the quarter model."""
    at, standoff = lay_out(specimen, 3), specimen.joint.standoff
    points, cells = (
        Zones(specimen, at, plan.points),
        Zones(specimen, at, plan.points[plan.cells].mean(axis=1)),
    )
    floor = points.floor
    heights = np.where(points.band, standoff, floor)
    open_pad = plan.cells[cells.solder & ~cells.band]
    if not len(open_pad):
        return heights
    lowest, highest = heights.copy(), np.full(len(plan.points), np.inf)
    # Bare ceramic does not wet, so there the solder stops at the termination's lower edge.
    highest[points.chip] = standoff
    lowest[points.wettable], highest[points.wettable] = wettable_heights(specimen, at)

    sides, counts = np.unique(
        np.sort(open_pad[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2)), axis=0, return_counts=True
    )
    rim = sides[counts == 1]
    ends = plan.points[rim]
    # On the plane of symmetry the rim is no surface. Off a wettable wall it is an upright free one.
    cost = np.where(
        points.wettable[rim].all(axis=1), -math.cos(math.radians(specimen.joint.wetting_angle)), 1.0
    )
    cost *= np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) * (ends[..., 1].max(axis=1) > 0)
    wall_cost = np.bincount(rim.ravel(), np.repeat(cost / 2, 2), len(plan.points))

    used, local = np.unique(open_pad, return_inverse=True)
    bounds = lowest[used], highest[used], wall_cost[used]
    surface = CapillarySurface(plan.points[used], local.reshape(-1, 3), *bounds, _weight(specimen))
    under = cells.solder & cells.band
    gap = plan.volumes[under] @ (standoff - floor[plan.cells[under]].mean(axis=1))
    heights[used] = minimise_energy(
        surface, specimen.solder_volume / 2 - gap + surface.shares @ floor[used]
    )
    return heights


def _weight(specimen: Specimen) -> float:
    return specimen.joint.density * _GRAVITY / specimen.joint.surface_tension
