"""The creeping joint under a cycle. Most checks are in 2D, which is quick."""

from dataclasses import replace

import numpy as np
import pytest
from calculix_chip import ccx_cycle

from chipcal import read_case
from chipcal.fem.models.chip.cycling import settle
from chipcal.fem.models.chip.cycling.joint import CycledJoint, Cycling
from chipcal.fem.models.chip.cycling.path import neutral_temperature, stretches
from chipcal.fem.models.chip.cycling.settle import halved_steps, settling_errors, solve_cycling
from chipcal.fem.solvers import bdf
from chipcal.specimen.creep import ANAND_LAWS, CREEP_LAWS, Norton
from chipcal.specimen.cycles import Cycle, sine, trapezoid

SCHUBERT = CREEP_LAWS["schubert-sac"]
NORTON = replace(SCHUBERT, rate=Norton(5e-3, 5, 7000))
CHAMBER = trapezoid(-40, 125, 15, 15)


@pytest.fixture(scope="module")
def resistor(examples):
    return read_case(examples / "resistor-2512.toml").specimen


def settled_by_brute_force(cycling, level, cycles):
    joint = CycledJoint(cycling, level, 1e-5)
    last = joint.lead_in()
    last = joint.adapt(last.end, 2e-4 * last.measures["energy"])
    for _ in range(cycles):
        last = joint.repeat(last.end, last.steps)
    return last.measures


@pytest.mark.slow
def test_the_2512_meets_a_separate_implementation(resistor):
    found = solve_cycling(Cycling(resistor, SCHUBERT, trapezoid(-55, 125, 25, 15)), 0.03)
    assert found["converged"]
    # That one is good to about 3 %, and ours to its estimate of under 3 %; they err alike in mesh.
    assert found["energy"] == pytest.approx(0.233, rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("law", "cycle"),
    [
        (SCHUBERT, CHAMBER),
        (CREEP_LAWS["darveaux-snpb"], trapezoid(-55, 125, 0.2, 240)),
        (CREEP_LAWS["wiese-sac"], sine(20, 70, 1440)),
        (ANAND_LAWS["anand-snpb"], trapezoid(0, 100, 10, 10)),
    ],
)
def test_the_errors_of_steps_and_settling_cover_the_truth(resistor, law, cycle, monkeypatch):
    monkeypatch.setattr(settle, "mesh_errors", lambda _: {"energy": 0.0, "strain": 0.0})
    cycling = Cycling(resistor, law, cycle, 2, True)
    found = solve_cycling(cycling, 0.05)
    truth = settled_by_brute_force(
        cycling, 1, 60 if law.rate == ANAND_LAWS["anand-snpb"].rate else 6
    )
    for name, value in truth.items():
        # Both were estimated on the coarser mesh, and the truth is itself good to about 0.2 %.
        assert abs(found[name] / value - 1) < found[f"{name}_error"] + 0.002
        assert found[f"{name}_error"] < 0.02


@pytest.mark.slow
def test_starting_free_of_stress_at_the_hottest_ends_in_the_same_loop(resistor):
    usual = Cycling(resistor, SCHUBERT, trapezoid(0, 100, 10, 10), 2, True)
    from_hot = replace(usual)
    vars(from_hot)["stress_free"] = 100
    soon, late, settled = (
        settled_by_brute_force(*each)["energy"]
        for each in ((from_hot, 0, 0), (from_hot, 0, 25), (usual, 0, 1))
    )
    # Each has its own steps, which are good to about 0.2 %.
    assert late == pytest.approx(settled, rel=0.003)
    assert soon > 1.02 * settled


def test_a_law_that_ignores_temperature_is_neutral_in_the_middle_and_a_real_one_above(resistor):
    plain = Cycling(
        resistor, replace(NORTON, rate=Norton(1e-10, 5, 0), modulus=((0, 4e4),)), CHAMBER
    )
    assert neutral_temperature(plain.solder, CHAMBER) == pytest.approx(42.5, abs=0.1)
    assert 70 < Cycling(resistor, SCHUBERT, CHAMBER).stress_free < 125


