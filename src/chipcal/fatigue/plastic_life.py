"""Lives from the plastic strain that finite elements find under the part."""

from functools import partial
from pathlib import Path

from chipcal.analytic import strain_life
from chipcal.analytic.strain_life import PAPER_FREQUENCY
from chipcal.fatigue.lives import Solved
from chipcal.fatigue.solder_laws import inelastic_inputs, solder_law
from chipcal.fem.models.chip.heating import Heating, solve_heating
from chipcal.fem.results import PlasticLevel
from chipcal.inputs.case import Case
from chipcal.notices import notify
from chipcal.records import plain
from chipcal.solving import Solving
from chipcal.specimen.cycles import Cycle
from chipcal.specimen.damage import BAKONYI_ZELEI, LifeConstants
from chipcal.specimen.errors import require_within

MAX_CYCLES = 20
LAWS = {
    "coffin-manson": "Coffin-Manson",
    "shi": "Shi",
    "engelmaier-plastic": "Engelmaier",
    "solomon": "Solomon",
}
# Below this the joint has hardly yielded, and a life from plastic strain means nothing.
_NO_YIELD = 1e-6
_SETTLED = 0.05


def case_heating(case: Case, cycle: Cycle, cycles: int, dim: int, plane_strain: bool) -> Heating:
    require_within("cycles", cycles, 0, MAX_CYCLES)
    return Heating(case.specimen, solder_law(case), *cycle.equivalent, cycles, dim, plane_strain)


def strain_lives(
    fe: PlasticLevel,
    frequency: float = PAPER_FREQUENCY,
    constants: LifeConstants = BAKONYI_ZELEI,
) -> dict[str, float]:
    """Return the cycles to failure by each law, or none if the joint stays elastic."""
    strain, shear = fe["plastic_strain"], fe["plastic_shear_strain"]
    if min(strain, shear) < _NO_YIELD:
        return {}
    lives = (
        strain_life.coffin_manson(strain, constants),
        strain_life.shi(strain, frequency, constants),
        strain_life.engelmaier(shear, constants),
        strain_life.solomon(shear, constants),
    )
    return dict(zip(LAWS, lives, strict=True))


def plastic_life(case: Case, heating: Heating, period: float, solving: Solving) -> Solved:
    """Return the plastic strains and their lives. `period` is in minutes."""
    given = case.table("strain_life")
    constants = LifeConstants(**given)
    solved = solving.solve(partial(solve_heating, heating, solving.tolerance))
    fe, dim = solved["fe"], heating.dim
    lives, ramps = strain_lives(fe, 1 / (60 * period), constants), fe["ramps"]
    if not fe["converged"]:
        worst = max(
            fe["plastic_strain_error"],
            fe["plastic_shear_strain_error"],
            fe["plastic_strain_step_error"],
            fe["plastic_shear_strain_step_error"],
        )
        notify("plastic-not-converged", "tolerance", tolerance=solving.tolerance, error=worst)
    if not lives:
        notify("no-yield", "cycle")
    elif not given:
        notify("strain-life-defaults", "strain_life")
    if lives and len(ramps) >= 4 and abs(sum(ramps[-4:-2]) / sum(ramps[-2:]) - 1) > _SETTLED:
        notify("plastic-not-settled", "cycles", limit=_SETTLED)

    def response(case: Case) -> object:
        return inelastic_inputs(case, dim), solder_law(case), case.table("strain_life")

    def write(folder: Path) -> None:
        from chipcal.report.pictures import write_field_files

        write_field_files(folder, solved["field"], "plastic_strain")

    return Solved(
        {"fe": {"dim": dim, "cycles": heating.cycles, "law": plain(heating.law), **fe}},
        {law: (life, "mean", case.specimen.joint.solder.name) for law, life in lives.items()},
        {f"{dim}D FE": response},
        write,
    )
