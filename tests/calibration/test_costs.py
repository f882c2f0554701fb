"""A factor's cost, against what the commands give with the factor changed."""

from dataclasses import replace
from functools import partial

import pytest

import chipcal
from chipcal.analytic import blattau_hillman
from chipcal.analytic.dissertation import Factors, spring_model
from chipcal.calibration.costs import factor_cost, flex_cost, thermal_cost, usual_parts
from chipcal.fatigue import life


@pytest.mark.slow
@pytest.mark.parametrize(("name", "value"), [("foundation", 5.0), ("bulbous", 0.4)])
def test_allowable_strain_changes_as_in_risk(name, value):
    ours = partial(spring_model, factors=replace(Factors(), **{name: value}))
    changes = []
    for part in usual_parts("bulbous" if name == "bulbous" else "nominal")[1:]:
        case = {
            "chip.size": part.chip.size,
            "board.thickness": part.board.thickness,
            "joint.fillet": part.joint.fillet,
        }
        # TDK's strength is from an 0805 on 1.6 mm, and `risk` restates it in the model's stress.
        new, old = (
            chipcal.crack_risk(case, model=model, strength="tdk")["allowable"]["strain"]
            for model in (ours, partial(spring_model, factors=Factors()))
        )
        changes.append(new / old - 1)
    assert factor_cost(name, value)["allowable_strain"] == pytest.approx(
        (min(changes), max(changes))
    )


def test_a_factor_common_to_all_parts_costs_stress_but_no_strain():
    assert flex_cost([2.0] * 4) == {"stress": (1, 1), "allowable_strain": (0, 0)}


def test_life_changes_as_in_the_life_command(examples, monkeypatch):
    def cycles():
        return chipcal.fatigue_life(examples / "resistor-2512.toml")["lives"]["syed"]["cycles"]

    before, load = cycles(), blattau_hillman.joint_load
    monkeypatch.setattr(
        life.model, "joint_load", lambda *given: {k: 0.8 * v for k, v in load(*given).items()}
    )
    assert thermal_cost([0.8])["life"][0] == pytest.approx(cycles() / before - 1)
