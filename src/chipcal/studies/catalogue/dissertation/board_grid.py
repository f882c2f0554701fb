"""Coarse 3D solves over chip size, board thickness and board width, corrected by fine ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from chipcal.batch import Runner
from chipcal.fem.chip import solve_level
from chipcal.specimen import SIZES, Specimen, build_specimen
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.catalogue.dissertation.unstated import Reading

CHIPS = ("0603", "0805", "1206", "1812")
# The dissertation's own, and one in their widest gap.
THICKNESSES = (0.788, 1.1, 1.575, 2.36, 3.2)
# In chip widths; None is the 40 mm coupon.
WIDTHS = (1, 2, 3, 4, 6, None)
STRAIN = 0.002
# Cases from across the grid that other studies solve finely too.
_LARGE: dict[str, Any] = {"chip.size": "1812", "chip.thickness": 1.0, "joint.fillet": "starved"}
_ANCHORS: tuple[dict[str, Any], ...] = (
    {"chip.size": "0603", "chip.thickness": 1.0},
    {"board.width": 2.0},
    {"board.width": 5.0},
    _LARGE | {"board.thickness": 0.8},
    _LARGE | {"board.thickness": 3.2},
)
_MEASURES = ("force", "max_stress")


@dataclass(frozen=True)
class Board:
    """Every chip on every thickness, at one width. `error` is relative, by measure."""

    name: str
    width: int | None
    specimens: Sequence[Specimen]
    fe: Mapping[str, Any]
    error: Mapping[str, float]

    def at(self, measure: str, size: str, thickness: float) -> float:
        """Return a measure between the thicknesses that were solved."""
        values = self.fe[measure].reshape(len(CHIPS), -1)[CHIPS.index(size)]
        return float(np.exp(np.interp(np.log(thickness), np.log(THICKNESSES), np.log(values))))


def solve_boards(runner: Runner, widths: Sequence[int | None], reading: Reading) -> list[Board]:
    """Return a board for each width. Its error is what the anchors leave after their mean."""
    anchors = [build_specimen(case | {"load.strain": STRAIN}) for case in _ANCHORS]
    fine = flex.solve_all(runner, anchors, 3)
    coarse: list[Any] = runner.map(partial(solve_level, each, 3, 0) for each in anchors)
    scale, error = {}, {}
    for name in _MEASURES:
        ratios = np.array([a[f"fe_{name}"] / b[name] for a, b in zip(fine, coarse, strict=True)])
        scale[name] = ratios.mean()
        error[name] = abs(ratios - scale[name]).max() + max(a[f"fe_{name}_error"] for a in fine)
    boards = []
    for width in widths:
        specimens = [_specimen(size, t, width) for size in CHIPS for t in THICKNESSES]
        solved: list[Any] = runner.map(reading.task(each, 3) for each in specimens)
        fe = {name: scale[name] * np.array([each[name] for each in solved]) for name in _MEASURES}
        name = "40 mm" if width is None else f"{width} chip width{'s' * (width > 1)}"
        boards.append(Board(name, width, specimens, fe, error))
    return boards


def _specimen(size: str, thickness: float, width: int | None) -> Specimen:
    # The dissertation holds its chips at 1.0 mm, which is more than any 0603.
    case: dict[str, Any] = {"chip.size": size, "chip.thickness": min(1.0, SIZES[size].thickness)}
    case |= {"board.thickness": thickness, "load.strain": STRAIN}
    return build_specimen(case | ({"board.width": width * SIZES[size].width} if width else {}))
