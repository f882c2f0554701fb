import meshio
import numpy as np
import pytest

import chipcal
from chipcal.fem.export.calculix import run_ccx
from chipcal.meshes.gmsh_session import load_gmsh
from chipcal.specimen import SolveError


def test_a_users_name_cannot_become_a_keyword(ccx, tmp_path):
    name = "a\n*END STEP\n=1+1 µ"
    case = {"chip.material": name, f"materials.{name}.modulus": 1e5, "load.strain": 0.002}
    chipcal.export(case, out=tmp_path / "chip.inp", dim=2, level=0)
    deck = (tmp_path / "chip.inp").read_text("ascii")
    assert deck.splitlines().count("*END STEP") == 1
    assert ("forces", "CHIP_SECTION") in run_ccx(deck)


def test_a_broken_deck_is_an_error(ccx):
    with pytest.raises(SolveError, match="CalculiX failed"):
        run_ccx("*NODE\n1, x\n")


@pytest.mark.parametrize("dim", [2, 3])
def test_gmsh_opens_the_mesh_with_named_regions_and_upright_elements(tmp_path, dim):
    chipcal.export({"load.strain": 0.002}, out=tmp_path / "chip.msh", dim=dim, level=0)
    gmsh = load_gmsh()
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.open(str(tmp_path / "chip.msh"))
        tags = {
            gmsh.model.getPhysicalName(*group): group[1] for group in gmsh.model.getPhysicalGroups()
        }
        [entity] = gmsh.model.getEntitiesForPhysicalGroup(dim, tags["window"])
        [window] = gmsh.model.mesh.getElements(dim, entity)[1]
        volumes = gmsh.model.mesh.getElementQualities(window, "volume")
        # Mid-side nodes in the wrong order would bend the elements.
        straightness = gmsh.model.mesh.getElementQualities(window, "minSJ")
    finally:
        gmsh.finalize()
    assert {"board", "pad", "joint", "fillet", "termination", "ceramic"} <= tags.keys()
    assert volumes.sum() == pytest.approx(0.02 * (0.635 if dim == 3 else 1))
    assert straightness == pytest.approx(1)


def test_the_vtu_marks_each_region_by_name(tmp_path):
    chipcal.export({"load.strain": 0.002}, out=tmp_path / "chip.vtu", level=0)
    mesh = meshio.read(tmp_path / "chip.vtu")
    pad = mesh.points[mesh.cells_dict["tetra10"][mesh.cell_data["pad"][0] == 1]].reshape(-1, 3)
    assert np.ptp(pad, axis=0) == pytest.approx([1.0, 0.035, 0.635])
