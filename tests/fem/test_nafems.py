"""NAFEMS LE1 and LE10: an elliptic ring as a membrane, and as a thick plate."""

import numpy as np
import pytest

from chipcal.fem.elements.forces import traction_forces
from chipcal.fem.elements.space import Space
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.outline import Sizing
from chipcal.meshes.sweep import Patch, extrude
from chipcal.meshes.triangulate import triangulate
from chipcal.specimen import Material

# In metres, since the meshers' tolerances suit sizes near one. Stress does not depend on scale.
STEEL = {"ring": Material("steel", 210000, 0.3)}


def ring(finest, growth, outer_pieces, inner_pieces):
    outer = np.linspace(0, np.pi / 2, outer_pieces + 1)
    inner = np.pi / 2 * np.linspace(1, 0, inner_pieces + 1) ** 2.5
    inner = inner[(inner == 0) | (inner > finest)]
    outline = [(3.25 * np.cos(a), 2.75 * np.sin(a)) for a in outer]
    outline += [(2 * np.cos(a), np.sin(a)) for a in inner]
    return triangulate([("ring", outline)], Sizing([((2, 0), finest, growth)], 0.3)), outline


def on_outer_edge(space):
    # Mid-side nodes lie on chords, a little inside the ellipse.
    return (space.nodes[:, 0] / 3.25) ** 2 + (space.nodes[:, 1] / 2.75) ** 2 > 0.997


def sigma_yy(problem, point):
    """The mean over the elements that meet at the point."""
    mesh = problem.space.mesh
    here = np.linalg.norm(mesh.points[mesh.cells] - point, axis=2) < 1e-8
    return problem.corner_stress(problem.solve().displacement)[here][:, 1].mean()


def test_le1():
    space = Space(ring(0.004, 0.15, 60, 150)[0])

    def outward(points, _):
        normals = points / (3.25**2, 2.75**2)
        return 10 * normals / np.linalg.norm(normals, axis=-1, keepdims=True)

    forces = traction_forces(space, on_outer_edge(space), outward)
    problem = Problem(space, STEEL, abs(space.nodes) < 1e-8, forces)
    # The point is a corner of the polygon that stands for the ellipse, which adds under 1 %.
    assert sigma_yy(problem, (2, 0)) == pytest.approx(92.7, rel=0.01)


@pytest.mark.slow
def test_le10():
    section, outline = ring(0.01, 0.35, 18, 36)
    heights = np.array([0, 0.15, 0.3, 0.42, 0.52, 0.575, 0.6])
    space = Space(extrude(section, [Patch(outline, [("ring", 1)])], heights))
    fixed = abs(space.nodes) < 1e-8
    fixed[:, :2] |= on_outer_edge(space)[:, None]
    fixed[:, 2] = on_outer_edge(space) & space.on_plane(2, 0.3)
    forces = traction_forces(space, space.on_plane(2, 0.6), lambda x, _: 0 * x + (0, 0, -1))
    # The support is a line, so the target itself holds only to a percent or two.
    assert sigma_yy(Problem(space, STEEL, fixed, forces), (2, 0, 0.6)) == pytest.approx(
        -5.38, rel=0.02
    )
