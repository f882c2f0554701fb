"""How far a model of life is from the stored creep results."""

from collections.abc import Callable
from typing import Any

from chipcal.analytic.blattau_hillman import syed_life
from chipcal.calibration.creep.results import CreepRow, read_creep_results
from chipcal.calibration.fe_results import Row
from chipcal.calibration.judge import Judgement
from chipcal.fatigue.calibrated import LITTLE_CREEP
from chipcal.models.registry import find_model
from chipcal.notices import collecting
from chipcal.specimen import InputError, SolveError
from chipcal.specimen.creep import CREEP_LAWS
from chipcal.specimen.errors import require_choice

# The relative errors that the calibrated loop stays within on every shipped case that creeps.
LIMITS = {"energy": 0.45, "life": 0.45}
# The least energy of a case, in MPa a cycle, by the name of the set.
CASE_SETS = {"creep": LITTLE_CREEP, "all": 0.0}


def life_judge(case_set: str, held_out: bool) -> Callable[[Any], tuple[str, list[Judgement]]]:
    """Return a function from a model to its name and a judgement on each of its measures.

    A life is compared with Syed's mean life from FE's energy, so only where the law has one.
    """
    require_choice("cases", case_set, CASE_SETS)
    solved = read_creep_results(("held-out",) if held_out else ("fitted", "held-out"))
    stored = [row for row in solved if row.fe["energy"] >= CASE_SETS[case_set]]

    @collecting()
    def judge(source: Any) -> tuple[str, list[Judgement]]:
        model = find_model(source, "life")
        estimates, failures = {}, {}
        for each in stored:
            try:
                estimates[each.name] = model.evaluate(each.case)
            except (InputError, SolveError) as error:
                failures[each.name] = str(error)
        judgements = []
        for measure in (m for m in model.measures if any(m in each for each in estimates.values())):
            found = Judgement([], {measure: []}, {})
            for row in (row for row in map(_row, stored) if measure in row.fe):
                if value := estimates.get(row.name, {}).get(measure):
                    found.rows.append(row)
                    found.errors[measure].append(value / row.fe[measure] - 1)
                else:
                    found.failures[row.name] = failures.get(row.name, f"It gave no {measure}.")
            judgements.append(found)
        return model.name, judgements or [Judgement([], {}, failures)]

    return judge


def _row(stored: CreepRow) -> Row:
    case, fe = stored.case, dict(stored.fe)
    if constant := CREEP_LAWS[case.values["loop.creep"]].damage_constant:
        fe["life"] = syed_life(fe["energy"], constant)
    return Row(stored.name, stored.role != "fitted", case.values, case.specimen, fe)
