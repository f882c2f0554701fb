"""Models by name: built in, a calibration table, a function in the user's file, or FE itself."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Literal, TypeAlias, overload

from chipcal.analytic.dissertation import STAGES
from chipcal.models.bend.model import bend_model
from chipcal.models.fe import fe_model
from chipcal.models.formulas import published_flex, published_thermal
from chipcal.models.interface import Kind, Model
from chipcal.models.life import LifeModel, built_in_life
from chipcal.models.stress import StressModel
from chipcal.models.table import shipped_calibration, table_model
from chipcal.models.user import guarded, own_factors, own_function
from chipcal.notices import notify
from chipcal.solving import Solving
from chipcal.specimen import Specimen
from chipcal.specimen.errors import refuse, suggest

ModelFunction: TypeAlias = Callable[[Specimen], Mapping[str, float]]
ModelSource: TypeAlias = str | os.PathLike[str] | Model | ModelFunction


CLOSED_FORMS: dict[Kind, dict[str, Callable[[str], Model]]] = {
    "flex": {
        **dict.fromkeys(("frame", *STAGES, "applet"), published_flex),
        "calibrated": lambda name: shipped_calibration()["flex"],
    },
    "thermal": {
        "blattau-hillman": published_thermal,
        "calibrated": lambda name: shipped_calibration()["thermal"],
    },
    "life": dict.fromkeys(("blattau-hillman", "loop", "calibrated", "clech"), built_in_life),
}
FE, BEND = "fe", "bend"
_BY_FE: dict[str, Callable[[str, Kind, Solving], Model]] = {FE: fe_model, BEND: bend_model}
_PUBLISHED = {"flex": "dissertation", "thermal": "blattau-hillman", "life": "blattau-hillman"}
_LOADS: dict[Kind, str] = {"flex": "a bend", "thermal": "load.delta_t"}


@overload
def find_model(source: Any, kind: Literal["life"], solving: Solving | None = ...) -> LifeModel: ...
@overload
def find_model(
    source: ModelSource | None,
    kind: Literal["flex", "thermal"] = ...,
    solving: Solving | None = ...,
    for_risk: bool = ...,
) -> StressModel: ...
@overload
def find_model(source: Any, kind: Kind, solving: Solving | None = ...) -> Model: ...
def find_model(
    source: Any, kind: Kind = "flex", solving: Solving | None = None, for_risk: bool = False
) -> Model:
    """Return the model for a built-in name, a table's path, "FILE.py:FUNCTION" or a function.

    None stands for the published model. The bend test's FE is offered only `for_risk`.
    """
    if isinstance(source, Model):
        return source
    if own := own_function(source):
        build = LifeModel if kind == "life" else StressModel
        return build(own[0], kind, guarded(*own, kind), factors=own_factors(own[1]))
    name = _PUBLISHED[kind] if source is None else os.fspath(source)
    key, by_fe = name.strip().lower(), () if kind == "life" else (FE, *[BEND] * for_risk)
    table = Path(name) if name.lower().endswith(".json") else Path(name, "calibration.json")
    # A table in a folder named "bend" was a valid model before there was a bend model.
    if key in by_fe and not (key == BEND and table.is_file()):
        return _BY_FE[key](key, kind, solving or Solving())
    is_built_in = any(key in CLOSED_FORMS[each] for each in _LOADS)
    if kind == "life" or is_built_in or not (table == Path(name) or Path(name).is_dir()):
        return _named(name, kind, by_fe)
    if key in by_fe:
        notify("folder-hides-model", "model", name=name)
    return table_model(name, table, kind)


def built_in_model(name: str, kind: Literal["flex", "thermal"] = "flex") -> StressModel:
    """Return a closed form that ships with chipcal. This never opens a path that `name` gives."""
    found = _named(name, kind, ())
    assert isinstance(found, StressModel)
    return found


def _named(name: str, kind: Kind, by_fe: tuple[str, ...]) -> Model:
    key, names = name.strip().lower(), (*CLOSED_FORMS[kind], *by_fe)
    if key in CLOSED_FORMS[kind]:
        return CLOSED_FORMS[kind][key](key)
    problem = f"{name!r} is not known. {suggest(name, names)}"
    if kind == "life":
        problem = f"{name!r} is not a model of life. {suggest(key, names)}"
        if key == FE:
            problem = "a life by finite elements needs a law. Give --creep LAW instead."
    elif key == BEND:
        problem = "bend is for chipcal risk and fit, and board. chipcal bend solves one case."
    elif loads := [load for other, load in _LOADS.items() if key in CLOSED_FORMS[other]]:
        problem = f"{key} is for {loads[0]}. Here, choose from {', '.join(names)}."
    raise refuse("model", problem)
