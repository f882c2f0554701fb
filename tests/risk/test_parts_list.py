"""A list scales a few parts' risks to the others. Each must still get what it would alone."""

import pytest

import chipcal
from chipcal.inputs.parts.lines import Line
from chipcal.models.registry import find_model
from chipcal.risk.kinds import sort_into_kinds
from chipcal.risk.parts_list import parts_risk
from chipcal.specimen import Load, Strains

CASE = {"chip.size": "1206"}
STRAINS = [0.0003 * n for n in range(1, 7)]


@pytest.fixture(scope="module")
def fitted(examples):
    return chipcal.fit_strength(CASE, data=examples / "bend-test.csv")


def test_each_row_and_the_total_follow_from_the_parts_alone(write, fitted):
    rows = "".join(f"C{n},{n},{strain}\n" for n, strain in enumerate(STRAINS, 1))
    parts = write("parts.csv", f"ref,count,load.strain\n{rows}")
    listed = chipcal.crack_risk(CASE, parts=parts, strength=fitted)
    alone = [chipcal.crack_risk(CASE | {"load.strain": e}, strength=fitted) for e in STRAINS]
    by_count = sorted(listed["parts"], key=lambda row: row["count"])
    for key in ("force", "stress", "probability"):
        assert [row[key] for row in by_count] == pytest.approx([each[key] for each in alone])
    for end in ("least_probability", "most_probability"):
        survival = 1.0
        for count, each in enumerate(alone, 1):
            survival *= (1 - each["bounds"][end]) ** count
        assert listed["bounds"][end] == pytest.approx(1 - survival)


@pytest.mark.parametrize("other", ["across", "shear"])
def test_one_part_with_another_state_of_strain_is_not_scaled_from_the_rest(other, tmp_path):
    def model(specimen):
        stress = 1e5 * sum(specimen.strains)
        return {"force": stress, "stress": stress}

    strains = [Strains(along, 0.0, 0.0) for along in STRAINS]
    # It is neither the least nor the most stretched, nor the middle one.
    strains[1] = strains[1]._replace(**{other: 0.002})
    lines = [Line("list", f"C{n}") for n in range(len(strains))]
    kinds = sort_into_kinds(lines, chipcal.read_case(CASE), None, tmp_path)
    risk = parts_risk(kinds, lambda _, n: (Load.of(strains[n]), None), find_model(model), 1e-3)
    stresses = {row["ref"]: row["stress"] for row in risk["parts"]}
    assert stresses == pytest.approx({f"C{n}": 1e5 * sum(each) for n, each in enumerate(strains)})
