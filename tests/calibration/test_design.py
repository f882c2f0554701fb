"""What a design says of its pads and materials is not overruled by a default."""

import pytest

from chipcal.calibration.cases import design_cases, land_cases
from chipcal.calibration.design import Design, read_design
from chipcal.records import plain
from chipcal.specimen import build_specimen

SMALL = {"fitted": 32, "held_out": 4, "thermal": 8}


def specimens(design):
    return [build_specimen(row["case"]) for row in design_cases(read_design(SMALL | design))]


def test_a_design_that_counts_its_cases_gets_no_others():
    assert len(specimens({})) == 44
    assert len(specimens({"coarse": 16})) == 44 + 16 + 8


def test_the_default_has_standard_lands_laminates_and_default_pads():
    found = specimens({})
    reaches = [(each.chip.band_edge - each.pad.gap / 2) / each.chip.band for each in found]
    assert min(reaches) < 0 < max(reaches)
    assert 0 in reaches
    assert {each.board.material.laminate is None for each in found} == {True, False}


def test_own_pads_are_the_only_pads():
    design = {"pad_length": [2, 3.5]}
    for each in specimens(design):
        assert each.pad.gap == 2 * each.chip.band_edge
        assert 1.999 < each.pad.length / each.chip.band < 3.502
    assert land_cases(read_design(design)) == []


@pytest.mark.parametrize(
    ("case", "read", "value"),
    [
        ({"pad.gap": 0.2}, lambda s: s.pad.gap, 0.2),
        ({"board.material": "FR-4 woven"}, lambda s: s.board.material.modulus_through, 8000),
        ({"materials.FR-4.poisson": 0.15}, lambda s: s.board.material.poisson, 0.15),
        ({"board.material": "aluminium"}, lambda s: s.board.cte, 23.8e-6),
        ({"materials.FR-4.cte": 13e-6}, lambda s: s.board.cte, 13e-6),
    ],
)
def test_a_shared_key_holds_in_every_case(case, read, value):
    found = specimens({"case": case, "sizes": ["0402"]})
    assert [read(each) for each in found] == pytest.approx([value] * len(found))


@pytest.mark.parametrize("design", [Design(), read_design({"case": {"board.material": "FR-4"}})])
def test_a_stored_design_reads_back(design):
    assert read_design(plain(design)) == design
