"""Coordinates for the page's two drawings: the section and the probability curve."""

import math
from collections.abc import Iterable
from typing import Any

from matplotlib.ticker import MaxNLocator

from chipcal.meshes.layout import lay_out
from chipcal.meshes.mask import raised_mask_outlines
from chipcal.meshes.outline import Point, rectangle
from chipcal.meshes.section import chip_patches, fillet_curve, joint_patches
from chipcal.meshes.toe import solder_end
from chipcal.models.registry import built_in_model
from chipcal.risk.part import probability_curve
from chipcal.risk.results import ModelRisk
from chipcal.specimen import Specimen

# Both drawings are this many units wide; the chart's frame is inset for its labels.
WIDTH = 400
_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 385, 10, 230
_DECADES = ("1 ppm", "10 ppm", "100 ppm", "0.1 %", "1 %", "10 %", "100 %")
_PROBABILITIES = [10 ** (k / 4) for k in range(-24, -1)] + [0.45, 0.6, 0.75, 0.9, 0.99]


def _points(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)


def section(specimen: Specimen) -> dict[str, Any]:
    """Return the right half of the section that the FE model meshes, on one scale in x and y."""
    at, depth = lay_out(specimen, 2), specimen.board.thickness
    patches = chip_patches(specimen, at) + joint_patches(at, fillet_curve(specimen, at, 16))
    toe = solder_end(specimen, 2)
    half = 1.15 * max(toe, at.end_face)
    shapes = [("board", rectangle(0, half, -depth, 0))]
    shapes += [(str(patch.spans[0][0]), list(patch.shape)) for patch in patches]
    shapes += [("mask", shape) for shape in raised_mask_outlines(at, toe)]
    scale = min(WIDTH / 2 / half, 220 / (at.top + depth))
    bar = 10 ** math.floor(math.log10(WIDTH / 2 / scale))
    return {
        "shapes": [
            (region, _points((scale * x, scale * (at.top - y)) for x, y in corners))
            for region, corners in shapes
        ],
        "height": scale * (at.top + depth),
        "bar": bar,
        "bar_length": scale * bar,
    }


def chart(specimen: Specimen, answers: list[ModelRisk]) -> dict[str, Any]:
    """Return each model's probability against board strain, on a logarithmic scale."""
    curves = [
        probability_curve(specimen, built_in_model(answer["model"]), answer, _PROBABILITIES)
        for answer in answers
    ]
    strains = [x for curve in curves for x, _ in curve] + [answers[0]["strain"] or 0, 1e-4]
    ticks = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(0, 1e6 * max(strains))

    def place(strain: float, probability: float) -> Point:
        x = _LEFT + (_RIGHT - _LEFT) * 1e6 * strain / ticks[-1]
        return x, _TOP - (_BOTTOM - _TOP) * math.log10(probability) / (len(_DECADES) - 1)

    return {
        "frame": (_LEFT, _RIGHT, _TOP, _BOTTOM),
        "x_ticks": [(place(tick / 1e6, 1)[0], f"{tick:.0f}") for tick in ticks],
        "y_ticks": [(place(0, 10.0 ** (k - 6))[1], label) for k, label in enumerate(_DECADES)],
        "curves": [
            {
                "model": answer["model"],
                "points": _points(place(*point) for point in curve),
                "marker": place(answer["strain"] or 0, probability)
                if (probability := answer["probability"] or 0) >= _PROBABILITIES[0]
                else None,
            }
            for answer, curve in zip(answers, curves, strict=True)
        ],
    }
