"""Clech's studies of dwell, ramp, mean temperature and acceleration, beside his printed figures."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from chipcal.batch import Runner
from chipcal.report.findings import Column, Findings, Plot, Table
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.clech import experiments
from chipcal.studies.catalogue.clech.array_check import array_check
from chipcal.studies.catalogue.clech.vehicles import CBGA, DWELL_CBGA, FLIP_CHIP, PBGA, Vehicle
from chipcal.studies.published import published

Experiment = Callable[[Vehicle], experiments.Outcome]

STIFFNESSES = (500, 700, 850, 1000, 1500, 2000, 4000)
_DWELLS = (experiments.equal_dwell, experiments.optimum_dwell, experiments.ramp_rate)
_PLAN: list[tuple[Vehicle, tuple[Experiment, ...]]] = [
    (CBGA, (experiments.field_factors, experiments.mismatch, experiments.distance)),
    (DWELL_CBGA, (*_DWELLS, experiments.damage_by_dwell)),
    (PBGA, (experiments.hot_dwell, experiments.ramp_rate)),
    (FLIP_CHIP, (experiments.mean_temperature,)),
]
# These give no figure that is followed as the assumptions change.
_ONCE = (experiments.mismatch, experiments.damage_by_dwell)
_LABELS = {
    "trapezoid_factor": "Factor, daily trapezoid",
    "sine_factor": "Factor, daily sine",
    "test_cycles": "Test cycles to 1 %",
    "trapezoid_years": "Years to 1 %, trapezoid",
    "sine_years": "Years to 1 %, sine",
    "mismatch_trapezoid_least": "Least trapezoid factor, 3.4 to 14.5 ppm/K",
    "mismatch_trapezoid_most": "Most trapezoid factor, 3.4 to 14.5 ppm/K",
    "mismatch_sine_least": "Least sine factor, 4 to 14.5 ppm/K",
    "mismatch_sine_most": "Most sine factor, 4 to 14.5 ppm/K",
    "dnp_exponent": "Exponent of field life in DNP",
    "dnp_growth": "Factor at a DNP of 1 inch over that at 0.5",
    "mild_60": "Energy, 60 over 30 minute cycle",
    "mild_240": "Energy, 240 over 30 minute cycle",
    "harsh_42": "The same for -40 to 125 C, 42 minutes",
    "harsh_240": "The same for -40 to 125 C, 240 minutes",
    "optimum_sac": "Best dwell for SAC, minutes",
    "optimum_snpb": "Best dwell for SnPb, minutes",
    "hot_dwell_sac": "Energy, long over short hot dwell, SAC",
    "hot_dwell_snpb": "Energy, long over short hot dwell, SnPb",
    "hot_dwell_rate": "Energy an hour, short over long hot dwell, SAC",
    **{
        f"{key}_{part.lower()}_{solder.lower()}": f"Ramp exponent of {what}, {solder} {part}"
        for key, what in (("ramp", "energy"), ("hourly", "energy an hour"))
        for part in ("CBGA", "PBGA")
        for solder in experiments.SOLDERS
    },
    "worst_mean_sac": "Mean of shortest life for SAC, C",
    "worst_mean_snpb": "Mean of shortest life for SnPb, C",
}
# The figures that are followed as the assumptions change.
_FOLLOWED = (
    *("trapezoid_factor", "sine_factor", "dnp_exponent", "mild_60", "mild_240", "optimum_sac"),
    *("optimum_snpb", "ramp_cbga_sac", "hot_dwell_sac", "hot_dwell_snpb", "ramp_pbga_sac"),
    *("worst_mean_sac", "worst_mean_snpb"),
)


def run(runner: Runner) -> Findings:
    """The loops run here; only the check of the array's stiffness needs finite elements."""
    paper = published("clech")
    figures: dict[str, float] = {}
    plots: list[Plot] = []
    for vehicle, chosen in _PLAN:
        found, drawn = _outcome(vehicle, chosen)
        figures, plots = figures | found, plots + drawn
    compared, stiffness = _compared(figures, paper), _against_stiffness()
    check, verdict = array_check(runner)
    return Findings(
        [*_summary(compared, stiffness, paper), verdict],
        [compared, stiffness, check, *(_against_assumptions(*step) for step in _PLAN)],
        [*plots, _stiffness_plot(stiffness)],
        assumptions=[
            "The paper gives neither its creep constants nor its stiffness, so this is its method "
            "with other published laws and a stiffness derived from plate theory.",
            *(
                f"{vehicle.title}: "
                + ", ".join(f"{key} = {tried[0]}" for key, tried in vehicle.assumed.items())
                + "."
                for vehicle, _ in _PLAN
            ),
        ],
        inputs={vehicle.name: vehicle.values for vehicle, _ in _PLAN},
    )


def _outcome(vehicle: Vehicle, chosen: Iterable[Experiment]) -> experiments.Outcome:
    outcomes = [experiment(vehicle) for experiment in chosen]
    figures = {key: value for found, _ in outcomes for key, value in found.items()}
    return figures, [plot for _, plots in outcomes for plot in plots]


