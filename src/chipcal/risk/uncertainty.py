"""How far a fitted strength's scatter and a mesh's error can move a part's risk."""

import math
from typing import cast

from chipcal.analytic.confidence import Confidence
from chipcal.analytic.weibull import failure_probability
from chipcal.models.stress import StressModel
from chipcal.records import present
from chipcal.risk.results import Accuracy, MeshErrors, ModelRisk, ProbabilityBounds, RiskBounds
from chipcal.specimen import Specimen


def weibull_of(result: ModelRisk) -> tuple[float, float, float]:
    """Return the strength, the modulus, and the part's size over that of the tested one."""
    weibull = result["weibull"]
    return weibull["strength"], weibull["modulus"], result["width"] / weibull["width"]


def accuracy_of(risk: Accuracy) -> Accuracy:
    """Return those of its keys that a risk has, to hand them on."""
    return cast(
        Accuracy, {key: each for key, each in risk.items() if key in Accuracy.__annotations__}
    )


def risk_bounds(
    specimen: Specimen, model: StressModel, answer: ModelRisk, fit: Confidence
) -> RiskBounds:
    strength, _, size = weibull_of(answer)

    def strain(share: float) -> float | None:
        if 0 < share < math.inf:
            return model.bend_for(specimen, "strain", share * strength)
        return None if share else 0.0

    least, most = map(strain, fit.shares(answer["allowable"]["probability"], size))
    return {
        **probability_bounds(answer, fit),
        "least_allowable_strain": least,
        "most_allowable_strain": most,
    }


def probability_bounds(answer: ModelRisk, fit: Confidence) -> ProbabilityBounds:
    strength, _, size = weibull_of(answer)
    least = most = None
    if answer["stress"] is not None:
        is_pulled = present(answer["strain"]) > 0
        least, most = fit.probabilities(is_pulled * answer["stress"] / strength, size)
    return {"confidence": fit.level, "least_probability": least, "most_probability": most}


def mesh_errors(answer: ModelRisk, force: float, stress: float, strength: float) -> MeshErrors:
    def probability(sign: int) -> float | None:
        if not answer["probability"]:
            return answer["probability"]
        shifted = present(answer["stress"]) * (1 + sign * stress) / (1 - sign * strength)
        return float(failure_probability(shifted, *weibull_of(answer)))

    return {
        "force_error": force,
        "stress_error": stress,
        "strength_error": strength,
        "least_probability": probability(-1),
        "most_probability": probability(1),
    }
