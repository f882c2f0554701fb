import pytest

from chipcal.studies.catalogue import all_studies


@pytest.fixture(scope="module")
def tables():
    return {table.name: table.rows for table in all_studies()["case-studies"].run(None).tables}


def test_the_moment_and_weibull_step_of_section_10_6(tables):
    for row in tables["calculator"]:
        assert round(row["moment"], 5) == row["published_moment"]
        assert round(row["percent_at_published_stress"], 5) == row["published_percent"]


def test_the_case_studies_meet_the_printed_limits(tables):
    ours = {(row["case"], row["strength"]): 100 * row["applet"] for row in tables["cases"]}
    assert round(ours["medical", "murata-x7r"]) == 1
    assert ours["medical", "tdk"] < 0.1
    assert 0.01 < ours["military", "tdk"] < ours["military", "syfer"] < 0.05
    assert ours["defense", "syfer"] < 0.06


def test_cal_chips_published_strength_lies_within_our_bounds(tables):
    row = tables["fits"][-1]
    assert row["modulus_low"] < row["published_modulus"] < row["modulus_high"]
    assert row["strength_low"] < row["published_strength"] < row["strength_high"]


def test_the_applet_allows_larger_parts_less_strain(tables):
    strains = [row["applet_0.1"] for row in tables["allowable"]]
    assert strains == sorted(strains, reverse=True)
    assert all(row["applet_1"] > row["applet_0.1"] for row in tables["allowable"])
