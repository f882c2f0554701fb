"""Every model, of any kind, answers the same questions."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import chipcal
from chipcal.models.registry import CLOSED_FORMS, find_model
from chipcal.notices import collecting

CYCLE = {"cycle.low": -40, "cycle.high": 125, "cycle.ramp": 10, "cycle.dwell": 15}
CASES = {
    "flex": {"chip.size": "1206", "load.strain": 0.001},
    "thermal": {"chip.size": "1206", "chip.material": "alumina", "load.delta_t": 100},
    "life": {"chip.size": "1206", "chip.material": "alumina", "joint.solder": "SAC", **CYCLE},
}
MODELS = [(kind, name) for kind, names in CLOSED_FORMS.items() for name in names]


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "name"), MODELS)
def test_a_model_states_its_measures_and_the_factors_that_it_uses(kind, name):
    model, case = find_model(name, kind), chipcal.read_case(CASES[kind])

    def measured(model):
        model.prepare([case])
        return [model.evaluate(case)[measure] for measure in model.measures]

    assert min(measured(model)) > 0
    assert all(each.low <= each.value <= each.high for each in model.factors)
    assert bool(model.factors) == (name != "frame")
    stated = {each.name: each.value for each in model.factors}
    assert measured(model.with_factors(stated)) == pytest.approx(measured(model), rel=1e-12)
    if stated:
        changed = model.with_factors({key: 1.02 * value for key, value in stated.items()})
        assert measured(changed) != pytest.approx(measured(model), rel=1e-6)


@pytest.mark.parametrize(("kind", "name"), [each for each in MODELS if each[1] != "clech"])
def test_a_model_gives_notice_outside_its_stated_range(kind, name):
    model = find_model(name, kind)
    [span] = [each for each in model.ranges if each.key == "board.thickness"]
    for thickness, is_outside in ((0.99 * span.high, False), (1.01 * span.high, True)):
        with collecting() as notices:
            model.evaluate(chipcal.read_case(CASES[kind], {"board.thickness": thickness}))
        found = [each.code for each in notices if each.keys == ("board.thickness",)]
        assert found == ["out-of-range"] * is_outside


def test_a_users_factors_are_the_further_arguments_with_float_defaults(write):
    source = "def springs(s, grip=0.4, name='x', n=3):\n return {'force': grip, 'stress': n}"
    model = find_model(f"{write('own.py', source)}:springs")
    assert [(each.name, each.value) for each in model.factors] == [("grip", 0.4)]
    case = chipcal.read_case(CASES["flex"])
    assert model.with_factors({"grip": 0.7}).evaluate(case)["force"] == 0.7
    with pytest.raises(chipcal.InputError, match="Did you mean grip"):
        model.with_factors({"grap": 0.7})


def test_a_bend_alone_is_that_of_a_free_strip():
    specimen = chipcal.read_case({"load.strain": 0.002, "materials.FR-4.poisson": 0.25}).specimen
    assert specimen.strains == pytest.approx((0.002, -0.0005, 0))


def twisted(specimen):
    along, across, shear = specimen.strains
    return {"force": 1e4 * along, "stress": 1e5 * (along + 0.3 * across + abs(shear))}


@given(st.floats(1e-5, 0.01), st.floats(-0.01, 0.01), st.floats(-0.01, 0.01))
def test_a_model_is_handed_all_three_strains(along, across, shear):
    load = {"strain": along, "cross_strain": across, "shear_strain": shear}
    found = find_model(twisted).evaluate(chipcal.read_case({"load": load}))
    assert found["stress"] == pytest.approx(1e5 * (along + 0.3 * across + abs(shear)))


def test_each_listed_part_keeps_the_cases_other_strains(write):
    strains = [0.0002 * n for n in range(1, 7)]
    parts = write("parts.csv", "ref,load.strain\n" + "".join(f"C{e},{e}\n" for e in strains))
    case = {"load": {"strain": 0.001, "cross_strain": 0, "shear_strain": "500 microstrain"}}
    rows = chipcal.crack_risk(case, parts=parts, model=twisted)["parts"]
    assert [row["stress"] for row in rows] == pytest.approx([1e5 * e + 50 for e in strains[::-1]])


@pytest.mark.slow
@pytest.mark.parametrize("key", ["load.cross_strain", "load.shear_strain"])
@pytest.mark.parametrize(
    "call",
    [
        lambda case, _: chipcal.crack_risk(case),
        lambda case, examples: chipcal.crack_risk(case, log=examples / "gauge-log.csv"),
        lambda case, examples: chipcal.fit_strength(case, data=examples / "bend-test.csv"),
        lambda case, _: chipcal.sweep(case, vary={"chip.band": [0.4]}),
        lambda case, _: chipcal.solve(case, dim=2, tolerance=0.2),
        lambda case, _: vars(chipcal.skfem_model(case, dim=2, level=0)),
    ],
)
def test_a_strain_that_a_model_leaves_out_is_said(key, call, examples):
    notices = call({"load.strain": 0.001, key: 0.002}, examples)["notices"]
    assert [each["level"] for each in notices if each.get("key") == key] == ["warning"]
