"""The quarter model seen from above, in x and z, for shapes that vary across the width."""

import math
from dataclasses import dataclass

import numpy as np

from chipcal.meshes.grading import Grading, stations
from chipcal.meshes.layout import Layout
from chipcal.meshes.mesh import Array, Mesh, grid_mesh
from chipcal.meshes.toe import find_toe, spare_area, wettable_heights
from chipcal.specimen import Specimen

_NEAR = 1e-8


class Zones:
    """Masks that say what lies above or below each of some points. Edges count as inside.

    `solder` is the pad and any overhang past its end; `floor` is the height of its underside.
    """

    def __init__(self, specimen: Specimen, at: Layout, points: Array) -> None:
        x, z = points.T
        toe = find_toe(specimen, 3)

        def within(left: float, right: float, side: float) -> Array:
            return np.asarray((x > left - _NEAR) & (x < right + _NEAR) & (z < side + _NEAR))

        self.pad = within(at.pad_start, at.pad_end, at.pad_side)
        self.body = within(0, at.body_end, at.body_side)
        self.band = within(at.band_edge, at.end_face, at.side)
        self.chip = self.body | self.band
        has_fillet = spare_area(specimen, 3) > 0
        self.solder = within(at.pad_start, toe.end, at.pad_side) & (self.band | has_fillet)
        self.floor = np.where(self.solder, toe.floor(x), 0)
        wall = (x > at.end_face - _NEAR) & (toe.end > at.end_face)
        if specimen.chip.termination_sides == 5 and at.pad_side > at.side:
            wall |= z > at.side - _NEAR
        self.wettable = self.band & self.solder & wall & has_fillet


@dataclass(frozen=True)
class CellSizes:
    """At the pad's edges, the termination's inner edge and milder corners, and in the board.

    Most of the force's error arises under the pad's edges, and of the stress's at the band's.
    """

    pad: float
    band: float
    mild: float
    plate: float

    @classmethod
    def of(cls, specimen: Specimen, grading: Grading) -> "CellSizes":
        pad = min(specimen.pad.length, 1.5 * specimen.pad.width)
        # The solder's strain is the same within 0.2 % on the coarser cells, in half the time.
        at_pad, at_band = (0.028, 0.18) if grading.for_joint else (0.007, 0.03)
        return cls(
            at_pad * pad * grading.corner,
            at_band * specimen.chip.window[0] * grading.corner,
            min(0.07 * pad, 0.8 * specimen.joint.standoff) * grading.corner**0.7,
            0.22 * math.sqrt(specimen.pad.length * specimen.board.thickness) * grading.smooth,
        )


def fillet_reach(specimen: Specimen, dim: int) -> float:
    """Return about how far from the end face the solder would spread on an endless pad."""
    return 4 * math.sqrt(max(spare_area(specimen, dim), 0))


def plan_mesh(specimen: Specimen, at: Layout, grading: Grading) -> Mesh:
    """Return a graded grid of triangles with a line on every edge of the parts."""
    sizes, smooth = CellSizes.of(specimen, grading), grading.smooth
    steep, gentle = 1.7 * smooth, 1.2 * smooth
    toe = find_toe(specimen, 3).end
    wall = min(sizes.mild, _thinnest_fillet(specimen, at) * smooth**2)
    along = [(x, sizes.pad, steep) for x in (at.pad_start, at.pad_end)]
    along += [(at.band_edge, min(sizes.band, wall), gentle), (at.end_face, wall, steep)]
    along += [(x, sizes.plate, 0.5 * smooth) for x in (at.pad_start, at.pad_end)]
    across = [(at.pad_side, sizes.pad, steep), (at.side, wall, steep)]
    across.append((at.pad_side, sizes.plate, 0.5 * smooth))
    # The fillet's curve needs cells of its own, along and across.
    run = min(toe - at.end_face, fillet_reach(specimen, 3))
    if run > 0:
        curve = 0.25 * run * smooth
        along += [(at.end_face + share * run, curve, gentle) for share in (0.3, 0.7)]
        across.append((at.joint_side - 0.5 * run, 1.8 * curve, gentle))

    edges = [0, at.pad_start, at.band_edge, at.body_end, at.end_face, at.pad_end, toe, at.board_end]
    half = specimen.chip.window[0] / 2
    # A mean over whole cells converges more steadily, but is not worth a sliver.
    ends = (at.band_edge - half, at.band_edge + half)
    edges += [x for x in ends if min(abs(x - edge) for edge in edges) > 0.1 * half]
    sides = [0, at.body_side, at.side, at.pad_side, at.board_side]
    xs, zs = stations(edges, along), stations(sides, across)
    return grid_mesh(xs, zs, np.zeros((len(xs) - 1, len(zs) - 1), int), ("plan",))


def _thinnest_fillet(specimen: Specimen, at: Layout) -> float:
    """A size for the cells beside the joint, so that their first row leaves solder to spare."""
    spare = spare_area(specimen, 3) * at.joint_side
    edge = 2 * at.joint_side + at.joint_end - at.joint_start
    return 0.2 * spare / (edge * wettable_heights(specimen, at)[0]) if spare > 0 else math.inf
