"""Blattau and Hillman's assumptions, each measured by changing one thing in the 3D model.

The board is rigid, then a deep block, then the real board held flat, then the real board free.
Each step adds one compliance, which is set beside the paper's term for it.
"""

from functools import partial

from chipcal.analytic.blattau_hillman import PUBLISHED, compliances, free_slip
from chipcal.batch import Runner
from chipcal.fatigue.joint import mismatch_probe
from chipcal.fem.models.chip.restraint import Restraint, restrained_force
from chipcal.report.findings import Column, Factor, Table
from chipcal.studies.catalogue.blattau_hillman.resistors import RESISTORS, resistor

_LEVELS = (1, 2)
_DEEP = {"board.thickness": 12.0}
_STEPS: tuple[tuple[dict[str, float], Restraint], ...] = (
    ({}, "rigid"),
    (_DEEP, "flat"),
    ({}, "flat"),
    ({}, "free"),
)
_TERMS = ("Chip, solder and pad", "Foundation", "Stretching of the board", "Bending of the board")


def measure_assumptions(runner: Runner) -> tuple[Table, list[Factor]]:
    """Return the compliances term by term, and the factors for the board."""
    tasks = [
        partial(restrained_force, mismatch_probe(resistor(size, change).specimen), held, level)
        for size in RESISTORS
        for level in _LEVELS
        for change, held in _STEPS
    ]
    forces = iter(runner.map(tasks))
    rows, found = [], []
    for size in RESISTORS:
        probe = mismatch_probe(resistor(size).specimen)
        slip, springs = free_slip(probe) * probe.require_load().value, compliances(probe)
        coarse, fine = ([slip / next(forces) for _ in _STEPS] for _ in _LEVELS)
        joint = springs["chip"] + springs["solder"] + springs["pad"]
        paper = (joint, springs["foundation"], springs["board"], 0.0)
        for term, theirs, ours, rough in zip(
            _TERMS, paper, _steps(fine), _steps(coarse), strict=True
        ):
            values = {"paper": theirs, "fe": ours, "mesh_change": ours - rough}
            rows.append({"size": size, "term": term} | {k: 1e6 * v for k, v in values.items()})
        found.append((_factors(coarse, springs), _factors(fine, springs)))
    columns = [
        Column("size", "Size"),
        Column("term", "Term"),
        Column("paper", "Equation 4, nm/N", ".1f"),
        Column("fe", "FE, nm/N", ".1f"),
        Column("mesh_change", "Change from the coarser mesh", "+.2f"),
    ]
    caption = "Compliance term by term, under the mismatch of chip and board alone"
    names = (
        ("Thermal foundation factor", PUBLISHED.foundation, "a deep block against a rigid board"),
        ("Thermal board width, in pad widths", PUBLISHED.board_width, "its bending included"),
        ("Thermal force with bending over without", 1.0, "a free board against one held flat"),
    )
    factors = []
    for index, (name, printed, basis) in enumerate(names):
        cases = [fine[index] for _, fine in found]
        error = max(abs(fine[index] - coarse[index]) for coarse, fine in found)
        factors.append(spread_factor(name, printed, cases, error, f"2512 and 1206; {basis}"))
    return Table("terms", caption, columns, rows), factors


def spread_factor(
    name: str, printed: float, values: list[float], mesh_error: float, basis: str
) -> Factor:
    """Return the mean of some cases' values, with half their spread as the scatter."""
    mean, scatter = sum(values) / len(values), (max(values) - min(values)) / 2
    return Factor(name, printed, mean, mesh_error, scatter, basis)


def _steps(totals: list[float]) -> list[float]:
    return [total - before for total, before in zip(totals, [0.0, *totals], strict=False)]


def _factors(totals: list[float], springs: dict[str, float]) -> tuple[float, float, float]:
    rigid, deep, flat, free = totals
    return (
        PUBLISHED.foundation * springs["foundation"] / (deep - rigid),
        PUBLISHED.board_width * springs["board"] / (free - deep),
        flat / free,
    )
