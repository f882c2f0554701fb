"""Solve one of chipcal's meshes in NGSolve, in a process that shares no code with chipcal.

python ngsolve_chip.py MODEL.npz SOLVER prints the force and the window stress. `rivals.py` writes
the model. The solvers are the fastest that we found:

- "direct" is NGSolve's sparse Cholesky factorisation.
- "patches" is conjugate gradients, smoothing on vertex patches, with a linear coarse level.
- "enriched" adds the edges that chipcal keeps on its own coarse level. Finding them is not timed.
"""

import json
import sys

import netgen.meshing as ng
import ngsolve as ngs
import numpy as np
from ngsolve.krylovspace import CGSolver

# As in chipcal, though NGSolve measures its residual through the preconditioner.
RESIDUAL = 1e-7
NEAR = 1e-8
DIRECT = "sparsecholesky"
# Blocks of 3 x 3 halve the time, but can hold one direction alone only by a spring, in MPa/mm.
SPRING = 1e16


def read_mesh(model) -> ngs.Mesh:
    points, cells, labels = model["points"], model["cells"], model["labels"]
    mesh = ng.Mesh(dim=3)
    mesh.AddPoints(points)
    for label, name in enumerate(model["regions"]):
        # Netgen's tetrahedra turn the other way.
        own = cells[labels == label][:, [1, 0, 2, 3]].astype(np.int32)
        mesh.AddElements(3, mesh.AddRegion(str(name), dim=3), np.ascontiguousarray(own))
    planes = {"end": (0, points[:, 0].max()), "middle": (0, 0.0), "side": (2, 0.0)}
    for name, (axis, place) in planes.items():
        on = (abs(points[:, axis] - place) < NEAR)[cells]
        has_face = on.sum(axis=1) == 3
        faces = cells[has_face][on[has_face]].reshape(-1, 3).astype(np.int32)
        mesh.AddElements(2, mesh.AddRegion(name, dim=2), faces)
    return ngs.Mesh(mesh)


class Cycle(ngs.BaseMatrix):
    """Gauss-Seidel on each vertex with its edges, a coarse solve, and Gauss-Seidel in reverse."""

    def __init__(self, matrix, mesh: ngs.Mesh, points: np.ndarray, kept: np.ndarray) -> None:
        super().__init__()
        # NGSolve's basis is hierarchical: one function for each vertex, then one for each edge.
        edges = [[vertex.nr for vertex in edge.vertices] for edge in mesh.edges]
        ends = np.vstack([np.repeat(np.arange(mesh.nv)[:, None], 2, axis=1), edges])
        pairs = np.unique(np.column_stack([ends.ravel(), np.arange(ends.size) // 2]), axis=0)
        patches = np.split(pairs[:, 1], np.flatnonzero(np.diff(pairs[:, 0])) + 1)
        self.smoother = matrix.CreateBlockSmoother([each.tolist() for each in patches], True)
        middles = set(map(tuple, kept.round(9).tolist()))
        coarse = [tuple(at) in middles for at in points[ends].mean(axis=1).round(9).tolist()]
        coarse[: mesh.nv] = [True] * mesh.nv
        self.coarse = matrix.Inverse(ngs.BitArray(coarse), DIRECT)
        self.matrix, self.left = matrix, matrix.CreateColVector()

    def Mult(self, residual, x) -> None:  # noqa: N802 (NGSolve's name)
        x[:] = 0
        self.smoother.Smooth(x, residual)
        self.left.data = residual - self.matrix * x
        x.data += self.coarse * self.left
        self.smoother.SmoothBack(x, residual)

    def Shape(self) -> tuple[int, int]:  # noqa: N802
        return self.matrix.shape

    def CreateVector(self, _column):  # noqa: N802
        return self.matrix.CreateColVector()


def hold_upright(matrix, vertex: int) -> None:
    """Put a spring under one vertex. The load is balanced, so it carries nothing."""
    _, columns, starts = (np.asarray(part) for part in matrix.CSR())
    first = int(starts[vertex])
    own = first + int((columns[first : starts[vertex + 1]] < vertex).sum())
    matrix.AsVector().FV().NumPy().reshape(-1, 3, 3)[own, 1, 1] *= 2


def main(path: str, solver: str) -> None:
    model = dict(np.load(path))
    mesh, points = read_mesh(model), model["points"]
    modulus, poisson = model["modulus"], model["poisson"]
    shear = ngs.CF((modulus / (2 + 2 * poisson)).tolist())
    lame = ngs.CF((modulus * poisson / ((1 + poisson) * (1 - 2 * poisson))).tolist())

    def stress(u):
        return 2 * shear * ngs.Sym(ngs.Grad(u)) + lame * ngs.Trace(ngs.Grad(u)) * ngs.Id(3)

    space = ngs.H1(mesh, order=2, dim=3)
    u, v = space.TnT()
    work = ngs.InnerProduct(stress(u), ngs.Grad(v)).Compile() * ngs.dx
    springs = SPRING * u[0] * v[0] * ngs.ds("middle") + SPRING * u[2] * v[2] * ngs.ds("side")
    matrix = ngs.BilinearForm(work + springs, symmetric=True).Assemble().mat
    hold_upright(matrix, int(np.linalg.norm(points, axis=1).argmin()))
    bending = float(model["surface_stress"]) * (1 + 2 * ngs.y / float(model["thickness"]))
    load = ngs.LinearForm(bending * v[0] * ngs.ds("end")).Assemble().vec
    if solver == "direct":
        inverse = matrix.Inverse(inverse=DIRECT)
    else:
        kept = model["kept"] if solver == "enriched" else points[:0]
        inverse = CGSolver(matrix, Cycle(matrix, mesh, points, kept), tol=RESIDUAL, maxiter=2000)
    found = ngs.GridFunction(space)
    found.vec.data = inverse * load

    resisted = load.CreateVector()
    ngs.BilinearForm(work, nonassemble=True).Apply(found.vec, resisted)
    # The vertices' functions alone sum to one.
    in_chip = (abs(points[:, 0]) < NEAR) & (points[:, 1] > 0)
    force = -2 * resisted.FV().NumPy().reshape(-1, 3)[: mesh.nv][in_chip, 0].sum()
    window = mesh.Materials("window")
    total, volume = ngs.Integrate(ngs.CF((stress(found)[0, 0], 1)), mesh, definedon=window, order=1)
    print(json.dumps({"force": force, "stress": total / volume}))


if __name__ == "__main__":
    ngs.SetNumThreads(2)
    with ngs.TaskManager():
        main(*sys.argv[1:])
