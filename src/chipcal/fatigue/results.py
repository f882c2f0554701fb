"""What `fatigue_life` and `hysteresis_loop` return."""

from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

from chipcal.fem.results import CreepSolution, PlasticSolution
from chipcal.inputs.results import FileRead
from chipcal.notices import Reported
from chipcal.specimen.units import (
    Celsius,
    Cycles,
    Dimensionless,
    Kelvin,
    Megapascals,
    MegapascalsAnHour,
    Minutes,
    Newtons,
    PerKelvin,
    Probability,
    Ratio,
    Strain,
    Years,
)

Statistic: TypeAlias = Literal["mean", "median"]


class CountedCycles(TypedDict):
    """How many cycles of about this range a log holds, and their mean temperature."""

    count: int
    range: Kelvin
    mean: Celsius


class CycleOutline(TypedDict):
    """A temperature cycle. `dwell` is the mean of both ends.

    A log may hold several `repeats`: the cycles under `rainflow`, whose ranges reach the `gate`.
    """

    shape: str
    low: Celsius
    high: Celsius
    period: Minutes
    dwell: Minutes
    repeats: int
    gate: NotRequired[Kelvin]
    rainflow: NotRequired[list[CountedCycles]]


class Life(TypedDict):
    """One law's `cycles`, and from them those by which 63.2 % and `fraction` have failed."""

    solder: str
    statistic: Statistic
    cycles: Cycles
    characteristic: Cycles
    cycles_to_fraction: Cycles


class PlasticStrain(PlasticSolution):
    """The FE solution, with its dimensions, number of cycles and the solder's law."""

    dim: int
    cycles: int
    law: dict[str, Any]


class CreepResult(CreepSolution):
    """The settled cycle by FE, with its dimensions and the law's name and constants."""

    law: str
    dim: int
    constants: dict[str, Any]


class LifeOptions(TypedDict, total=False):
    """What a life has only on request."""

    fe: PlasticStrain
    creep: CreepResult


class LifeResult(LifeOptions, Reported):
    """What `fatigue_life` returns. `energy` is for one cycle, and `lives` are by damage law.

    `recommended` is the law to use, or None if none suits the case, and `advice` says why.
    """

    delta_t: Kelvin
    cycle: CycleOutline | None
    force: Newtons
    shear_stress: Megapascals
    shear_strain: Strain
    energy: Megapascals
    compliance_shares: dict[str, Ratio]
    fraction: Probability
    weibull_slope: Dimensionless
    lives: dict[str, Life]
    recommended: str | None
    advice: str
    files: list[FileRead]


class StiffnessSource(TypedDict):
    """Where a joint's stiffness came from, with FE's error or the springs' shares."""

    stiffness_source: Literal["given", "fe", "springs", "calibrated"]
    stiffness_error: NotRequired[Ratio]
    compliance_shares: NotRequired[dict[str, Ratio]]


class SettledLoop(StiffnessSource):
    """The loop that a joint settles into. `energy` is its area; stress and strain are shears.

    `shear_per_kelvin` is the joint's free shear strain, and `stiffness` its assembly's.
    By the "calibrated" `model` the shear along the chip is one of three loads, whose
    `energy_shares` add up to `energy`. A log has `log_energy` too, for all its cycles together.
    """

    model: Literal["calibrated", "clech"]
    creep: str
    shear_per_kelvin: PerKelvin
    stiffness: Megapascals
    energy_shares: NotRequired[dict[str, Ratio]]
    cycle: CycleOutline
    energy: Megapascals
    log_energy: NotRequired[Megapascals]
    energy_per_hour: MegapascalsAnHour
    stress_min: Megapascals
    stress_max: Megapascals
    strain_range: Strain
    settled: bool
    settling_cycles: Cycles
    indicative_mean_life: Cycles | None


class Projection(TypedDict):
    """When `fraction` has failed, in the test and in the field."""

    distribution: Literal["weibull", "log-normal"]
    fraction: Probability
    test_cycles: Cycles
    field_cycles: Cycles
    field_years: Years


class BestDwell(TypedDict):
    """The dwell that does most damage an hour."""

    dwell: Minutes
    energy_per_hour: MegapascalsAnHour


class LoopResult(SettledLoop, Reported):
    """What `hysteresis_loop` returns. Its factors are field cycles for each test cycle."""

    acceleration_factor: Ratio | None
    norris_landzberg: NotRequired[Ratio]
    field: NotRequired[SettledLoop]
    projection: NotRequired[Projection]
    best_dwell: NotRequired[BestDwell]
    files: list[FileRead]
