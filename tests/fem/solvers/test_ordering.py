import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.sparse.linalg import splu

from chipcal.fem.elements.space import Space
from chipcal.fem.solvers.nested_dissection import nested_dissection
from chipcal.meshes.chip import chip_mesh
from chipcal.specimen import build_specimen


def links_of(cells):
    owners = np.repeat(np.arange(len(cells)), cells.shape[1])
    incidence = sparse.csr_array((np.ones(cells.size), (owners, cells.ravel())))
    graph = incidence.T @ incidence
    return sparse.csr_array(sparse.triu(graph, 1) + sparse.tril(graph, -1))


def fill(links, ordering):
    matrix = sparse.diags_array(links.sum(axis=1) + 1) - links
    return splu(sparse.csc_matrix(matrix), ordering, 0, options={"SymmetricMode": True}).L.nnz


@pytest.mark.parametrize(("dim", "level", "allowed"), [(2, 4, 1.4), (3, 0, 1.0)])
def test_the_order_fills_about_as_little_as_minimum_degree(dim, level, allowed):
    # Minimum degree is the better on small plane meshes, and dissection on solids.
    space = Space(chip_mesh(build_specimen({}), dim, level))
    links = links_of(space.cells)
    order = nested_dissection(links, space.nodes)
    assert fill(links[order][:, order], "NATURAL") < allowed * fill(links, "MMD_AT_PLUS_A")


@given(st.integers(1, 300), st.floats(0, 1), st.integers(1, 50), st.integers(0, 2**16))
def test_any_graph_is_ordered_whole(count, density, places, seed):
    # Loose nodes, cliques and nodes in one place all leave parts that no cut divides.
    random = np.random.default_rng(seed)
    joined = np.triu(random.random((count, count)) < density**4, 1)
    points = random.integers(places, size=(count, 3)).astype(float)
    order = nested_dissection(sparse.csr_array(joined | joined.T, dtype=np.int8), points)
    assert sorted(order) == list(range(count))
