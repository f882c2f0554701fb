import contextlib
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipcal.fatigue.cycle import read_cycle
from chipcal.fatigue.loop.compare import hysteresis_loop
from chipcal.fatigue.profile import read_profile
from chipcal.inputs.case import read_case
from chipcal.notices import Notice, collecting
from chipcal.specimen import InputError
from chipcal.specimen.cycles import sine, trapezoid

JOINT = {"creep": "schubert-sac", "stiffness": 1000, "shear_per_kelvin": 2.5e-4}
SWING = {"low": 0, "high": 100}


def cycle_of(**keys):
    with collecting() as notices:
        return read_cycle(read_case({"cycle": SWING | keys}))[0], notices


@pytest.fixture
def log(tmp_path):
    def write(text):
        path = tmp_path / "log.csv"
        path.write_text(text, "utf-8")
        return str(path)

    return write


def sampled(cycle, start, end, step):
    times = np.arange(start, end + step / 2, step)
    heat = np.interp(times % cycle.period, cycle.times, cycle.temperatures)
    return "time (min),temperature\n" + "".join(map("{},{}\n".format, times, heat))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"ramp": "30 s", "dwell": "1 h"}, trapezoid(0, 100, 0.5, 60)),
        ({"ramp": 5, "ramp_down": 7, "dwell": 9, "dwell_hot": 20}, trapezoid(0, 100, 5, 20, 7, 9)),
        ({"ramp": 10, "period": "1 day"}, trapezoid(0, 100, 10, 710)),
        ({"dwell": 5, "period": 30}, trapezoid(0, 100, 10, 5)),
        ({"shape": "Sine", "period": 60}, sine(0, 100, 60)),
        ({"shape": "sine", "ramp": 10, "dwell": 710}, sine(0, 100, 1440)),
    ],
)
def test_ways_of_writing_a_cycle(keys, expected):
    assert cycle_of(**keys) == (expected, [])


def test_what_is_assumed_is_said():
    cycle, notices = cycle_of(ramp=3)
    assert cycle == trapezoid(0, 100, 3, 10)
    assert notices == [Notice.of("leg-assumed", "cycle.dwell", minutes=10)]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"high": -5}, "cycle.high: must be at least"),
        ({"high": 398}, "398 K"),
        ({"high": 190}, "melts SnPb"),
        ({"ramp": 0}, "cycle.ramp: must be from"),
        ({"dwell_cold": -1}, "cycle.dwell_cold"),
        ({"shape": "sin"}, "Did you mean sine"),
        ({"shape": "sine"}, "cycle.period: is missing"),
        ({"ramp": 10, "dwell": 10, "period": 30}, "ramps and dwells take 40"),
        ({"dwell": 15, "period": 30}, "ramps and dwells take 30"),
    ],
)
def test_impossible_cycles_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        cycle_of(**keys)


@given(
    st.dictionaries(
        st.sampled_from(["ramp", "ramp_up", "dwell", "dwell_hot", "period"]), st.floats(-1, 100)
    ),
    st.sampled_from(["sine", "trapezoid"]),
)
def test_a_cycle_is_refused_or_keeps_its_period(keys, shape):
    with contextlib.suppress(InputError):
        cycle, _ = cycle_of(shape=shape, **keys)
        assert sum(leg.change for leg in cycle.legs) == 0
        assert math.isclose(cycle.period, keys.get("period", cycle.period))


@pytest.mark.parametrize(("start", "end", "repeats"), [(0, 40, 1), (5, 125, 3), (3, 135, 2)])
def test_a_log_of_a_trapezoid_has_its_energy_a_cycle(log, start, end, repeats):
    path = log(sampled(trapezoid(0, 100, 10, 10), start, end, 0.5))
    result = hysteresis_loop({"loop": JOINT, "cycle.profile": path})
    assert result["energy"] == pytest.approx(0.0920, abs=5e-5)
    assert (result["cycle"]["repeats"], result["cycle"]["period"]) == (repeats, pytest.approx(40))
    # The ramps spend a minute a cycle within 5 K of each extreme.
    assert result["cycle"]["dwell"] == pytest.approx(11)
    assert bool(result["warnings"]) == ((end - start) % 40 != 0)


@pytest.mark.parametrize(
    "text",
    [
        "Chamber 2\nTime (s);Temp (°F)\n0;32,0\n600;212,0\n1200;32,0\n",
        "timestamp,board,air temperature\n23:50:00,1,0\n00:00:00,2,100\n00:10:00,3,0\n",
        "seconds\tTC1 (K)\n0\t273.15\n600\t373.15\n600\t373.15\n1200\t273.15\n",
    ],
)
def test_logs_as_people_save_them(log, text):
    with collecting() as notices:
        cycle, _ = read_profile({"profile": log(text)})
    assert (cycle.low, cycle.high, cycle.period) == pytest.approx((0, 100, 20))
    assert notices == []


def test_a_column_is_chosen_by_name_and_bare_times_are_pointed_out(log):
    path = log("time,TC1,TC2\n0,0,5\n10,100,80\n20,0,5\n")
    with collecting() as notices:
        cycle, _ = read_profile({"profile": path, "column": "tc2"})
    assert cycle.swing == 75
    assert "time-unit-assumed" in [notice.code for notice in notices]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,a,b\n0,0,0\n1,9,9\n2,0,0\n", "set cycle.column"),
        ("time,temperature\n0,0\n1,9999\n2,0\n", "row 3.*9999 C"),
        ("time,temperature\n0,0\n0,90\n2,0\n", "row 3.*its own time"),
        ("time,temperature\n0,20\n1,20\n", "must swing"),
        ("time,temperature\n0,20\n1,80\n", "no whole cycle"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_logs_are_refused(log, text, message):
    with pytest.raises(InputError, match=message):
        read_profile({"profile": log(text)})
