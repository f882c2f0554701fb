"""The plan of a factorisation, which needs only the graph: the order of nodes, and their fronts."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from chipcal.fem.solvers.elimination_tree import dissect
from chipcal.fem.sorting import opens_run
from chipcal.meshes.mesh import Array


@dataclass(frozen=True)
class Fronts:
    """Each front eliminates the nodes of `order` between two `bounds`; the last `kept` stay.

    `nodes` are the places in `order` that a front touches, its own first. `children` are the
    fronts that pass their updates to it.
    """

    order: Array
    bounds: Array
    kept: int
    nodes: list[Array]
    children: list[list[int]]


def plan_fronts(graph: sparse.csr_array, points: Array, keep: Array | None = None) -> Fronts:
    """Return the plan for a symmetric graph, diagonal included, whose nodes lie at `points`."""
    kept = np.zeros(0, int) if keep is None else np.flatnonzero(keep)
    others = np.setdiff1d(np.arange(len(points)), kept, assume_unique=True)
    order, bounds = dissect(graph[others][:, others] if len(kept) else graph, points[others])
    order, bounds = np.append(others[order], kept), np.unique(np.append(bounds, len(points)))

    ordered = graph[order]
    neighbours = np.argsort(order)[ordered.indices]
    front_of = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))
    nodes: list[Array] = []
    children: list[list[int]] = [[] for _ in bounds[1:]]
    for index, (first, last) in enumerate(pairwise(bounds.tolist())):
        own = neighbours[ordered.indptr[first] : ordered.indptr[last]]
        found = np.concatenate([own, *(nodes[child] for child in children[index])])
        found = np.sort(found[found >= first])
        nodes.append(found := found[opens_run(found)])
        if len(found) > last - first:
            children[front_of[found[last - first]]].append(index)
    return Fronts(order, bounds, len(kept), nodes, children)
