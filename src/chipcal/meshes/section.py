"""The lengthwise section of the chip on its board, as polygons."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from chipcal.meshes.equilibrium import fillet_profile
from chipcal.meshes.fit import require_fit
from chipcal.meshes.layout import Layout
from chipcal.meshes.outline import Point, rectangle
from chipcal.meshes.sweep import Patch
from chipcal.specimen import Specimen

# A fillet is a parabola whose control point lies this share of the way from the middle of the
# straight fillet to the corner that it fills. Half takes a third off the area, or adds a third.
_SAG = {"starved": 0.5, "nominal": 0.0, "bulbous": -0.5}


def fillet_curve(specimen: Specimen, at: Layout, pieces: int) -> list[Point]:
    """Return the fillet's surface from its foot on the pad to the termination.

    A pad that ends under the chip leaves no room for a fillet of a set shape, and gets no points.
    """
    if specimen.joint.fillet == "equilibrium":
        require_fit(specimen, 2)
        return fillet_profile(specimen, 2 * pieces)
    if at.pad_end <= at.end_face:
        return []
    top = at.body_bottom + specimen.joint.fillet_height * specimen.chip.thickness
    toe, tip = np.array([at.foot, at.pad_top]), np.array([at.end_face, top])
    sag = _SAG[specimen.joint.fillet]
    if sag == 0:
        return [tuple(toe), tuple(tip)]
    t = np.linspace(0, 1, pieces + 1)[:, None]
    # The last factor gives the polygon exactly the parabola's area.
    bulge = sag * ((at.end_face, at.pad_top) - (toe + tip) / 2) / (1 - pieces**-2)
    return [tuple(point) for point in toe + t * (tip - toe) + 2 * t * (1 - t) * bulge]


def chip_patches(specimen: Specimen, at: Layout) -> list[Patch]:
    """Return the ceramic, with the stress window as its own region, and the termination."""
    length, depth = specimen.chip.window
    left, right = at.band_edge - length / 2, at.band_edge + length / 2
    edge, end, low, high = at.band_edge, at.body_end, at.body_bottom, at.body_top
    roof = low + depth
    shell = [(edge, at.underside), (at.end_face, at.underside), (at.end_face, at.top)]
    shell += [(edge, at.top), (edge, high), (end, high), (end, low), (edge, low)]
    inner = [(edge, high), (0, high), (0, low), (left, low), (left, roof)]
    outer = [(right, roof), (right, low), (end, low), (end, high)]
    ceramic, window, cap = (
        ("ceramic", at.body_side),
        ("window", at.body_side),
        ("termination", at.side),
    )
    if at.side == at.body_side:
        body = [Patch(inner + outer, [ceramic]), Patch(rectangle(left, right, low, roof), [window])]
    else:
        body = [
            Patch([*inner, (edge, roof)], [ceramic]),
            Patch([(edge, roof), *outer, (edge, high)], [ceramic, cap]),
            Patch(rectangle(left, edge, low, roof), [window]),
            Patch(rectangle(edge, right, low, roof), [window, cap]),
        ]
    return [*body, Patch(shell, [cap])]


def joint_patches(at: Layout, fillet: Sequence[Point]) -> list[Patch]:
    """Return the solder under the part, the fillet, the pad and any solder mask."""
    under = rectangle(at.joint_start, at.joint_end, at.pad_top, at.underside)
    pad, mask = ("pad", at.pad_side), ("mask", at.board_side)
    patches = [Patch(under, [("joint", at.joint_side)])]
    if fillet:
        shape = [(at.end_face, at.pad_top), *fillet]
        if at.pad_end < at.end_face:
            corner = [(at.end_face, at.underside)] if fillet[-1][1] > at.underside + 1e-9 else []
            shape = [*fillet, *corner, (at.pad_end, at.underside)]
        patches.append(Patch(shape, [("fillet", at.joint_side)]))
    if at.mask_top < at.pad_top:
        patches.append(Patch(rectangle(at.pad_start, at.pad_end, at.mask_top, at.pad_top), [pad]))
    if at.mask_top > 0:
        patches += [
            Patch(rectangle(0, at.pad_start, 0, at.mask_top), [mask]),
            Patch(rectangle(at.pad_start, at.pad_end, 0, at.mask_top), [pad, mask]),
            Patch(rectangle(at.pad_end, at.board_end, 0, at.mask_top), [mask]),
        ]
    return patches


def board_patches(specimen: Specimen, at: Layout, skins: Sequence[float]) -> list[Patch]:
    """Return the board's layers, the top one with thin skins under the pad at these levels."""
    laminate = [("board", at.board_side)]
    layers = specimen.board.layers
    floor, deepest = layers[0][1], skins[-1]
    notch = [(at.pad_end, 0.0), (at.pad_end, deepest), (at.pad_start, deepest), (at.pad_start, 0.0)]
    outline = [(0.0, 0.0), (0.0, floor), (at.board_end, floor), (at.board_end, 0.0)]
    patches = [Patch(outline + notch, laminate)]
    patches += [
        Patch(rectangle(at.pad_start, at.pad_end, bottom, top), laminate)
        for top, bottom in pairwise(skins)
    ]
    for index, (top, bottom, _) in enumerate(layers[1:]):
        spans = laminate if index % 2 else [("plane", at.board_side)]
        patches.append(Patch(rectangle(0, at.board_end, bottom, top), spans))
    return patches


def layer_marks(
    specimen: Specimen, at: Layout, skins: Sequence[float], fillet_top: float
) -> list[Point]:
    """Return nodes that cut the faces of each thin layer into facing pieces."""
    cuts = [at.pad_start, at.band_edge, at.band_edge + specimen.chip.window[0] / 2]
    stack = [*skins, at.mask_top, at.pad_top, at.underside]
    if at.pad_end < at.body_end:
        cuts.append(at.pad_end)
    if at.foot < at.pad_end:
        cuts.append(at.foot)
    marks = [(x, y) for x in (*cuts, at.joint_end) for y in stack if x >= at.pad_start]
    marks += [(x, y) for x in cuts for y in (at.underside, at.body_bottom) if x > at.band_edge]
    marks.append((at.body_end, fillet_top))
    board = specimen.board
    faces = [bottom for _, bottom, _ in board.layers]
    marks += [(at.pad_end + board.thickness, y) for y in (at.mask_top, 0.0, *faces)]
    marks += [(x, y) for x in (at.pad_start, at.pad_end) for y in faces[:-1]]
    return marks