def test_a_pass_leaves_from_the_end_of_the_hot_dwell():
    assert [leg[:3] for leg in stretches(trapezoid(0, 100, 1, 2, 3, 4))] == [
        (100, 0, 180),
        (0, 0, 240),
        (0, 100, 60),
        (100, 100, 120),
    ]


@pytest.mark.slow
def test_a_log_of_equal_cycles_gives_what_one_of_them_does(resistor):
    times = np.append(np.add.outer([0, 60, 120], CHAMBER.times[:-1]), 180)
    heat = (*CHAMBER.temperatures[:-1] * 3, -40)
    log = Cycle("profile", tuple(times), heat, ((-40, 125),) * 3, 10)
    one, three = (
        solve_cycling(Cycling(resistor, SCHUBERT, c, 2, True), 0.05) for c in (CHAMBER, log)
    )
    assert three["energy"] == pytest.approx(one["energy"], rel=2 * one["energy_step_error"] + 0.003)
    assert three["cycles"] % 3 == 0


def test_a_joint_that_expands_alike_throughout_does_not_creep(examples):
    alike = {f"materials.{name}.cte": 16e-6 for name in ("alumina", "copper", "SAC")}
    specimen = read_case(examples / "resistor-2512.toml", alike).specimen
    joint = CycledJoint(Cycling(specimen, SCHUBERT, CHAMBER, 2), 0, 1e-6)
    assert joint.lead_in().measures["energy"] < 1e-20


@pytest.mark.parametrize("power", [1, 2])
def test_the_settling_error_is_about_what_a_fading_series_has_left(power):
    passes = [dict.fromkeys(settle.MEASURES, 1 + 0.01 / count**power) for count in range(2, 9)]
    for found, each in zip(settling_errors(passes), passes, strict=True):
        assert 0.55 < found["energy"] / (each["energy"] - 1) < 2.5


def test_halving_splits_every_step():
    assert halved_steps([[0.5, 1], [1]]) == [[0.25, 0.5, 0.75, 1], [0.5, 1]]


def first_pass(cycling, level, steps=None):
    """With CalculiX's element, from where its deck starts the first cycle."""
    joint = CycledJoint(cycling, level, 1e-6, b_bar=False)
    start = joint.lead_in().start
    return (joint.repeat(start, steps) if steps else joint.adapt(start, 3e-5)).measures


@pytest.mark.slow
def test_calculix_tends_to_our_answer_as_its_steps_shrink(ccx, resistor):
    cycling = Cycling(resistor, NORTON, CHAMBER, 2, True)
    theirs = [ccx_cycle(cycling, 0, 1, steps) for steps in (24, 48, 96)]
    for name, value in first_pass(cycling, 0).items():
        # Its steps are of first order. Aitken's limit removes the 2 % that the finest leave.
        coarse, middle, fine = (each[name] for each in theirs)
        limit = fine + (fine - middle) ** 2 / (2 * middle - coarse - fine)
        assert value == pytest.approx(limit, rel=0.01)


@pytest.mark.slow
def test_calculix_agrees_in_3d_on_a_laminate_when_both_take_its_steps(ccx, examples, monkeypatch):
    changes = {"board.width": 3.2, "board.material": "FR-4 woven"}
    specimen = read_case(examples / "resistor-2512.toml", changes).specimen
    cycling = Cycling(specimen, NORTON, trapezoid(40, 100, 15, 15))
    monkeypatch.setattr(bdf, "_ratio", lambda *_: 0.0)
    ramp, dwell = np.arange(1, 9) / 8, np.arange(1, 5) / 4
    ours, theirs = first_pass(cycling, -1, [ramp, dwell] * 2), ccx_cycle(cycling, -1, 1, 8)
    assert theirs["increments"] == 25
    assert ours["strain"] == pytest.approx(theirs["strain"], rel=2e-3)
