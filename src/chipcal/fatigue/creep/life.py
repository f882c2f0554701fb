"""Syed's lives from the settled cycle, and its loop as files."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from chipcal.analytic.blattau_hillman import syed_life
from chipcal.fatigue.creep.cycling import check_rates
from chipcal.fatigue.creep_laws import creep_law
from chipcal.fatigue.ignored import check_life_keys
from chipcal.fatigue.lives import Solved
from chipcal.fem.models.chip.cycling.joint import Cycling
from chipcal.fem.models.chip.cycling.settle import solve_with_damage
from chipcal.fem.results import CreepHistory, CreepLevel, CreepSolution, SettledCycle
from chipcal.inputs.case import Case
from chipcal.notices import notify
from chipcal.output.formats import csv_text
from chipcal.records import plain
from chipcal.report.findings import Plot, Series
from chipcal.solving import Solving
from chipcal.specimen.creep import CreepLaw

BY_ENERGY, BY_STRAIN = "syed-creep-energy", "syed-creep-strain"
_STRESS = "Mean shear stress under the part, MPa"


def creep_lives(law: CreepLaw, found: CreepLevel) -> dict[str, float]:
    """Return the mean lives for which the law has a constant."""
    pairs = {
        BY_ENERGY: (found["energy"], law.damage_constant),
        BY_STRAIN: (found["strain"], law.strain_constant),
    }
    return {name: syed_life(x, constant) for name, (x, constant) in pairs.items() if constant}


def check_law(name: str, law: CreepLaw, fe: CreepSolution) -> None:
    """Say where a law falls short of giving a life from this cycle."""
    check_rates(name, law, fe)
    if not (law.damage_constant or law.strain_constant):
        notify("no-life-constant", "creep.energy_constant", law=name)


def creep_life(case: Case, cycling: Cycling, name: str, solving: Solving) -> Solved:
    """Return the settled cycle and its lives, by the law of this name."""
    solved = solving.solve(partial(solve_with_damage, cycling, solving.tolerance))
    fe, law, dim = solved["fe"], creep_law(case, name), cycling.dim
    check_life_keys(case, dim, name)
    if not fe["converged"]:
        values: Mapping[str, Any] = fe
        sources = ("mesh_error", "step_error", "settling_error")
        left = {each: max(values[f"energy_{each}"], values[f"strain_{each}"]) for each in sources}
        notify("creep-not-converged", "tolerance", tolerance=solving.tolerance, **left)
    check_law(name, law, fe)
    return Solved(
        {"creep": {"law": name, "dim": dim, "constants": plain(law), **fe}},
        {each: (life, "mean", law.solder) for each, life in creep_lives(law, fe).items()},
        partial(_write_files, solved),
    )


def _write_files(solved: SettledCycle, folder: Path) -> None:
    """Write the loop as a table and two plots, and the field of damage with its pictures."""
    from chipcal.report.pictures import write_field_files
    from chipcal.report.plots import plot_png

    columns: Mapping[str, Any] = solved["history"]
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    (folder / "loop.csv").write_text(csv_text(rows), "utf-8", newline="")
    for name, plot in _plots(solved["history"]).items():
        (folder / name).write_bytes(plot_png(plot))
    write_field_files(folder, solved["field"], "creep_energy")


def _plots(history: CreepHistory) -> dict[str, Plot]:
    stress, least = history["shear_stress"], min(history["shear_strain"])
    loop = Series("", [strain - least for strain in history["shear_strain"]], stress)
    through = Series("", history["time"], stress)
    return {
        "loop.png": Plot("Settled loop by creep FE", "Mean creep shear strain", _STRESS, [loop]),
        "stress.png": Plot("From the cycle's hottest point", "Time, minutes", _STRESS, [through]),
    }