def _compared(figures: Mapping[str, float], paper: Mapping[str, Any]) -> Table:
    rows = []
    for key, label in _LABELS.items():
        row: dict[str, Any] = {"key": key, "figure": label, "ours": figures[key]}
        if printed := paper["figures"].get(key):
            low, high = (printed.get(end, printed.get("value")) for end in ("low", "high"))
            nearest = min(max(figures[key], low), high)
            row |= {"place": printed["place"], "low": low, "high": high if high > low else None}
            # A ratio of Celsius temperatures means nothing.
            if not key.startswith("worst_mean"):
                row["difference"] = figures[key] / nearest - 1
        rows.append(row)
    columns = [
        Column("figure", "Figure"),
        Column("place", "In the paper"),
        Column("low", "Printed", "g"),
        Column("high", "up to", "g"),
        Column("ours", "Ours", ".3g"),
        Column("difference", "Difference", "+.0%"),
    ]
    return Table("figures", "The paper's figures and ours", columns, rows)


def _followed(rows: list[dict[str, Any]]) -> list[Column]:
    followed = [Column(key, _LABELS[key], ".3g") for key in _FOLLOWED if key in rows[0]]
    return [Column("stiffness", "Stiffness with SAC, MPa", ".0f"), *followed]


def _against_stiffness() -> Table:
    rows = []
    for stiffness in STIFFNESSES:
        vehicle = DWELL_CBGA.changed("loop.stiffness", stiffness)
        figures, _ = _outcome(vehicle, (experiments.field_factors, *_DWELLS))
        rows.append({"stiffness": stiffness, **figures})
    return Table("stiffness", "The CBGA's results against its stiffness", _followed(rows), rows)


def _against_assumptions(vehicle: Vehicle, chosen: Iterable[Experiment]) -> Table:
    def row(changed: Vehicle) -> dict[str, float]:
        figures, _ = _outcome(changed, (one for one in chosen if one not in _ONCE))
        return {"stiffness": changed.joint().stiffness, **figures}

    rows: list[dict[str, Any]] = [{"input": "all as assumed", **row(vehicle)}]
    for key, (assumed, *others) in vehicle.assumed.items():
        for other in others:
            names = {"input": key, "assumed": str(assumed), "tried": str(other)}
            rows.append(names | row(vehicle.changed(key, other)))
    columns = [Column("input", "Input"), Column("assumed", "Assumed"), Column("tried", "Tried")]
    caption = f"{vehicle.title}: one assumed input changed at a time"
    return Table(vehicle.name, caption, columns + _followed(rows), rows)


def _stiffness_plot(table: Table) -> Plot:
    keys = ("trapezoid_factor", "sine_factor", "mild_60", "mild_240")
    series = table.curves("stiffness", {key: _LABELS[key] for key in keys}, "both")
    return Plot("CBGA's ratios against stiffness", "Stiffness, MPa", "Ratio", series, True, True)


def _summary(compared: Table, stiffness: Table, paper: Mapping[str, Any]) -> list[str]:
    by_key = compared.by("key")
    judged = [row for row in compared.rows if "difference" in row]
    close = sum(abs(row["difference"]) <= paper["uncertainty"] for row in judged)

    def pair(key: str) -> str:
        return f"{by_key[key]['ours']:.3g} (printed {by_key[key]['low']:g})"

    soft, stiff = stiffness.rows[2], stiffness.rows[-2]
    return [
        f"With the derived stiffness of {CBGA.joint().stiffness:.0f} MPa, the CBGA's acceleration "
        f"factor is {pair('trapezoid_factor')} to a daily trapezoid and {pair('sine_factor')} to a "
        f"daily sine. The paper puts its own uncertainty at {100 * paper['uncertainty']:g} %; "
        f"{close} of {len(judged)} figures compared lie within that.",
        f"Dwell matters less than in the paper: a 240 minute cycle does {pair('mild_240')} times "
        f"the damage of a 30 minute one, and the best dwell for SAC is {pair('optimum_sac')} "
        "minutes.",
        f"Those figures turn on the stiffness. From {stiff['stiffness']} down to "
        f"{soft['stiffness']} MPa that ratio goes from {stiff['mild_240']:.2f} to "
        f"{soft['mild_240']:.2f}, the best dwell from {stiff['optimum_sac']:.1f} to "
        f"{soft['optimum_sac']:.0f} minutes, the ramp exponent from {stiff['ramp_cbga_sac']:+.3f} "
        f"to {soft['ramp_cbga_sac']:+.3f}, and the trapezoid's factor from "
        f"{stiff['trapezoid_factor']:.2f} to {soft['trapezoid_factor']:.2f}.",
        f"The flip chip's life is shortest at a mean of {pair('worst_mean_snpb')} C for SnPb and "
        f"{by_key['worst_mean_sac']['ours']:g} C for SAC. Every dimension of that part is assumed. "
        f"Doubling the CBGA's DNP multiplies its factor by {by_key['dnp_growth']['ours']:.2f}, "
        "where the paper's factor grows.",
    ]


STUDY = Study(
    "Acceleration factors and test efficiency",
    "Clech (2005), Tables 1 to 3 and Figures 4 to 27",
    320,
    run,
)
