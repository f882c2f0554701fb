"""What the FE models return. Importing this loads no FE library."""

from typing import Generic, Literal, TypeAlias, TypedDict, TypeVar

from chipcal.specimen.units import (
    Dimensionless,
    Megapascals,
    Millimetres,
    Newtons,
    NewtonsPerMillimetre,
    Ratio,
    Strain,
)

Face: TypeAlias = Literal["underside", "top", "end"]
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


class PlasticLevel(TypedDict):
    """Mean plastic strains under the part on one mesh. `ramps` has each ramp's `plastic_strain`."""

    level: Dimensionless
    plastic_strain: Strain
    plastic_shear_strain: Strain
    ramps: list[Strain]
    dofs: int
    plastic_dofs: int
    steps: int
    cuts: int
    iterations: int


class PlasticSolution(PlasticLevel):
    """The finest mesh's plastic strains, with their errors from the mesh and from the steps."""

    plastic_strain_error: Ratio
    plastic_shear_strain_error: Ratio
    converged: bool
    levels: list[PlasticLevel]
    plastic_strain_step_error: Ratio
    plastic_shear_strain_step_error: Ratio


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
