"""What `solve`, `export`, `sweep` and `sensitivity` return."""

from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

from chipcal.fem.results import ChipSolution
from chipcal.inputs.results import FileRead
from chipcal.models.results import ClosedForm, FeStress
from chipcal.notices import Reported
from chipcal.records import Stored
from chipcal.specimen.units import Dimensionless, LikeItsKey, Ratio

ComparedWith: TypeAlias = FeStress | Literal["energy"]


class SolveResult(Stored, Reported):
    """What `solve` returns: one case by finite elements and by a closed form.

    `compared_with` is the measure under `fe` that the closed form's stress stands for.
    """

    specimen: dict[str, Any]
    dim: int
    plane_strain: bool
    tolerance: Ratio
    fe: ChipSolution
    closed_form: ClosedForm
    compared_with: FeStress


class ExportResult(Reported):
    """What `export` returns: the file that it wrote, and the size and regions of the model."""

    file: str
    cells: int
    dofs: int
    regions: list[str]


class RouteRecord(Stored):
    """The case, the model's name and any FE's options. A `life` has any `creep` law given."""

    case: dict[str, Any]
    model: str
    dim: int | None
    tolerance: NotRequired[Ratio]
    plane_strain: NotRequired[bool]
    life: NotRequired[bool]
    creep: NotRequired[str | None]


class SweepResult(RouteRecord, Reported):
    """What `sweep` returns. `failed` counts the rows that have an `error`.

    A row has the varied keys, then `closed_form_force` and `fe_force` in N, the stresses named
    alike in MPa, and FE's errors as ratios. `compared_with` is as in `SolveResult`. For a
    life the measures are `energy` in MPa a cycle, `life` in cycles and, by FE, creep `strain`.
    A row has its own `notices` and `warnings` too.
    """

    varied: list[str]
    compared_with: ComparedWith
    rows: list[dict[str, Any]]
    failed: int
    files: list[FileRead]


class Spread(TypedDict):
    """A measure over the sample. `p01` and `p99` are its 1st and 99th percentiles."""

    mean: LikeItsKey
    standard_deviation: LikeItsKey
    p01: LikeItsKey
    median: LikeItsKey
    p99: LikeItsKey


class SobolIndices(TypedDict):
    """A key's share of the variance, alone and in total, with half-widths of 95 % intervals."""

    first_order: Ratio
    first_order_interval: Ratio
    total: Ratio
    total_interval: Ratio


class Effect(SobolIndices):
    """How much one key matters. `elasticity` is d ln y / d ln x, or None where y is zero."""

    elasticity: Dimensionless | None


class MeasureSensitivity(TypedDict):
    """A measure at the case's own values, its spread, and the effect of each key.

    By FE it has the largest `mesh_error` of any case too, and by a calibrated model inside its
    domain the worst `held_out_error` of parts like them.
    """

    nominal: LikeItsKey
    spread: Spread
    keys: dict[str, Effect]
    mesh_error: NotRequired[Ratio]
    held_out_error: NotRequired[Ratio]


class SensitivityResult(RouteRecord, Reported):
    """What `sensitivity` returns. Of its `measures`, force is in N and stresses are in MPa."""

    centre: dict[str, LikeItsKey]
    ranges: dict[str, tuple[LikeItsKey, LikeItsKey]]
    distribution: str
    samples: int
    seed: int
    measures: dict[str, MeasureSensitivity]
    files: list[FileRead]
