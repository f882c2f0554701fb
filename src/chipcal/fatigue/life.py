"""A chip's cycles to failure by Blattau and Hillman's closed form, and by FE."""

import os
from collections.abc import Mapping
from pathlib import Path

from chipcal.analytic import blattau_hillman as model
from chipcal.analytic.lifetimes import characteristic_life, weibull_cycles
from chipcal.analytic.ranges import outside
from chipcal.fatigue.creep_laws import law_name
from chipcal.fatigue.cycle import describe_cycle
from chipcal.fatigue.exposure import OF_THE_CYCLE, Exposures
from chipcal.fatigue.lives import FORM, RANGES, Solved, closed_form_lives, joint_response, recommend
from chipcal.fatigue.results import Life, LifeResult, Statistic
from chipcal.fatigue.tolerances import PLASTIC_TOLERANCE, creep_tolerance
from chipcal.fatigue.validity import has_mismatch
from chipcal.inputs.case import Case, CaseSource, read_chip_case
from chipcal.inputs.ignored import check_keys
from chipcal.notices import collecting, repeat, reported
from chipcal.output.files import require_writable, staging
from chipcal.output.formats import json_text
from chipcal.records import header
from chipcal.solving import Solving
from chipcal.sources import keeping_sources
from chipcal.specimen.errors import refuse, require_within

# The median of the 20 slopes in Blattau and Hillman's Table 1.
WEIBULL_SLOPE = 3.0
FRACTION = 0.01
_FILES = (
    *("life.json", "field.vtu", "mesh.png", "plastic_strain.png"),
    *("creep_energy.png", "loop.csv", "loop.png", "stress.png"),
)


