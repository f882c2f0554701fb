"""What a user must know before reading a closed form beside finite elements."""

from collections.abc import Sequence

from chipcal.fem.models.chip.inputs import fe_inputs
from chipcal.inputs.case import Case
from chipcal.inputs.ignored import Reader, case_warnings
from chipcal.models.named import Model


def route_warnings(cases: Sequence[Case], model: Model | None, dim: int | None) -> list[str]:
    """Say which keys the model, or FE in `dim` dimensions, ignores, and if the two are unlike."""
    readers: dict[str, Reader] = {}
    if dim:
        readers[f"{dim}D FE"] = lambda case: fe_inputs(case.specimen, dim)
    if model:
        readers[f"the {model.name} model"] = lambda case: model.response(case.specimen)
    found = case_warnings(cases, readers)
    if model and (model.fitted or model.is_fe) and dim == 2:
        origin = "is" if model.is_fe else "was fitted to"
        found.append(
            f"dim: the {model.name} model {origin} 3D FE of the whole board, but 2D FE is a "
            "strip as wide as the chip, so the two differ. Compare with --dim 3."
        )
    return found
