"""What every model states and does, whether of flex, of heat or of life."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar, Literal, NamedTuple, Self, TypeAlias

from chipcal.analytic.ranges import Range
from chipcal.inputs.case import Case
from chipcal.inputs.results import FileRead
from chipcal.specimen.errors import require_choice

Kind: TypeAlias = Literal["flex", "thermal", "life"]
# Of a specimen or, for a life, of a case. It takes any of its factors by name.
Function: TypeAlias = Callable[..., Mapping[str, Any]]

MEASURES: dict[Kind, tuple[str, str]] = {
    "flex": ("force", "stress"),
    "thermal": ("force", "shear_stress"),
    "life": ("energy", "life"),
}


class Factor(NamedTuple):
    """A number in a model that a calibration may change, between these bounds."""

    name: str
    value: float
    low: float = -math.inf
    high: float = math.inf


@dataclass(frozen=True)
class Model(ABC):
    """A function with its measures, the `ranges` in which it is valid, and its `factors`.

    `instead` is what to use outside those ranges. A stress `of_whole_board` is that of 3D FE, or
    was fitted to it, and so differs from a strip's.
    """

    name: str
    kind: Kind
    function: Function
    ranges: tuple[Range, ...] = ()
    factors: tuple[Factor, ...] = ()
    instead: str | None = None
    of_whole_board: bool = field(default=False, kw_only=True)

    is_fe: ClassVar[bool] = False

    @property
    def measures(self) -> tuple[str, str]:
        return MEASURES[self.kind]

    def prepare(self, cases: Iterable[Case]) -> None:  # noqa: B027 (a closed form needs nothing)
        """Say which cases will be asked for, so that FE can solve them side by side."""

    @abstractmethod
    def evaluate(self, case: Case) -> Mapping[str, Any]:
        """Return the case's measures, with a notice for each range that it leaves."""

    @abstractmethod
    def response(self, case: Case) -> object:
        """Return all that the model makes of a case, to find the keys that it ignores."""

    def account(self) -> list[FileRead]:
        """Return the logs that it has read for its cases, and give the notices on those."""
        return []

    def with_factors(self, values: Mapping[str, float]) -> Self:
        """Return the model with other values for some of its factors."""
        factors = {factor.name: factor for factor in self.factors}
        for name, value in values.items():
            require_choice("factor", name, factors)
            factors[name] = factors[name]._replace(value=value)
        function = partial(self.function, **values)
        return replace(self, function=function, factors=tuple(factors.values()))
