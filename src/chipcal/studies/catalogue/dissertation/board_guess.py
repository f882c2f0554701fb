"""Which width of board best explains the dissertation's 3D tables, which do not state it."""

from collections.abc import Sequence

import numpy as np

from chipcal.report.findings import Column, Table
from chipcal.studies.catalogue.dissertation.board_forms import rms
from chipcal.studies.catalogue.dissertation.board_grid import STRAIN, Board
from chipcal.studies.published import published_rows

ASSUMPTION = (
    "The dissertation's 3D stresses are set beside our max stress. They seem to be peaks on meshes "
    "that it does not describe, so each size of chip is allowed its own scale, and the width is "
    "judged by the trend with board thickness. Table 16's starved and bulbous results enter as "
    "their geometric mean, beside our nominal fillet."
)
_COLUMNS = (
    Column("width", "Board width"),
    Column("misfit", "RMS misfit, a scale for each size", ".1%"),
    Column("common_misfit", "With one scale for all", ".1%"),
    Column("scale", "Published over ours", ".2f"),
)


def width_table(boards: Sequence[Board]) -> Table:
    """Return a row for each board, with how far it is from Tables 13, 14 and 16."""
    printed = _printed()
    sizes = np.array([size for size, _, _ in printed])
    # A size with one result says nothing once it has its own scale.
    telling = [sizes == size for size in np.unique(sizes) if (sizes == size).sum() > 1]
    rows = []
    for board in boards:
        logs = np.log([stress / board.at("max_stress", size, t) for size, t, stress in printed])
        own = np.concatenate([logs[chosen] - logs[chosen].mean() for chosen in telling])
        rows.append(
            {
                "width": board.name,
                "misfit": rms(own),
                "common_misfit": rms(logs - logs.mean()),
                "scale": float(np.exp(logs.mean())),
            }
        )
    return Table("width", "The dissertation's 3D stresses against ours, by width", _COLUMNS, rows)


def _printed() -> list[tuple[str, float, float]]:
    """Each distinct case's size, board thickness, and stress at the grid's strain."""
    found = [
        ("0805", row["thickness"], row["published_3d_stress"] * STRAIN / 0.01)
        for row in published_rows("dissertation", "board_thickness")
    ]
    found += [
        (row["size"], 1.575, row["published_fe_stress"])
        for row in published_rows("dissertation", "length")
        if "published_fe_stress" in row and row["size"] != "0805"
    ]
    pairs: dict[tuple[str, float], list[float]] = {}
    for row in published_rows("dissertation", "validation"):
        if row["fillet"] != "nominal":
            key = row["size"], row["board_thickness"]
            pairs.setdefault(key, []).append(row["published_fe_stress"])
    return found + [(*key, float(np.sqrt(np.prod(pair)))) for key, pair in pairs.items()]
