"""Logs of many cycles, with the blemishes that real ones have."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import chipcal
from chipcal.fatigue.counting import closed_cycles
from chipcal.fatigue.profile import read_profile
from chipcal.specimen.cycles import trapezoid

JOINT = {"creep": "schubert-sac", "stiffness": 1000, "shear_per_kelvin": 2.5e-4}
RESISTOR = {"chip.size": "2512", "chip.material": "alumina", "joint.solder": "SAC"}


@pytest.fixture
def log(tmp_path):
    def write(times, temperatures):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.csv"
        rows = map("{},{}\n".format, times, temperatures)
        path.write_text("time (min),temperature (C)\n" + "".join(rows))
        return str(path)

    return write


def chamber(low=0, high=100, count=10):
    cycle, times = trapezoid(low, high, 10, 10), np.arange(40 * count + 1.0)
    return times, np.interp(times % 40, cycle.times, cycle.temperatures)


def days(count):
    return 720.0 * np.arange(2 * count + 1), np.resize([30.0, 45.0], 2 * count + 1)


def loop(path, **options):
    return chipcal.hysteresis_loop({"loop": JOINT, "cycle.profile": path}, **options)


def only(result, code):
    [values] = (notice["values"] for notice in result["notices"] if notice["code"] == code)
    return values


def test_the_standards_own_example():
    # The history of ASTM E1049, second-hand. Repeated, it pairs -2 with 1, -1 with 3, -3 with 4
    # and -4 with 5.
    found = closed_cycles([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    assert sorted(high - low for low, high in found) == [3, 4, 7, 9]


@given(st.lists(st.integers(-50, 150), min_size=2, max_size=60), st.integers(0, 60))
def test_the_cycles_cover_the_whole_path_wherever_it_starts(values, shift):
    ranges = sorted(high - low for low, high in closed_cycles(values))
    assert 2 * sum(ranges) == abs(np.diff([*values, values[0]])).sum()
    assert sorted(h - low for low, h in closed_cycles(np.roll(values, shift).tolist())) == ranges


@pytest.mark.parametrize(("minute", "reading"), [(215, 135), (215, 180), (235, -150)])
def test_one_spike_leaves_ten_cycles_and_is_pointed_out(log, minute, reading):
    times, heat = chamber()
    heat[minute] = reading
    result = loop(log(times, heat))
    assert [each["count"] for each in result["cycle"]["rainflow"]] == [1, 9]
    assert (result["cycle"]["period"], result["cycle"]["dwell"]) == pytest.approx((40, 11), abs=0.1)
    values = only(result, "unequal-cycles")
    assert reading in (values["low"], values["high"])


def test_a_spike_hardly_moves_the_field_life(log):
    times, heat = chamber()
    asked = {"field": {"cycle.profile": log(*days(1))}, "test_life": 1000, "weibull_slope": 6}
    clean = loop(log(times, heat), **asked)
    heat[215] = 135
    spiked = loop(log(times, heat), **asked)
    # At worst one cycle in ten is a whole cycle to 135 C.
    hot = loop(log(*chamber(high=135)), **asked)
    for figure in (lambda r: r["projection"]["field_years"], lambda r: r["norris_landzberg"]):
        assert figure(clean) < figure(spiked) < 1.001 * (0.9 * figure(clean) + 0.1 * figure(hot))


@pytest.mark.slow
@pytest.mark.parametrize(("low", "high"), [(70, 110), (-55, -10), (0, 100)])
def test_a_start_at_room_temperature_is_cut_off(log, low, high):
    times, heat = chamber(low, high)
    result = loop(log([0, *(times + 15)], [23, *heat]))
    shaped = {"loop": JOINT, "cycle": {"low": low, "high": high, "ramp": 10, "dwell": 10}}
    assert result["cycle"]["repeats"] == 9
    assert result["energy"] == pytest.approx(chipcal.hysteresis_loop(shaped)["energy"], rel=1e-3)
    assert only(result, "log-cut")["first"] > 15


def test_a_log_from_room_temperature_and_back_has_every_cycle(log):
    times, heat = chamber(70, 110)
    cycle = read_profile({"profile": log([0, *(times + 15), 430], [23, *heat, 23])})[0]
    assert sorted(high - low for low, high in cycle.counted) == [40] * 9 + [87]


@pytest.mark.slow
@pytest.mark.parametrize("count", [5, 66])
def test_a_field_log_with_a_cold_spell_keeps_every_day(log, count):
    times, heat = days(count)
    heat[4], heat[-1] = 10, 32
    result, usual = loop(log(times, heat)), loop(log(*days(1)))
    times, heat = days(1)
    cold = loop(log(times, [10, 45, 10]))
    assert result["cycle"]["repeats"] == count
    assert result["cycle"]["period"] == pytest.approx(1440, rel=0.02)
    assert usual["energy"] < result["energy"] < cold["energy"]
    added = only(result, "log-closed")
    assert (added["end"], added["start"]) == (32, 30)


def test_a_log_that_ends_a_little_warmer_has_the_closed_logs_energy(log):
    array = {"array": {"dnp": 15, "pitch": 1, "thickness": 2, "joint_diameter": 0.6}}
    array |= {"joint": {"solder": "SAC", "standoff": 0.4}}
    times, heat = days(5)
    for heat[4], heat[-1] in ((10, 30), (10, 32)):
        result = chipcal.hysteresis_loop(array | {"cycle.profile": log(times, heat)})
        assert (result["log_energy"], result["energy"]) == pytest.approx((0.101, 0.0202), rel=0.01)


def test_a_log_that_drifts_with_the_season_keeps_every_day(log):
    times, heat = days(90)
    drifting = log(times, heat + np.linspace(-30, 0, len(heat)))
    assert read_profile({"profile": drifting})[0].repeats in (89, 90)


def test_noise_and_overshoot_are_no_cycles(log):
    times, heat = chamber()
    heat += np.random.default_rng(0).normal(0, 0.7, len(heat))
    heat[12::40] -= 14
    assert read_profile({"profile": log(times, heat)})[0].repeats == 10


def test_the_gate_settles_what_is_a_cycle(log):
    times, heat = days(40)
    heat[1::2], heat[3] = 35, 90
    path = log(times, heat)
    assert loop(path)["cycle"]["repeats"] == 1
    assert only(loop(path), "swings-uncounted") == {"swings": 39, "most": 5, "gate": 15}
    gated = chipcal.hysteresis_loop({"loop": JOINT, "cycle": {"profile": path, "gate": "3 K"}})
    assert gated["cycle"]["repeats"] == 40
    assert gated["energy_per_hour"] == pytest.approx(loop(path)["energy_per_hour"])


@pytest.mark.slow
def test_a_chips_life_adds_the_damage_of_unequal_cycles(log, cli, examples):
    times, heat = chamber()
    heat[215] = 135
    path = log(times, heat)
    lives = chipcal.fatigue_life(RESISTOR | {"cycle.profile": path})["lives"]
    usual, large = (chipcal.fatigue_life(RESISTOR | {"load.delta_t": k}) for k in (100, 135))
    for law in ("syed", "zhang-dasgupta"):
        damage = 9 / usual["lives"][law]["cycles"] + 1 / large["lives"][law]["cycles"]
        assert lives[law]["cycles"] == pytest.approx(10 / damage)
    for command in ("life", "loop"):
        shown = cli(command, examples / "resistor-2512.toml", "--set", f"cycle.profile={path}").out
        assert "Rainflow counts 10 cycles" in shown


def test_engelmaiers_life_adds_the_damage_of_unequal_cycles(log):
    times, heat = chamber()
    heat[215] = 135
    found = chipcal.fatigue_life(RESISTOR | {"cycle.profile": log(times, heat)})
    per_kelvin, damage = found["shear_strain"] / found["delta_t"], 0
    for count, high in ((9, 100), (1, 135)):
        exponent = -0.442 - 6e-4 * high / 2 + 1.74e-2 * np.log(1 + 360 / found["cycle"]["dwell"])
        damage += count / (0.5 * (per_kelvin * high / (2 * 0.325)) ** (1 / exponent))
    assert found["lives"]["engelmaier"]["cycles"] == pytest.approx(10 / damage)


@given(st.lists(st.integers(0, 100), min_size=2, max_size=25))
def test_any_log_is_refused_or_closed_and_counted(tmp_path_factory, values):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text("minutes,temp\n" + "".join(f"{n},{v}\n" for n, v in enumerate(values)))
    try:
        cycle = read_profile({"profile": path})[0]
    except chipcal.InputError as error:
        assert "no whole cycle" in str(error) or "must swing" in str(error)
    else:
        assert cycle.temperatures[0] == cycle.temperatures[-1]
        assert max(high - low for low, high in cycle.counted) == cycle.swing
