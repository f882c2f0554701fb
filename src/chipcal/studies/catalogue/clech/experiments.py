"""The numerical experiments of Clech (2005). Each returns its named figures and its plots."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chipcal.analytic.acceleration import MINUTES_A_YEAR, energy_per_hour, fastest_dwell
from chipcal.analytic.hysteresis import CreepJoint, Loop, settled_loop
from chipcal.analytic.lifetimes import lognormal_cycles
from chipcal.fatigue.loop.files import history_plot, loop_plot
from chipcal.report.findings import Plot, Series
from chipcal.specimen.cycles import Cycle, sine, trapezoid
from chipcal.studies.catalogue.clech.vehicles import Vehicle

Outcome = tuple[dict[str, float], list[Plot]]

SOLDERS = ("SAC", "SnPb")
TEST = trapezoid(0, 100, 10, 5)
FIELDS = {"trapezoid": trapezoid(20, 70, 10, 710), "sine": sine(20, 70, 1440)}
# The CBGA's test result. Sigma is also printed as 0.16, from which Table 3 does not follow.
_MEDIAN_LIFE, _SIGMA = 1310, 0.14
_CHAMBER_RATE = 12.5  # K a minute


def _energy(joint: CreepJoint, cycle: Cycle) -> float:
    return settled_loop(joint, cycle).energy


def _exponent(x: Sequence[float], y: Sequence[float]) -> float:
    return float(np.polyfit(np.log(x), np.log(y), 1)[0])


def hot_dwell(vehicle: Vehicle) -> Outcome:
    """Ten against sixty minutes at 100 C."""
    cycles = [trapezoid(0, 100, 10, dwell, dwell_cold=10) for dwell in (10, 60)]
    figures = {}
    loops: dict[str, Loop] = {}
    for solder in SOLDERS:
        short, long = (settled_loop(vehicle.joint(solder), cycle) for cycle in cycles)
        figures[f"hot_dwell_{solder.lower()}"] = long.energy / short.energy
        loops |= {f"{solder}, 60 minutes": long, f"{solder}, 10 minutes": short}
    figures["hot_dwell_rate"] = cycles[1].period / cycles[0].period / figures["hot_dwell_sac"]
    title = "PBGA with a short and a long hot dwell"
    return figures, [loop_plot(title, loops), history_plot(title, loops)]


def equal_dwell(vehicle: Vehicle) -> Outcome:
    """Table 2: five cycles at one ramp rate, over the shortest."""
    joint, loops, energies = vehicle.joint(), {}, {}
    families = (("mild", 0, 100, (30, 60, 240)), ("harsh", -40, 125, (42, 240)))
    for name, low, high, periods in families:
        ramp = (high - low) / _CHAMBER_RATE
        for period in periods:
            loop = settled_loop(joint, trapezoid(low, high, ramp, period / 2 - ramp))
            loops[f"{low} to {high} C, {period} minutes"] = loop
            energies[f"{name}_{period}"] = loop.energy
    base = energies.pop("mild_30")
    figures = {name: energy / base for name, energy in energies.items()}
    return figures, [loop_plot("SAC CBGA with equal dwells", loops)]


def _chamber_cycle(dwell: float) -> Cycle:
    return trapezoid(0, 100, 100 / _CHAMBER_RATE, dwell)


def optimum_dwell(vehicle: Vehicle) -> Outcome:
    """The dwell that does most damage an hour, from 0 to 100 C."""
    cycle = _chamber_cycle(0)
    return {f"optimum_{s.lower()}": fastest_dwell(vehicle.joint(s), cycle)[0] for s in SOLDERS}, []


def damage_by_dwell(vehicle: Vehicle) -> Outcome:
    """The curves whose tops `optimum_dwell` finds."""
    dwells = [0, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30]
    series = []
    for solder in SOLDERS:
        joint = vehicle.joint(solder)
        rates = [energy_per_hour(joint, _chamber_cycle(dwell)) for dwell in dwells]
        series.append(Series(solder, dwells, rates))
    return {}, [Plot("CBGA's damage against dwell", "Dwell, minutes", "MPa an hour", series)]


def ramp_rate(vehicle: Vehicle) -> Outcome:
    """Power laws of energy a cycle, and an hour, in the ramp rate."""
    rates = [1.25, 2.5, 5, 10, 20, 40]
    cycles = [trapezoid(0, 100, 100 / rate, 10) for rate in rates]
    part, figures, series = vehicle.name.rpartition("-")[2], {}, []
    for solder in SOLDERS:
        energies = [_energy(vehicle.joint(solder), cycle) for cycle in cycles]
        hourly = [energy / cycle.period for energy, cycle in zip(energies, cycles, strict=True)]
        figures[f"ramp_{part}_{solder.lower()}"] = _exponent(rates, energies)
        figures[f"hourly_{part}_{solder.lower()}"] = _exponent(rates, hourly)
        series.append(Series(solder, rates, [energies[3] / energy for energy in energies]))
    labels = "Ramp rate, K a minute", "Life over that at 10 K a minute"
    return figures, [Plot(f"{part.upper()}'s life against ramp rate", *labels, series, log_x=True)]


def mean_temperature(vehicle: Vehicle) -> Outcome:
    """The mean temperature at which a 70 K swing does most damage, to 10 K."""
    # The paper stops at -15 C, which would hide a colder minimum.
    means = list(range(-65, 90, 10))
    figures, series = {}, []
    for solder in SOLDERS:
        joint = vehicle.joint(solder)
        energies = [_energy(joint, trapezoid(mean - 35, mean + 35, 5, 10)) for mean in means]
        figures[f"worst_mean_{solder.lower()}"] = float(means[int(np.argmax(energies))])
        series.append(Series(solder, means, [max(energies) / energy for energy in energies]))
    labels = "Mean temperature, C", "Life over the shortest"
    return figures, [Plot("Flip chip's life against mean temperature", *labels, series, log_y=True)]


def field_factors(vehicle: Vehicle) -> Outcome:
    """Table 3: the test carried to a daily trapezoid and a daily sine."""
    joint, tested = vehicle.joint(), lognormal_cycles(_MEDIAN_LIFE, _SIGMA, 0.01)
    loops = {name: settled_loop(joint, cycle) for name, cycle in {"test": TEST, **FIELDS}.items()}
    figures = {"test_cycles": tested}
    for name, cycle in FIELDS.items():
        factor = figures[f"{name}_factor"] = loops["test"].energy / loops[name].energy
        figures[f"{name}_years"] = tested * factor * cycle.period / MINUTES_A_YEAR
    histories = history_plot("CBGA's stress through a day", {name: loops[name] for name in FIELDS})
    return figures, [loop_plot("CBGA in test and in the field", loops), histories]


def mismatch(vehicle: Vehicle) -> Outcome:
    """The factors against the CTE mismatch, and their range where the paper finds them level."""
    mismatches = [2.5, 3.4, 4, 5, 5.7, 7, 9, 11.5, 14.5]
    nominal = vehicle.joint()
    per_ppm = nominal.shear_per_kelvin / 5.7
    joints = [replace(nominal, shear_per_kelvin=per_ppm * ppm) for ppm in mismatches]
    figures: dict[str, float] = {}
    series = []
    for (name, cycle), start in zip(FIELDS.items(), (3.4, 4), strict=True):
        factors = [_energy(joint, TEST) / _energy(joint, cycle) for joint in joints]
        level = factors[mismatches.index(start) :]
        figures |= {f"mismatch_{name}_least": min(level), f"mismatch_{name}_most": max(level)}
        series.append(Series(name, mismatches, factors))
    labels = "CTE mismatch, ppm/K", "Acceleration factor"
    return figures, [Plot("CBGA's factor against mismatch", *labels, series)]


def distance(vehicle: Vehicle) -> Outcome:
    """Other sizes of CBGA in the field, against their own test and against the 32 mm part's."""
    distances = [12.7, 15.2, 17.8, 19.1, 20.3, 22.9, 25.4]
    joints = [vehicle.changed("array.dnp", dnp).joint() for dnp in distances]
    field = [_energy(joint, FIELDS["trapezoid"]) for joint in joints]
    own = [_energy(joint, TEST) / energy for joint, energy in zip(joints, field, strict=True)]
    relative = [_energy(vehicle.joint(), TEST) / energy for energy in field]
    series = [
        Series("Against its own test", distances, own),
        Series("Against the 32 mm part's test", distances, relative),
    ]
    figures = {
        "dnp_exponent": _exponent(distances, relative),
        "dnp_growth": own[-1] / own[0],
    }
    return figures, [Plot("CBGA's factor against size", "DNP, mm", "Acceleration factor", series)]
