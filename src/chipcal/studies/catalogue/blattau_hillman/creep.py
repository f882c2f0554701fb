"""What dwell, ramp, temperature, standoff and solder do to a creeping joint, by four models."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from chipcal.batch import Runner
from chipcal.fatigue.creep.cycling import BY_ENERGY
from chipcal.fatigue.creep_laws import BUILT_IN
from chipcal.inputs.case import Case
from chipcal.models.registry import find_model
from chipcal.notices import collecting
from chipcal.report.findings import Column, Findings, Plot, Table, shown, with_error
from chipcal.report.verdicts import from_to
from chipcal.specimen.creep import ANAND_LAWS
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.blattau_hillman.resistors import resistor
from chipcal.studies.catalogue.blattau_hillman.thermal_validation import mesh_check
from chipcal.studies.creeping import settled_cycles

TOLERANCE = 0.03
_CYCLE = {"cycle.low": 0, "cycle.high": 100, "cycle.ramp": 10, "cycle.dwell": 10}
_MODELS = {"loop": "Calibrated loop", "clech": "Clech", "blattau-hillman": "Blattau and Hillman"}


class _Trend(NamedTuple):
    """An axis's label, and the keys that each of its values sets."""

    label: str
    changes: Mapping[Any, Mapping[str, Any]]
    log: bool = False


def _of_key(label: str, key: str, values: Sequence[float], log: bool = False) -> _Trend:
    return _Trend(label, {value: {key: value} for value in values}, log)


TRENDS = {
    "dwell": _of_key("Dwell, minutes", "cycle.dwell", (2, 10, 60, 360), log=True),
    "ramp": _of_key("Ramp, minutes", "cycle.ramp", (0.5, 2, 10, 60), log=True),
    "mean": _Trend(
        "Mean temperature, C",
        {mean: {"cycle.low": mean - 50, "cycle.high": mean + 50} for mean in (0, 25, 50, 75, 100)},
    ),
    "cold": _of_key("Cold extreme, C", "cycle.low", (-55, -25, 0, 25)),
    "standoff": _of_key("Standoff, mm", "joint.standoff", (0.025, 0.05, 0.1016, 0.15), log=True),
    "solder": _Trend(
        "Solder's law",
        {name: {"loop.creep": name, "joint.solder": law.solder} for name, law in BUILT_IN.items()},
    ),
}
_COLUMNS = (
    Column("trend", "Varied"),
    Column("value", "Value"),
    *with_error("energy", "Creep FE's energy, MPa", ".4f"),
    *(Column(model, f"{name}, MPa", ".3g") for model, name in _MODELS.items()),
    Column("strain", "Creep strain", ".4f"),
    Column(BY_ENERGY, "Syed's mean life, cycles", ",.0f"),
    Column("outside_rates", "Outside the law's rates"),
)


def run(runner: Runner) -> Findings:
    points = [(name, *each) for name, trend in TRENDS.items() for each in trend.changes.items()]
    cases = [resistor("2512", _CYCLE | dict(changes)) for *_, changes in points]
    solved = settled_cycles(runner, cases, TOLERANCE)
    rows = [
        {"trend": name, "value": value} | shown(fe, _COLUMNS) | _closed_forms(case)
        for (name, value, _), case, fe in zip(points, cases, solved, strict=True)
    ]
    table = Table("trends", "The energy of a settled cycle under the part", _COLUMNS, rows)
    trends = {name: (trend, table.where("trend", name)) for name, trend in TRENDS.items()}
    offs = (f"{name}: {from_to(table.ratios(m, 'energy'), '.2g')}" for m, name in _MODELS.items())
    return Findings(
        summary=[
            *(_sentence(*each) for name, each in trends.items() if name != "solder"),
            f"Over all these cases, and in times FE's energy, {'; '.join(offs)}.",
        ],
        tables=[table, mesh_check(runner)],
        plots=[_plot(*each) for each in trends.values()],
        assumptions=[
            "The part is Blattau and Hillman's 2512 resistor. But for what is varied, it is on SAC "
            "that creeps by Schubert's law, from 0 to 100 C with ramps and dwells of 10 minutes.",
            "Blattau and Hillman's energy is an elastic stress times half the free shear. It is no "
            "creep energy, so compare its trend and not its size.",
            "The loops have no form for Anand's law. The calibrated one saw none of these cases.",
        ],
        inputs={"tolerance": TOLERANCE, "case": resistor("2512", _CYCLE).values},
    )


@collecting()
def _closed_forms(case: Case) -> dict[str, float]:
    models = ["blattau-hillman"] if case.values.get("loop.creep") in ANAND_LAWS else _MODELS
    return {m: find_model(m, "life").evaluate(case)["energy"] for m in models}


def _sentence(trend: _Trend, table: Table) -> str:
    (first, *_, last), (subject, _, unit) = table.rows, trend.label.partition(", ")
    others = ", ".join(f"{name} {_two_digits(last[m] / first[m])}" for m, name in _MODELS.items())
    return (
        f"{subject} from {first['value']:g} to {last['value']:g} {unit} multiplies creep FE's "
        f"energy by {last['energy'] / first['energy']:.2f} ({others})."
    )


def _two_digits(value: float) -> str:
    return f"{float(f'{value:.2g}'):g}"


def _plot(trend: _Trend, table: Table) -> Plot:
    style: Any = "points" if isinstance(table.rows[0]["value"], str) else "both"
    series = table.curves("value", {"energy": "Creep FE"} | _MODELS, style)
    title = trend.label.partition(",")[0]
    return Plot(title, trend.label, "Energy a cycle, MPa", series, trend.log, log_y=True)


STUDY = Study(
    "Dwell, ramp, temperature, standoff and solder under creep",
    "Our own question, on Blattau and Hillman's 2512",
    305,
    run,
    slow=True,
)
