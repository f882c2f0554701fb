"""The elastic FE model, for an analyst's own scikit-fem forms."""

from chipcal.explore.beside import ElasticFe
from chipcal.explore.route import check_route
from chipcal.fem.convergence import MAX_LEVEL
from chipcal.fem.export.scikit_fem import SkfemModel, solved_for_skfem
from chipcal.fem.models.chip.problem import meshed_problem, require_dimensions
from chipcal.inputs.case import CaseSource, read_chip_case
from chipcal.notices import collecting, reported
from chipcal.specimen.errors import require_within


@collecting()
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
    loaded = read_chip_case(case)
    require_dimensions(dim, plane_strain)
    require_within("level", level, 0, MAX_LEVEL[dim])
    loaded.specimen.require_load()
    check_route([loaded], None, ElasticFe(dim, plane_strain))
    problem = meshed_problem(loaded.specimen, dim, level, plane_strain)
    return solved_for_skfem(problem, reported()["notices"])
