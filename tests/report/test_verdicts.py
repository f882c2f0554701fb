import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipcal.report.verdicts import VERDICTS, Factor, factor_words


@pytest.mark.parametrize(
    ("value", "more", "verdict"),
    [
        (10.4, {}, "confirmed"),
        (10.6, {"mesh_error": 0.2}, "confirmed"),
        (10.2, {"span": (9.6, 10.4)}, "confirmed"),
        (10.6, {}, "differs"),
        (20.0, {"mesh_error": 0.6}, "differs"),
        (6.0, {"span": (5, 9), "scatter": 0.3}, "differs"),
        (6.0, {"span": (5, 10.1)}, "inconclusive"),
        (6.0, {"span": (5, 9), "scatter": 0.6}, "inconclusive"),
        (10.0, {"span": (8, 12)}, "inconclusive"),
        (10.6, {"scatter": 5}, "inconclusive"),
        (10.0, {"mesh_error": 0.6}, "depends on the mesh"),
        (10.0, {"misfit": 0.09}, "confirmed"),
        (10.0, {"misfit": 0.11}, "the form does not fit"),
    ],
)
def test_verdicts_follow_the_stated_rules(value, more, verdict):
    assert Factor("k", 10, value, **{"mesh_error": 0} | more).verdict == verdict
    assert verdict in VERDICTS


@given(st.floats(-20, 20), st.floats(0, 9), st.floats(0, 9), st.floats(0, 2), st.floats(0, 2))
def test_a_range_only_ever_adds_doubt(value, below, above, mesh_error, scatter):
    span = value - below, value + above
    sure, open_ = (Factor("k", 10, value, mesh_error, scatter, span=s) for s in (None, span))
    if open_.verdict in ("confirmed", "differs"):
        assert open_.verdict == sure.verdict
    assert open_.verdict != "differs" or not span[0] <= 10 <= span[1]


def test_no_value_is_shown_for_a_form_that_does_not_fit():
    said = factor_words(Factor("k", 10, 7, 0.1, 0.2, span=(6, 8), misfit=0.3))
    assert [said[key] for key in ("ours", "range", "mesh", "scatter")] == ["none fits", "", "", ""]
