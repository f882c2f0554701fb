"""Group the elimination tree of a nested dissection into fronts (supernodes) for `Cholesky`."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import minimum_spanning_tree

from chipcal.fem.solvers.nested_dissection import nested_dissection
from chipcal.meshes.mesh import Array

# Subtrees up to this size are one front: below it, Python's overhead outweighs the extra fill.
_LEAF = 48


def dissect(graph: sparse.csr_array, points: Array) -> tuple[Array, Array]:
    """Return the nodes in elimination order, and the bounds of each front in that order."""
    links = graph.copy()
    links.setdiag(0)
    links.eliminate_zeros()
    if links.nnz == 0:
        return np.arange(graph.shape[0]), np.array([0, graph.shape[0]])
    order = nested_dissection(links, points)
    front_of = np.empty(graph.shape[0], np.int64)
    front_of[order] = _fronts(_elimination_tree(links, np.argsort(order)))
    sizes = np.bincount(front_of)
    return np.argsort(front_of, kind="stable"), np.append(0, np.cumsum(sizes[sizes > 0]))


def _elimination_tree(links: sparse.csr_array, rank: Array) -> list[int]:
    """Each node's parent, by rank, or -1."""
    # Weighted by its later end, a spanning tree has the same elimination tree as the graph.
    edges = sparse.triu(links, format="coo")
    weights = np.maximum(rank[edges.row], rank[edges.col]).astype(float)
    # Before SciPy 1.17.1 this takes only 32-bit indices.
    ends = tuple(end.astype(np.int32) for end in edges.coords)
    tree = minimum_spanning_tree(sparse.csr_array((weights, ends), links.shape)).tocoo()
    pairs = np.sort([rank[tree.row], rank[tree.col]], axis=0)[:, np.argsort(tree.data)]
    parents, roots = [-1] * len(rank), list(range(len(rank)))
    for early, late in pairs.T.tolist():
        while roots[early] != early:
            roots[early] = roots[roots[early]]
            early = roots[early]
        parents[early] = roots[early] = late
    return parents


def _fronts(parents: list[int]) -> list[int]:
    """Each node's front, numbered so that a front comes after those below it."""
    count = len(parents)
    sizes, large_children = [1] * (count + 1), [0] * (count + 1)
    for node, parent in enumerate(parents):
        sizes[parent] += sizes[node]
        large_children[parent] += sizes[node] > _LEAF
    # A front is named after its last node. Small subtrees under one front share leaf fronts.
    fronts = [-1] * (count + 1)
    open_leaves: dict[int, tuple[int, int]] = {}
    for node in reversed(range(count)):
        parent = parents[node]
        if sizes[node] > _LEAF:
            continues = parent >= 0 and large_children[parent] == 1
            fronts[node] = fronts[parent] if continues else node
        elif parent >= 0 and sizes[parent] <= _LEAF:
            fronts[node] = fronts[parent]
        else:
            leaf, filled = open_leaves.get(fronts[parent], (node, 0))
            if filled + sizes[node] > _LEAF:
                leaf, filled = node, 0
            open_leaves[fronts[parent]] = leaf, filled + sizes[node]
            fronts[node] = leaf
    return fronts[:count]
