"""The specimen from the side and from above, labelled with each dimension's symbol and key."""

import io
from collections.abc import Sequence

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from chipcal.meshes.layout import lay_out
from chipcal.meshes.outline import Point, rectangle
from chipcal.meshes.section import chip_patches, fillet_curve, joint_patches
from chipcal.specimen import build_specimen

# The thin layers are drawn thicker than life, and the board narrower.
_DRAWN = build_specimen(
    {"chip.length": 2.6, "chip.band": 0.6, "chip.termination": 0.05, "joint.standoff": 0.16}
    | {"pad.thickness": 0.09, "pad.gap": 1.1, "pad.length": 1.4, "pad.width": 1.6}
    | {"board.thickness": 0.8, "board.width": 2.2}
)
_AT = lay_out(_DRAWN, 3)
_BOARD_END = 2.7
_COLOURS = {"board": "#cfe3cf", "pad": "#e0a060", "termination": "#707880", "window": "#d7191c"}
_COLOURS |= {"joint": "#c8ccd2", "fillet": "#c8ccd2", "ceramic": "#f0e2c8"}
_LINE = {"color": "#222222", "linewidth": 0.7, "shrinkA": 0, "shrinkB": 0}


def specimen_drawing(kind: str) -> bytes:
    """Return the drawing as "svg" or "png"."""
    with mpl.rc_context({"font.size": 9, "svg.hashsalt": "chipcal"}):
        figure = Figure(figsize=(9.2, 7.0), layout="constrained")
        side, plan = figure.subplots(2, height_ratios=(3.75, 2.9))
        for axes, heights in ((side, (-1.45, 2.3)), (plan, (-1.5, 1.4))):
            axes.set(xlim=(-4.4, 4.4), ylim=heights, aspect="equal")
            axes.axis("off")
        _side(side)
        _plan(plan)
        stream = io.BytesIO()
        figure.savefig(stream, format=kind, dpi=110, metadata={"Date": None, "Creator": None})
    return stream.getvalue()


def _side(axes: Axes) -> None:
    at, depth, fillet = _AT, _DRAWN.board.thickness, fillet_curve(_DRAWN, _AT, 1)
    _fill(axes, "board", rectangle(-_BOARD_END, _BOARD_END, -depth, 0))
    _fill(axes, "ceramic", rectangle(-at.body_end, at.body_end, at.body_bottom, at.body_top))
    for patch in chip_patches(_DRAWN, at) + joint_patches(at, fillet):
        if (region := str(patch.spans[0][0])) != "ceramic":
            _fill(axes, region, patch.shape)
            _fill(axes, region, [(-x, y) for x, y in patch.shape])
    axes.text(-4.4, 2.15, "From the side", fontweight="bold")
    _span(axes, (-at.body_end, 1.95), (at.body_end, 1.95), "L  chip.length", (0, 2.07))
    _span(axes, (at.band_edge, 1.5), (at.body_end, 1.5), "b  chip.band", (1.0, 1.65))
    _span(axes, (-0.5, at.body_bottom), (-0.5, at.body_top), "T  chip.thickness", (0.12, 0.98))
    _span(axes, (2.85, -depth), (2.85, 0), "t  board.thickness", (3.6, -0.4))
    _span(axes, (-at.pad_start, -0.14), (at.pad_start, -0.14), "pad.gap", (0, -0.3))
    _span(axes, (at.pad_start, -0.14), (at.pad_end, -0.14), "p  pad.length", (1.25, -0.3))
    low, high = at.body_bottom, fillet[-1][1]
    _span(axes, (2.15, low), (2.15, high), "f T, where f is\njoint.fillet_height", (2.9, 0.65))
    axes.hlines([low, high], at.end_face, 2.2, "#555555", "dotted", linewidth=0.7)
    notes = {
        "Ceramic body\nchip.material": ((-1.0, 1.1), (-2.3, 1.75)),
        "Metal termination\nchip.termination": ((-at.end_face + 0.02, 1.15), (-2.3, 1.27)),
        "Solder fillet\njoint.fillet, joint.solder": ((-1.55, 0.45), (-2.3, 0.8)),
        "h  joint.standoff": ((-1.1, 0.17), (-2.3, 0.42)),
        "Copper  pad.thickness": ((-at.pad_end, 0.05), (-2.3, 0.16)),
        "Laminate\nboard.material": ((-2.5, -0.4), (-2.95, -0.4)),
    }
    for text, (place, label) in notes.items():
        arrow = _LINE | {"arrowstyle": "-", "relpos": (1, 0.5), "shrinkA": 3}
        axes.annotate(text, place, label, ha="right", va="center", arrowprops=arrow)
    window = _COLOURS["window"]
    axes.text(0.62, 0.52, "Stress window", color=window, ha="center")
    bend = _LINE | {"arrowstyle": "<|-|>", "connectionstyle": "arc3,rad=-0.06", "linewidth": 1.2}
    axes.annotate("", (_BOARD_END, -1.12), (-_BOARD_END, -1.12), arrowprops=bend)
    load = "The board bends so that its top face stretches by load.strain"
    axes.text(0, -1.3, load, ha="center", va="center")


def _plan(axes: Axes) -> None:
    at = _AT
    _fill(axes, "board", rectangle(-_BOARD_END, _BOARD_END, -at.board_side, at.board_side))
    layers = (
        ("pad", at.pad_start, at.pad_end, at.pad_side),
        ("fillet", at.end_face, at.pad_end, at.side),
        ("ceramic", -at.band_edge, at.band_edge, at.side),
        ("termination", at.band_edge, at.end_face, at.side),
    )
    for region, start, end, half in layers:
        for sign in (1, -1):
            _fill(axes, region, rectangle(sign * start, sign * end, -half, half))
    axes.text(-4.4, 1.2, "From above", fontweight="bold")
    _span(axes, (-0.5, -at.side), (-0.5, at.side), "W  chip.width", (0.08, 0))
    _span(axes, (2.1, -at.pad_side), (2.1, at.pad_side), "P  pad.width", (2.1, 0.94))
    _span(axes, (2.85, -at.board_side), (2.85, at.board_side), "B  board.width", (3.5, 0))
    note = "Not to scale. chip.size sets L, W, T and b, and pad.land sets the pads."
    axes.text(0, -1.35, note, ha="center", va="center", color="#555555")


def _fill(axes: Axes, region: str, corners: Sequence[Point]) -> None:
    axes.add_patch(Polygon(corners, facecolor=_COLOURS[region], edgecolor="#444444", linewidth=0.5))


def _span(axes: Axes, start: Point, end: Point, text: str, place: Point) -> None:
    axes.annotate("", start, end, arrowprops=_LINE | {"arrowstyle": "<|-|>"})
    axes.text(*place, text, ha="center", va="center")
