"""Options that commands take together, declared once.

A command has one parameter of a group's type, and `spelt_out` gives typer the group's fields.
"""

import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields, is_dataclass
from functools import wraps
from typing import Any

from chipcal.cli import options
from chipcal.fatigue.tolerances import CREEP_TOLERANCE, PLASTIC_TOLERANCE, USUAL_TOLERANCE
from chipcal.risk.results import DEFAULT_TOLERANCE


@dataclass(frozen=True)
class _Group:
    def arguments(self) -> dict[str, Any]:
        """Return the options as the Python functions name them."""
        values = asdict(self)
        values["cache"] = not values.pop("no_cache")
        return values


@dataclass(frozen=True)
class Workers(_Group):
    """Where to solve, in a command whose tolerance is its own."""

    jobs: options.Jobs = None
    no_cache: options.NoCache = False
    scheduler: options.Scheduler = None


@dataclass(frozen=True)
class FeAsModel(Workers):
    """How `--model fe` solves, in a command that has no other FE."""

    tolerance: options.Tolerance = DEFAULT_TOLERANCE


@dataclass(frozen=True)
class FeOptions(_Group):
    """How to solve by FE, and where the results go. Without `dim` there is no FE."""

    dim: options.OptionalDim = None
    tolerance: options.Tolerance = USUAL_TOLERANCE
    plane_strain: options.PlaneStrain = False
    out: options.OptionalOutFolder = None
    jobs: options.Jobs = None
    no_cache: options.NoCache = False


@dataclass(frozen=True)
class ManyCases(FeOptions):
    scheduler: options.Scheduler = None


@dataclass(frozen=True)
class OneCase(FeOptions):
    dim: options.Dim = 3


@dataclass(frozen=True)
class PlasticCase(OneCase):
    tolerance: options.Tolerance = PLASTIC_TOLERANCE


@dataclass(frozen=True)
class BentCase(OneCase):
    tolerance: options.Tolerance = CREEP_TOLERANCE


def spelt_out(command: Callable[..., None]) -> Callable[..., None]:
    """Return the command with each group's fields as parameters in the group's place."""
    groups: dict[str, Any] = {}
    parameters: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            parameters += inspect.signature(groups[name]).parameters.values()
        else:
            parameters.append(parameter)

    @wraps(command)
    def gathered(**values: Any) -> None:
        for name, group in groups.items():
            names = [field.name for field in fields(group)]
            values[name] = group(**{key: values.pop(key) for key in names})
        command(**values)

    named = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    gathered.__signature__ = inspect.Signature(named)  # type: ignore[attr-defined]
    gathered.__annotations__ = {parameter.name: parameter.annotation for parameter in named}
    return gathered
