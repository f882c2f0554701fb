import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipcal.fem import threads
from chipcal.fem.chip import solve_chip
from chipcal.fem.sorting import distinct, sort_with_order
from chipcal.specimen import build_specimen


@given(st.lists(st.integers(0, 30), max_size=60), st.sampled_from([1, 2]))
def test_each_node_of_a_forest_is_visited_once_and_after_its_children(steps, count):
    children = [[] for _ in steps]
    for node, step in enumerate(steps):
        if node + step + 1 < len(steps):
            children[node + step + 1].append(node)
    visited = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(threads, "thread_count", lambda: count)
        threads.in_tree_order(visited.append, children)
    assert sorted(visited) == list(range(len(steps)))
    for node, below in enumerate(children):
        assert all(visited.index(child) < visited.index(node) for child in below)


@pytest.mark.slow
def test_two_threads_give_what_one_does(monkeypatch):
    specimen, found = build_specimen({"load.strain": 0.002, "board.width": 1.27}), []
    for count in (1, 2):
        monkeypatch.setattr(threads, "thread_count", lambda count=count: count)
        found.append(solve_chip(specimen, 3, 0.05))
    assert found[0] == found[1]


@given(st.lists(st.integers(0, 5) | st.integers(0, 2**62), max_size=40))
def test_the_fast_sorts_are_numpys(keys):
    keys = np.array(keys, np.int64)
    assert sort_with_order(keys)[1].tolist() == np.argsort(keys, kind="stable").tolist()
    for ours, numpys in zip(distinct(keys), np.unique(keys, return_inverse=True), strict=True):
        assert ours.tolist() == numpys.tolist()
