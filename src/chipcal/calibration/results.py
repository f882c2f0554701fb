"""What `check` returns."""

from typing import Any, Literal, TypedDict

from chipcal.models.results import ErrorStatistics
from chipcal.notices import Reported
from chipcal.specimen.units import Dimensionless, LikeItsKey, Ratio


class WorstCase(TypedDict):
    """A case with the model's error relative to `fe`, FE's value of the measure."""

    name: str
    error: Ratio
    fe: LikeItsKey
    case: dict[str, Any]


class Trend(TypedDict):
    """A key's exponent in a power law over all cases, which the model reverses or lacks."""

    measure: str
    key: str
    kind: Literal["opposite", "missing"]
    fe: Dimensionless
    model: Dimensionless


class ChangedCase(TypedDict):
    """A case's error under the baseline and under the model, and the growth of its size."""

    name: str
    before: Ratio
    after: Ratio
    case: dict[str, Any]
    growth: Ratio


class Change(ErrorStatistics):
    """The baseline's errors in one measure, and the cases that the model does better or worse."""

    improved: int
    worsened: int
    largest_growth: Ratio
    most_improved: list[ChangedCase]
    most_worsened: list[ChangedCase]


class Baseline(TypedDict):
    """The earlier model, and what changed since by measure."""

    model: str
    measures: dict[str, Change]


class Limit(TypedDict):
    """One condition of the check, on a ratio or on a count."""

    name: str
    value: Ratio | int
    limit: Ratio | int
    passed: bool
    detail: str


class CheckOptions(TypedDict, total=False):
    """What a check has only on request."""

    baseline: Baseline


class CheckResult(CheckOptions, Reported):
    """What `check` returns. `failures` gives the reason for each case without a result.

    `case_set` is "real" or "plain", or "own" for a user's results, or for a life "creep" or "all".
    """

    model: str
    cases: int
    case_set: str
    measures: dict[str, ErrorStatistics]
    worst_cases: dict[str, list[WorstCase]]
    trends: list[Trend]
    failures: dict[str, str]
    limits: list[Limit]
    passed: bool
