"""What the FE models return. Importing this loads no FE library."""

from typing import Generic, Literal, TypeAlias, TypedDict, TypeVar

from chipcal.specimen.units import (
    Celsius,
    Dimensionless,
    Megapascals,
    Millimetres,
    Minutes,
    Newtons,
    NewtonsPerMillimetre,
    Ratio,
    Strain,
)

Face: TypeAlias = Literal["underside", "top", "end"]
Surface: TypeAlias = Face | Literal["side"]
Solution = TypeVar("Solution")


class Peaks(TypedDict):
    """The largest window stress on each face. The underside has two: `edge` and `corner`."""

    edge: Megapascals
    corner: Megapascals
    end: Megapascals
    top: Megapascals


class WindowMeasures(TypedDict):
    """Mean stress over a small window of ceramic: at the termination's edge, and the largest.

    The position is x on the underside and top, and the height on the end face. `min_stress` is
    the most compressive, which the reverse of the load would turn into `max_stress`.
    """

    stress: Megapascals
    max_stress: Megapascals
    max_stress_face: Face
    max_stress_position: Millimetres
    min_stress: Megapascals
    peaks: Peaks


class ChipMeasures(WindowMeasures):
    """One mesh's force in the chip, its stresses, the solder's mean shear, and solver checks."""

    force: Newtons
    shear_stress: Megapascals
    dofs: int
    iterations: int
    residual: Ratio
    imbalance: Ratio


class ChipLevel(ChipMeasures):
    """The measures on the mesh of one refinement level."""

    level: int


class ChipSolution(ChipLevel):
    """The finest mesh's measures with their estimated errors, and every mesh under `levels`."""

    force_error: Ratio
    stress_error: Ratio
    max_stress_error: Ratio
    min_stress_error: Ratio
    shear_stress_error: Ratio
    converged: bool
    levels: list[ChipLevel]


class CornerPeak(ChipMeasures):
    """The singular point stress at the termination's edge, and the size of the elements there."""

    peak: Megapascals
    corner_size: Millimetres


class Effort(TypedDict):
    """A nonlinear solve's unknowns, its steps, how many were halved, and Newton's iterations."""

    dofs: int
    steps: int
    cuts: int
    iterations: int


class PlasticLevel(Effort):
    """Mean plastic strains under the part on one mesh. `ramps` has each ramp's `plastic_strain`."""

    level: Dimensionless
    plastic_strain: Strain
    plastic_shear_strain: Strain
    ramps: list[Strain]
    plastic_dofs: int


class PlasticSolution(PlasticLevel):
    """The finest mesh's plastic strains, with their errors from the mesh and from the steps."""

    plastic_strain_error: Ratio
    plastic_shear_strain_error: Ratio
    converged: bool
    levels: list[PlasticLevel]
    plastic_strain_step_error: Ratio
    plastic_shear_strain_step_error: Ratio


class CreepLevel(Effort):
    """What a settled cycle adds on one mesh, as means over the solder under the part.

    The ranges are those of the mean shear along the chip: its stress, and its creep strain.
    `steps` are those of the last cycle, or of the last pass through a log.
    """

    level: int
    energy: Megapascals
    strain: Strain
    shear_stress_range: Megapascals
    shear_strain_range: Strain
    creep_dofs: int


class CreepSolution(CreepLevel):
    """The finest mesh's cycle. Each `_error` is the sum of those of mesh, steps and settling.

    `cycles` were solved, from a state free of stress at `stress_free`. Shares of the energy went
    at rates that are `slower_than_fitted` and `faster_than_fitted` for the law.
    """

    energy_error: Ratio
    strain_error: Ratio
    energy_mesh_error: Ratio
    strain_mesh_error: Ratio
    energy_step_error: Ratio
    strain_step_error: Ratio
    energy_settling_error: Ratio
    strain_settling_error: Ratio
    cycles: int
    stress_free: Celsius
    slower_than_fitted: Ratio
    faster_than_fitted: Ratio
    converged: bool
    levels: list[CreepLevel]


class CreepHistory(TypedDict):
    """Means under the part at each step of a pass. The last three count from its start."""

    time: list[Minutes]
    temperature: list[Celsius]
    shear_stress: list[Megapascals]
    shear_strain: list[Strain]
    strain: list[Strain]
    energy: list[Megapascals]


class BendMeasures(TypedDict):
    """The chip's force and its stresses at one point of a bend test.

    `flaw_stress` and `weibull_stress` are the greatest since the bend began.
    """

    force: Newtons
    stress: Megapascals
    max_stress: Megapascals
    flaw_stress: Megapascals
    weibull_stress: Megapascals


class BendState(BendMeasures):
    """Each error is that of mesh and steps, as a share of its measure's greatest size."""

    force_error: Ratio
    stress_error: Ratio
    max_stress_error: Ratio
    flaw_stress_error: Ratio
    weibull_stress_error: Ratio


class BendPoint(BendState):
    """A state with the bend that gives it, and what solder that cannot flow would give."""

    deflection: Millimetres
    strain: Strain
    elastic: BendMeasures


class Place(TypedDict):
    """Where and when a measure is greatest. The position is x, or the height on the end face."""

    value: Megapascals
    deflection: Millimetres
    face: Surface
    position: Millimetres


class Places(TypedDict):
    """The place of `weibull_stress` is that of the flaw which is likeliest to start the crack."""

    max_stress: Place
    flaw_stress: Place
    weibull_stress: Place


class BendLevel(BendMeasures, Effort):
    """The measures at the end of the bend on one mesh."""

    level: int
    creep_dofs: int


class BendEnd(BendLevel, BendState):
    """The finest mesh at the end of the bend, and the largest errors anywhere on the way."""

    mesh_error: Ratio
    step_error: Ratio
    converged: bool
    levels: list[BendLevel]


class ByModulus(TypedDict):
    """The weakest-link stress and its error, by point of the curve and Weibull modulus."""

    stress: list[list[Megapascals]]
    error: list[list[Megapascals]]


class BendSolution(TypedDict):
    """A bend test. `cooled` is the state before the rest, and the curve starts after it.

    Shares of the bend's creep energy went at rates outside those that the law was fitted to.
    """

    fe: BendEnd
    cooled: BendState
    curve: list[BendPoint]
    greatest: Places
    by_modulus: ByModulus
    slower_than_fitted: Ratio
    faster_than_fitted: Ratio


class RoughBend(TypedDict):
    """Rows of the five measures and then the weakest-link stresses: by point, and if elastic."""

    curve: list[list[float]]
    elastic: list[float]


class FootingSolution(TypedDict):
    """A rigid pad's stiffness on the finest mesh, and on every mesh under `levels`."""

    stiffness: NewtonsPerMillimetre
    stiffness_error: Ratio
    levels: list[NewtonsPerMillimetre]


class HalfSpace(TypedDict):
    """A rigid pad's stiffness on two blocks, and its limit on a half-space."""

    near: NewtonsPerMillimetre
    far: NewtonsPerMillimetre
    limit: NewtonsPerMillimetre
    limit_error: Ratio


class PackedField(TypedDict):
    """A `Field` as JSON can hold it."""

    regions: list[str]
    arrays: str


class WithField(TypedDict, Generic[Solution]):
    """A solution, and the field on one of its meshes."""

    fe: Solution
    field: PackedField


class SettledCycle(WithField[CreepSolution]):
    """A settled cycle with its field of damage, and the way through it."""

    history: CreepHistory


class PicturedBend(TypedDict):
    """A bend test with the fields before and after the bend."""

    solution: BendSolution
    rested: PackedField
    bent: PackedField
