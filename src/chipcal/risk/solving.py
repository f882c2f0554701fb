"""The model of a crack risk or a fit, with the options that only `fe` takes."""

from chipcal.models.fe import Solving
from chipcal.models.named import Model, ModelSource, find_model
from chipcal.risk.results import DEFAULT_TOLERANCE
from chipcal.specimen.errors import refuse


def flex_model(model: ModelSource, solving: Solving) -> tuple[Model, list[str]]:
    """Return the model, and a warning if it has no use for a tolerance that was given."""
    chosen = find_model(model, solving=solving)
    if not chosen.is_fe and solving.scheduler:
        raise refuse("scheduler", "applies to finite elements only. Add --model fe.")
    if not chosen.is_fe and solving.tolerance != DEFAULT_TOLERANCE:
        return chosen, ["tolerance: is not used without finite elements. Add --model fe."]
    return chosen, []
