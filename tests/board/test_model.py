"""A board that is asked again."""

from collections import Counter
from dataclasses import replace

import pytest
from kicad_files import chip

import chipcal
from chipcal.board import model
from chipcal.fem.models.plate import solve, supported
from chipcal.inputs.boards.fixture import read_fixture
from chipcal.inputs.boards.kicad import read_kicad
from chipcal.models.registry import find_model

pytestmark = pytest.mark.slow

LEFT, RIGHT = {"edge": "left", "kind": "clamp"}, {"edge": "right", "kind": "rest"}
PUSH = {"at": [70, 50], "diameter": 8, "force": 10}
FIRST = {"support": [LEFT, RIGHT], "push": PUSH}
PLACES = [(45, 50), (95, 45)]


def chips(places):
    return [chip(f"C{n}", "0805", *at, 30 * n, "B") for n, at in enumerate(places)]


@pytest.fixture
def asked(coupon, monkeypatch):
    """A board that has answered once and whose file is gone, and the costly calls since then."""
    path, calls = coupon(*chips(PLACES)), Counter()
    board = model.BoardModel(read_kicad(path), chipcal.read_case({}), find_model("applet", "flex"))
    board.ask(read_fixture(FIRST))
    path.unlink()

    def count(owner, name):
        own = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given: calls.update([name]) or own(*given))

    count(solve, "plate_mesh")
    count(supported, "factorise")
    count(model, "sort_into_kinds")
    return board, calls


def assert_as_if_fresh(result, path, fixture):
    fresh = chipcal.board_risk(path, fixture=fixture, tolerance=0.005)
    assert [each["code"] for each in result["notices"]] == [
        each["code"] for each in fresh["notices"]
    ]
    assert result["converged"] and len(result["parts"]) == 2
    for own, other in zip(result["parts"], fresh["parts"], strict=True):
        assert (own["ref"], own["x"], own["y"]) == (other["ref"], other["x"], other["y"])
        assert own["strain"] == pytest.approx(other["strain"], abs=own["strain_error"])
    # Reactions converge faster than strains do.
    own, other = ([c["force"] for c in r["load_cases"][0]["contacts"]] for r in (result, fresh))
    assert own == pytest.approx(other, rel=0.005)


@pytest.mark.parametrize(
    ("change", "places"),
    [
        ({"push": PUSH | {"force": 17}}, PLACES),
        ({"support": [LEFT | {"displacement": -0.4}, RIGHT | {"displacement": 0.3}]}, PLACES),
        ({"push": PUSH | {"at": [72, 58]}}, PLACES),
        ({"push": {"at": [68, 44], "diameter": 8, "displacement": 0.5}}, PLACES),
        ({"support": [LEFT, RIGHT, {"at": [80, 60], "diameter": 6, "kind": "rest"}]}, PLACES),
        ({"support": LEFT}, PLACES),
        ({}, [(52, 53), (86, 49)]),
    ],
    ids=["force", "levels", "moved push", "travel", "further pin", "no rest", "moved chips"],
)
def test_a_second_question_needs_no_file_mesh_or_factorisation(asked, coupon, change, places):
    board, calls = asked
    moved = [replace(c, at=complex(*at)) for c, at in zip(board.layout.chips, places, strict=True)]
    result, _ = board.ask(read_fixture(FIRST | change), moved, tolerance=0.1)
    assert not calls
    assert_as_if_fresh(result, coupon(*chips(places)), FIRST | change)


@pytest.mark.parametrize(
    ("support", "meshes"),
    [(RIGHT | {"kind": "hinge"}, 0), ({"line": [[110, 30], [110, 70]], "kind": "rest"}, 1)],
)
def test_other_clamps_or_lines_cost_only_what_they_change(asked, coupon, support, meshes):
    board, calls = asked
    fixture = FIRST | {"support": [LEFT, support]}
    result, _ = board.ask(read_fixture(fixture), tolerance=0.1)
    assert calls == Counter(plate_mesh=meshes, factorise=2)
    assert_as_if_fresh(result, coupon(*chips(PLACES)), fixture)
