"""Nested dissection from the nodes' places. It fills about as METIS's does, with no compiler.

Every part is halved at once, along the plane or circle that cuts fewest nodes for its balance.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from chipcal.fem.sorting import distinct, sort_with_order
from chipcal.meshes.mesh import Array

# Smaller parts end up in one dense front, so their order does not matter.
_SMALLEST = 32
_NEAR, _FAR, _SEPARATOR = 0, 1, 2


def nested_dissection(links: sparse.csr_array, points: Array) -> Array:
    """Return the nodes in an order that has each separator after the two parts that it divides."""
    order = np.arange(len(points))
    graph = sparse.csr_array(links + sparse.eye_array(len(points), dtype=links.dtype))
    # The nodes still to be ordered, part by part, and the places in `order` that they fill.
    nodes, places, parts = order.copy(), order.copy(), np.zeros(len(points), np.int64)
    while len(nodes):
        sides = _halve(graph, points[nodes], parts)
        groups = 3 * parts + sides
        moved = sort_with_order(groups)[1]
        order[places] = nodes = nodes[moved]
        sizes = np.bincount(groups)[groups]
        whole = sizes == np.bincount(parts)[parts]
        going_on = ((sides != _SEPARATOR) & (sizes > _SMALLEST) & ~whole)[moved]
        nodes, places, kept = nodes[going_on], places[going_on], moved[going_on]
        graph, parts = graph[kept][:, kept], distinct(groups[kept])[1]
    return order


def _halve(graph: sparse.csr_array, points: Array, parts: Array) -> Array:
    """Return each node's side of the best cut through its part."""
    count, sizes = len(parts), np.bincount(parts)
    starts = np.cumsum(sizes) - sizes
    least, sides = np.full(len(sizes), np.inf), np.full(count, _NEAR)
    neighbours, firsts = graph.indices.astype(np.intp), graph.indptr[:-1].astype(np.intp)

    def up_to(ranks: Array) -> Array:
        return np.cumsum(np.bincount(ranks, minlength=count)) - starts[parts]

    for swept in _sweeps(points, parts, starts + sizes // 2):
        rank = np.empty(count, np.int32)
        rank[swept] = np.arange(count)
        # A front that sweeps up the ranks takes whole cells, so that it is one node thick.
        reached = np.minimum.reduceat(rank.take(neighbours, mode="wrap"), firsts)
        passed = np.maximum.reduceat(reached.take(neighbours, mode="wrap"), firsts)
        near, far = up_to(passed), sizes[parts] - up_to(reached)
        with np.errstate(divide="ignore"):
            costs = (sizes[parts] - near - far + 1) / (near * far)
        lowest = np.minimum.reduceat(costs, starts)
        cheapest = np.flatnonzero(costs == lowest[parts])
        cuts = cheapest[np.searchsorted(cheapest, starts)][parts]
        found = np.where(passed <= cuts, _NEAR, np.where(reached > cuts, _FAR, _SEPARATOR))
        sides, least = np.where((lowest < least)[parts], found, sides), np.minimum(least, lowest)
    return sides


def _sweeps(points: Array, parts: Array, middles: Array) -> Iterator[Array]:
    """Yield orders in which a front may pass the nodes of each part: along each axis, and out."""
    along = [_order_within(parts, x) for x in points.T]
    yield from along
    # A graded section is densest near its median point, and a circle round that cuts few cells.
    median = np.column_stack([points[along[axis][middles], axis] for axis in (0, 1)])
    yield _order_within(parts, np.hypot(*(points[:, :2] - median[parts]).T))


def _order_within(parts: Array, coordinate: Array) -> Array:
    # The bits of a float that is not negative sort as it does, and whole numbers sort faster.
    bits = (coordinate - coordinate.min()).astype(np.float32).view(np.int32)
    return sort_with_order((parts << 31) + bits)[1]
