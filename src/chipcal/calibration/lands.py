"""The table of standard lands: FE's own results, each with its error."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from chipcal.calibration.fe_results import Row
from chipcal.models.interface import Model
from chipcal.report.findings import Column, Findings, Table

_COLUMNS = (
    Column("pad.land", "Land"),
    Column("pad.gap", "Gap, mm", "g"),
    Column("pad.length", "Pad length", "g"),
    Column("pad.width", "Pad width", "g"),
    Column("board.material", "Board"),
    Column("board.thickness", "Thickness, mm", "g"),
    Column("force", "Force, N", ".3g"),
    Column("force_error", "error", ".1%"),
    Column("max_stress", "Max stress, MPa", ".1f"),
    Column("max_stress_error", "error", ".1%"),
    Column("max_stress_face", "On the face"),
    Column("calibrated_stress_off", "calibrated is off by", "+.1%"),
)
_FE = ("force", "force_error", "max_stress", "max_stress_error", "max_stress_face")


def land_rows(solved: Sequence[Row], model: Model) -> list[dict[str, Any]]:
    """Return a row for each case, with every input, and how far the model is from it."""
    rows = []
    for each in solved:
        chip, pad, ours = each.specimen.chip, each.specimen.pad, model.function(each.specimen)
        names = ("chip.size", "pad.land", "board.material", "board.thickness")
        rows.append(
            {
                **{key: each.case[key] for key in names},
                **{key: each.fe[key] for key in _FE},
                "calibrated_force_off": round(ours["force"] / each.fe["force"] - 1, 4),
                "calibrated_stress_off": round(ours["stress"] / each.fe["max_stress"] - 1, 4),
                **{f"chip.{key}": getattr(chip, key) for key in ("length", "width", "band")},
                **{f"pad.{key}": getattr(pad, key) for key in ("gap", "length", "width")},
                "chip.material": chip.material.name,
                **each.case,
            }
        )
    return rows


def land_findings(rows: Sequence[Mapping[str, Any]]) -> Findings:
    """Return a table for each size."""
    tables = []
    for size, of_size in groupby(rows, lambda row: row["chip.size"]):
        own = list(of_size)
        outline = " x ".join(f"{own[0][f'chip.{n}']:g}" for n in ("length", "width", "thickness"))
        tables.append(Table(size, f"{size}: {outline} mm", _COLUMNS, own))
    first = rows[0]
    return Findings(
        summary=[
            f"For {1e6 * first['load.strain']:.0f} microstrain; force and stress scale with the "
            f"strain. The chip is {first['chip.material']}, on a {first['joint.standoff']:g} mm "
            f"joint of {first['joint.solder']} with a {first['joint.fillet']} fillet. The board "
            f"is {first['board.width']:g} mm wide. Each error is the mesh's. No fit has seen these."
        ],
        tables=tables,
    )