@keeping_sources()
@collecting()
def fatigue_life(
    case: CaseSource,
    *,
    fraction: float = FRACTION,
    weibull_slope: float = WEIBULL_SLOPE,
    fe: bool = False,
    cycles: int = 0,
    creep: str | None = None,
    dim: int = 3,
    tolerance: float = PLASTIC_TOLERANCE,
    plane_strain: bool = False,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    cache: bool = True,
) -> LifeResult:
    """Return the solder's stress, strain, energy and life for a chip under a temperature cycle.

    The case needs a [cycle], or just `load.delta_t`. The result's `lives` are by damage law, and
    `recommended` names the one to use. `LifeResult` gives the rest, with its units.

    Args:
        case: A TOML file, a mapping of case keys, or a `Case`.
        fraction, weibull_slope: The share failed, as a ratio, and the scatter of the lives.
        fe: Solve for the plastic strain under the part, as `fe`, and add four laws to `lives`.
        cycles: With `fe`, run so many and use the last. 0 is one ramp from low to high.
        creep: A law's name. FE cycles the joint until it has settled; what a cycle then adds is
            under `creep`, and Syed's lives from it join `lives`.
        dim, plane_strain: FE in 2 or 3 dimensions and, in 2, not in plane stress.
        tolerance: FE's error to allow, as a ratio. With `creep` it is 0.03 unless given.
        out: A folder for life.json and, from FE, the field, the loop and their pictures.
        jobs, cache: The cores to use, and whether to keep and reuse solves.

    >>> case = {"chip.size": "2512", "chip.material": "alumina", "load.delta_t": 100}
    >>> round(fatigue_life(case)["shear_strain"], 4)
    0.0125
    """
    _require_options(fe, cycles, creep, plane_strain or dim != 3)
    if out is not None:
        require_writable(Path(out))
    require_fraction(fraction)
    require_slope(weibull_slope)
    solving = Solving(tolerance if creep is None else creep_tolerance(tolerance), jobs, cache)
    loaded, exposures = read_chip_case(case), Exposures()
    exposure = exposures.read(loaded)
    repeat(exposures.notices)
    specimen = loaded.specimen.loaded("delta_t", exposure.swing)
    response, cycle = joint_response(specimen, exposure.swing), exposure.cycle
    if creep is None or has_mismatch(specimen.chip.material, specimen.board.cte):
        repeat(outside(FORM, RANGES, specimen) + outside(FORM, RANGES, exposure))
        lives = closed_form_lives(specimen, exposure)
        recommended, advice = recommend(specimen.joint.solder.name, lives)
    else:
        lives, recommended = {}, None
        advice = "The chip expands with its board, so the closed forms give no life."
    if creep is not None:
        from chipcal.fatigue.creep.cycling import CreepFe
        from chipcal.fatigue.creep.life import creep_life

        solved = creep_life(loaded, CreepFe(law_name(creep), dim, plane_strain, exposures), solving)
        if solved.lives and dim == 3:
            recommended = next(iter(solved.lives))
            advice = f"Use {recommended}: unlike the closed forms, it follows dwell and ramp."
    elif fe:
        from chipcal.fatigue.plastic_life import case_heating, plastic_life

        cycle = exposure.require_cycle("plasticity", on="temperature")
        heating = case_heating(loaded, cycle, cycles, dim, plane_strain)
        solved = plastic_life(loaded, heating, cycle.period, solving)
        if solved.lives:
            advice += (
                " The lives from plastic strain are only as good as [strain_life]'s constants."
            )
    else:
        solved = Solved({}, {}, {}, lambda _: None)
        solving.leave_unused(PLASTIC_TOLERANCE, "--fe or --creep")
    # Beside FE its own tables are expected, and need no word.
    tables = ("creep",) if creep else ("plasticity", "strain_life") * fe

    def closed_form(case: Case) -> object:
        return joint_response(case.specimen, 100.0), [case.table(name) for name in tables]

    check_keys([loaded], {f"the {FORM} model": closed_form, **solved.readers}, OF_THE_CYCLE)
    lives |= solved.lives
    result: LifeResult = {
        "delta_t": exposure.swing,
        "cycle": describe_cycle(cycle) if cycle else None,
        "force": response["force"],
        "shear_stress": response["shear_stress"],
        "shear_strain": response["shear_strain"],
        "energy": response["energy"],
        "compliance_shares": shares(model.compliances(specimen)),
        "fraction": fraction,
        "weibull_slope": weibull_slope,
        "lives": {law: _life_entry(*life, fraction, weibull_slope) for law, life in lives.items()},
        "recommended": recommended,
        "advice": advice,
        **solved.options,
        "files": exposure.files,
        **reported(),
    }
    if out is not None:
        with staging(Path(out), _FILES) as scratch:
            record = {**header("life"), "case": loaded.values, **result}
            (scratch / "life.json").write_text(json_text(record), "utf-8")
            solved.write(scratch)
    return result


def _require_options(fe: bool, cycles: int, creep: str | None, has_dimensions: bool) -> None:
    if creep is not None and fe:
        raise refuse("fe", "is solder that yields, and --creep solder that creeps. Keep one.")
    if creep is not None and cycles:
        raise refuse("cycles", "applies only with --fe. --creep runs until the loop has settled.")
    if creep is None and not fe and (cycles or has_dimensions):
        raise refuse("fe", "--cycles, --dim and --plane-strain apply only with --fe or --creep.")


def _life_entry(
    cycles: float, statistic: Statistic, solder: str, fraction: float, slope: float
) -> Life:
    """Return one law's life, and what it means on a Weibull distribution of this slope."""
    characteristic = characteristic_life(cycles, statistic, slope)
    return {
        "solder": solder,
        "statistic": statistic,
        "cycles": cycles,
        "characteristic": characteristic,
        "cycles_to_fraction": weibull_cycles(characteristic, slope, fraction),
    }


def shares(parts: Mapping[str, float]) -> dict[str, float]:
    """Return each part over their sum."""
    return {name: part / sum(parts.values()) for name, part in parts.items()}


def require_fraction(fraction: float) -> None:
    require_within("fraction", fraction, 1e-9, 0.999, hint="Write 1 % as 0.01.")


def require_slope(slope: float) -> None:
    require_within("weibull_slope", slope, 0.5, 50)
