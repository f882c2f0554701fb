"""A chip's life by each closed-form law, and which of them to use."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from chipcal.analytic import blattau_hillman as model
from chipcal.analytic.blattau_hillman import PUBLISHED, ThermalFactors
from chipcal.analytic.engelmaier import SHORTEST_DWELL, engelmaier_life
from chipcal.analytic.ranges import Range
from chipcal.fatigue.exposure import Exposure, Exposures
from chipcal.fatigue.results import LifeOptions, Statistic
from chipcal.fatigue.validity import check_expansion, require_mismatch
from chipcal.inputs.case import Case
from chipcal.inputs.ignored import Reader
from chipcal.notices import notify
from chipcal.specimen import Specimen

# By law: its cycles, what statistic they are, and the solder that it is for.
Lives: TypeAlias = dict[str, tuple[float, Statistic, str]]

FORM = "Blattau-Hillman"
RANGES = (
    *model.RANGES,
    Range("cycle", *model.SWINGS, "K of swing", lambda e: e.cycle and e.swing, of=Exposure),
    Range("load.delta_t", *model.SWINGS, "K", lambda e: None if e.cycle else e.swing, of=Exposure),
)


class Solved(NamedTuple):
    """What FE adds to a life's result, what it reads of a case, and how to `write` its files."""

    options: LifeOptions
    lives: Lives
    readers: Mapping[str, Reader]
    write: Callable[[Path], None]


def joint_response(
    specimen: Specimen, swing: float, factors: ThermalFactors = PUBLISHED
) -> dict[str, float]:
    """Return the sizes of `force`, `shear_stress`, `shear_strain` and `energy` for a swing."""
    load = model.joint_load(specimen.loaded("delta_t", swing), factors)
    strain = model.strain_range(model.free_slip(specimen) * swing, specimen.joint.standoff)
    sizes = {name: abs(value) for name, value in load.items()}
    return {**sizes, "shear_strain": strain, "energy": strain * sizes["shear_stress"]}


def closed_form_lives(
    specimen: Specimen, exposure: Exposure, factors: ThermalFactors = PUBLISHED
) -> Lives:
    """Return each law's life, with a notice where a law does not suit the case."""
    require_mismatch(specimen.chip.material, specimen.board.cte)
    check_expansion(specimen.chip.material, specimen.board.material)
    cycle, solder = exposure.cycle, specimen.joint.solder.name
    if solder != "SAC":
        notify("energy-laws-for-sac", "joint.solder", solder=solder)
    kinds = Counter(cycle.extremes if cycle else [(0.0, exposure.swing)])
    counts = list(kinds.values())
    responses = [joint_response(specimen, high - low, factors) for low, high in kinds]
    syed = [model.syed_life(each["energy"]) for each in responses]
    zhang = [model.zhang_dasgupta_life(each["energy"]) for each in responses]
    lives: Lives = {
        "syed": (_by_miner(syed, counts), "mean", "SAC"),
        # The paper does not name this statistic, but its Table 4 treats the two laws alike.
        "zhang-dasgupta": (_by_miner(zhang, counts), "mean", "SAC"),
    }
    if cycle and (dwell := cycle.dwell) >= SHORTEST_DWELL:
        engelmaier = [
            engelmaier_life(each["shear_strain"], (low + high) / 2, dwell)
            for each, (low, high) in zip(responses, kinds, strict=True)
        ]
        lives["engelmaier"] = (_by_miner(engelmaier, counts), "median", "SnPb")
    elif cycle or solder == "SnPb":
        notify("engelmaier-left-out", "cycle.dwell", dwell=SHORTEST_DWELL)
    return lives


def _by_miner(lives: list[float], counts: list[int]) -> float:
    """The unequal cycles of a log add their damage."""
    return sum(counts) / math.fsum(n / life for n, life in zip(counts, lives, strict=True))


def closed_form_estimate(
    exposures: Exposures, case: Case, factors: ThermalFactors
) -> dict[str, Any]:
    """Return the `energy`, and the `life` by the `law` that suits the solder best."""
    specimen, exposure = case.specimen, exposures.read(case)
    lives = closed_form_lives(specimen, exposure, factors)
    law = recommend(specimen.joint.solder.name, lives)[0] or "syed"
    energy = joint_response(specimen, exposure.swing, factors)["energy"]
    return {"energy": energy, "life": lives[law][0], "law": law}


def recommend(solder: str, laws: Collection[str]) -> tuple[str | None, str]:
    """Return the law to use for this solder, if any suits it, and the reason."""
    if solder == "SAC":
        return "syed", "Use syed: of the laws for SAC, it comes closest to tests of resistors."
    if solder != "SnPb":
        return None, f"No law here was fitted to {solder}, so use these only to rank designs."
    if "engelmaier" in laws:
        return "engelmaier", "Use engelmaier: it is the only closed form here for SnPb."
    return None, (
        "Use none of these for SnPb. Its law, engelmaier, needs a [cycle] that dwells "
        f"{SHORTEST_DWELL:g} minute or more."
    )
