"""Syed's lives from the settled cycle, and its loop as files."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from chipcal.fatigue.creep.cycling import CreepFe, check_rates
from chipcal.fatigue.lives import Solved
from chipcal.fem.models.chip.cycling.settle import solve_with_damage
from chipcal.fem.results import SettledCycle
from chipcal.inputs.case import Case
from chipcal.notices import notify
from chipcal.output.formats import csv_text
from chipcal.records import plain
from chipcal.report.findings import Plot, Series
from chipcal.solving import Solving

_STRESS = "Mean shear stress under the part, MPa"


def creep_life(case: Case, model: CreepFe, solving: Solving) -> Solved:
    """Return the settled cycle and its lives."""
    solved = solving.solve(partial(solve_with_damage, model.cycling(case), solving.tolerance))
    fe, (name, law) = solved["fe"], model.law(case)
    if not fe["converged"]:
        values: Mapping[str, Any] = fe
        sources = ("mesh_error", "step_error", "settling_error")
        left = {each: max(values[f"energy_{each}"], values[f"strain_{each}"]) for each in sources}
        notify("creep-not-converged", "tolerance", tolerance=solving.tolerance, **left)
    check_rates(name, law, fe)
    return Solved(
        {"creep": {"law": name, "dim": model.dim, "constants": plain(law), **fe}},
        {each: (life, "mean", law.solder) for each, life in model.lives(case, fe).items()},
        {model.name: model.response},
        partial(_write_files, solved),
    )


def _write_files(solved: SettledCycle, folder: Path) -> None:
    """Write the loop as a table and two plots, and the field of damage with its pictures."""
    from chipcal.report.pictures import write_field_files
    from chipcal.report.plots import plot_png

    history: Mapping[str, Any] = solved["history"]
    rows = [dict(zip(history, row, strict=True)) for row in zip(*history.values(), strict=True)]
    (folder / "loop.csv").write_text(csv_text(rows), "utf-8", newline="")
    stress, least = history["shear_stress"], min(history["shear_strain"])
    strain = [each - least for each in history["shear_strain"]]
    for name, title, label, x in (
        ("loop.png", "Settled loop by creep FE", "Mean creep shear strain", strain),
        ("stress.png", "From the cycle's hottest point", "Time, minutes", history["time"]),
    ):
        (folder / name).write_bytes(plot_png(Plot(title, label, _STRESS, [Series("", x, stress)])))
    write_field_files(folder, solved["field"], "creep_energy")
