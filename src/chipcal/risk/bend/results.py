"""What `bend` returns."""

from typing import Any, TypedDict

from chipcal.fem.results import BendEnd, BendPoint, BendState, Places
from chipcal.notices import Reported
from chipcal.records import Stored
from chipcal.specimen.units import (
    Celsius,
    Dimensionless,
    Millimetres,
    MillimetresASecond,
    Minutes,
    Ratio,
    Strain,
)


class Soldering(TypedDict):
    """The joint cooled from `solidus` in the time `cooling`, and then rested."""

    solidus: Celsius
    cooling: Minutes
    rest: Minutes


class Conditions(TypedDict):
    """The test as it was solved, with the defaults filled in."""

    reflow: Soldering | None
    speed: MillimetresASecond
    temperature: Celsius
    flaw: Millimetres
    weibull_modulus: Dimensionless


class ElasticLimit(TypedDict):
    """The bend at which the curve parts from the elastic line."""

    deflection: Millimetres
    strain: Strain


class BendResult(Stored, Reported):
    """What `bend` returns and bend.json holds. `fe` is the end of the `curve`.

    `cooled` and `residual` are the states before and after the rest, and None without reflow.
    `elastic_limit` is None if the curve never parts from the elastic line.
    """

    specimen: dict[str, Any]
    dim: int
    plane_strain: bool
    tolerance: Ratio
    law: str
    constants: dict[str, Any]
    conditions: Conditions
    fe: BendEnd
    cooled: BendState | None
    residual: BendState | None
    curve: list[BendPoint]
    greatest: Places
    elastic_limit: ElasticLimit | None
    slower_than_fitted: Ratio
    faster_than_fitted: Ratio
