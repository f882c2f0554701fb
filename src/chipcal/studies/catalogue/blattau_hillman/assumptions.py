"""Blattau and Hillman's assumptions, each measured by changing one thing in the 3D model.

The board is rigid, then a deep block, then the real board held flat, then the real board free.
Each step adds one compliance, which is set beside the paper's term for it.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from chipcal.analytic.blattau_hillman import PUBLISHED, compliances, free_slip
from chipcal.batch import Runner
from chipcal.fatigue.joint import mismatch_probe
from chipcal.fem.models.chip.restraint import Restraint, restrained_force
from chipcal.report.findings import Column, Table
from chipcal.studies.catalogue.blattau_hillman.resistors import RESISTORS, UNSTATED, resistor
from chipcal.studies.tasks import map_groups

_LEVELS = (0, 1)
_DEEP = {"board.thickness": 12.0, "board.width": 40.0}
_STEPS: tuple[tuple[dict[str, float], Restraint], ...] = (
    ({}, "rigid"),
    (_DEEP, "flat"),
    ({}, "flat"),
    ({}, "free"),
)
_TERMS = ("Chip, solder and pad", "Foundation", "Stretching of the board", "Bending of the board")


# For each of the two resistors, a value on each mesh and then under each of `UNSTATED`.
Measured = Sequence[Sequence[float]]


def measure_assumptions(runner: Runner) -> tuple[Table, dict[str, Measured]]:
    """Return the compliances term by term, and `foundation`, `board_width` and `bending`."""
    runs: list[tuple[Mapping[str, Any], float]] = [({}, level) for level in _LEVELS]
    runs += [(change, _LEVELS[0]) for change in UNSTATED]
    rows, found = [], []
    for size in RESISTORS:
        probe = mismatch_probe(resistor(size).specimen)
        slip, springs = free_slip(probe) * probe.require_load().value, compliances(probe)
        forces = map_groups(runner, (_tasks(size, *run) for run in runs))
        totals = [[slip / force for force in of_run] for of_run in forces]
        joint = springs["chip"] + springs["solder"] + springs["pad"]
        paper = (joint, springs["foundation"], springs["board"], 0.0)
        coarse, fine = map(_steps, totals[:2])
        for term, theirs, ours, rough in zip(_TERMS, paper, fine, coarse, strict=True):
            values = {"paper": theirs, "fe": ours, "mesh_change": ours - rough}
            rows.append({"size": size, "term": term} | {k: 1e6 * v for k, v in values.items()})
        found.append([_factors(each, springs) for each in totals])
    columns = [
        Column("size", "Size"),
        Column("term", "Term"),
        Column("paper", "Equation 4, nm/N", ".1f"),
        Column("fe", "FE, nm/N", ".1f"),
        Column("mesh_change", "Change from the coarser mesh", "+.2f"),
    ]
    caption = "Compliance term by term, under the mismatch of chip and board alone"
    return Table("terms", caption, columns, rows), {
        name: [[each[index] for each in of_size] for of_size in found]
        for index, name in enumerate(("foundation", "board_width", "bending"))
    }


def _tasks(size: str, other: Mapping[str, Any], level: float) -> Iterator["partial[float]"]:
    for step, held in _STEPS:
        probe = mismatch_probe(resistor(size, {**other, **step}).specimen)
        yield partial(restrained_force, probe, held, level)


def _steps(totals: list[float]) -> list[float]:
    return [total - before for total, before in zip(totals, [0.0, *totals], strict=False)]


def _factors(totals: list[float], springs: dict[str, float]) -> tuple[float, float, float]:
    rigid, deep, flat, free = totals
    return (
        PUBLISHED.foundation * springs["foundation"] / (deep - rigid),
        PUBLISHED.board_width * springs["board"] / (free - deep),
        flat / free,
    )
