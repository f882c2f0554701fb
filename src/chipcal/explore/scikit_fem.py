"""The elastic FE model, for an analyst's own scikit-fem forms."""

from chipcal.fem.convergence import MAX_LEVEL
from chipcal.fem.export.scikit_fem import SkfemModel, solved_for_skfem
from chipcal.fem.models.chip.problem import meshed_problem, require_dimensions
from chipcal.inputs.case import CaseSource, read_chip_case
from chipcal.specimen.errors import require_within


def skfem_model(
    case: CaseSource, *, dim: int = 3, level: int = 2, plane_strain: bool = False
) -> SkfemModel:
    """Solve a bent or heated chip on one mesh, and return it as a scikit-fem basis and solution.

    Args:
        case: A case file, a mapping of keys, or a `Case`. It must have a load.
        dim: 3 for a quarter of the assembly, or 2 for half of a strip that is 1 mm deep.
        level: The mesh's refinement level from 0, which `solve` reports under the same name.
        plane_strain: In 2D, plane strain in place of plane stress.
    """
    specimen = read_chip_case(case).specimen
    require_dimensions(dim, plane_strain)
    require_within("level", level, 0, MAX_LEVEL[dim])
    specimen.require_load()
    return solved_for_skfem(meshed_problem(specimen, dim, level, plane_strain))
