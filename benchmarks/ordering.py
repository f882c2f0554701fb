"""What our geometric ordering costs against METIS's, on whole solves. Needs pymetis."""

import os
import time
from collections.abc import Callable
from unittest import mock

import numpy as np
import pymetis
from measure import print_header, print_row
from scipy import sparse

from chipcal.fem.chip import solve_level
from chipcal.fem.solvers import cholesky, elimination_tree
from chipcal.meshes.mesh import Array
from chipcal.specimen import build_specimen

MESHES = (
    *((dim, level, "nominal") for dim, level in ((2, 2), (2, 7), (3, 0), (3, 2), (3, 3))),
    (3, 2, "equilibrium"),
)
REPEATS = 3


def metis_order(links: sparse.csr_array, _points: Array) -> Array:
    adjacency = pymetis.CSRAdjacency(links.indptr, links.indices)
    # More passes over each separator cost more time than the fill that they save.
    return np.asarray(pymetis.nested_dissection(adjacency, options=pymetis.Options(niter=2))[0])


def measure(
    order: Callable[..., Array], dim: int, level: int, fillet: str
) -> tuple[float, int, int]:
    """Return one solve's processor seconds, the entries of its factors, and its unknowns."""
    entries = []
    front = cholesky._Factor

    def counted(own: slice, rest: Array, inverse: Array, coupling: Array) -> object:
        entries.append(inverse.size + coupling.size)
        return front(own, rest, inverse, coupling)

    with (
        mock.patch.object(elimination_tree, "nested_dissection", order),
        mock.patch.object(cholesky, "_Factor", counted),
    ):
        start = time.process_time()
        dofs = solve_level(
            build_specimen({"load.strain": 0.002, "joint.fillet": fillet}), dim, level
        )["dofs"]
        return time.process_time() - start, sum(entries), dofs


def main() -> None:
    os.environ["OMP_NUM_THREADS"] = "1"
    print_header("Model", "Unknowns", "Time of the solve", "Size of the factors")
    orders = elimination_tree.nested_dissection, metis_order
    for dim, level, fillet in MESHES:
        runs = [[measure(order, dim, level, fillet) for order in orders] for _ in range(REPEATS)]
        ours, theirs = np.median(runs, axis=0)
        seconds, entries, _ = ours / theirs
        print_row(f"{dim}D, {fillet}", f"{ours[2]:,.0f}", f"{seconds:.2f}", f"{entries:.2f}")


if __name__ == "__main__":
    main()
