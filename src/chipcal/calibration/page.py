"""A calibration as sections of a printable page."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from chipcal.analytic.applet import FACTORS as APPLET
from chipcal.analytic.blattau_hillman import PUBLISHED
from chipcal.analytic.domain import QUANTITIES
from chipcal.calibration.fitted_table import HEATED, REFITTED
from chipcal.calibration.judge import FE_MEASURE, Judgement
from chipcal.calibration.lands import land_findings
from chipcal.calibration.wording import wording
from chipcal.models.results import CalibratedModel, CalibrationResult, Refit
from chipcal.report.findings import Column, Findings, Plot, Series, Table
from chipcal.report.page import Section
from chipcal.report.verdicts import Factor, percent

_NAMES = {
    "starved": "J, starved",
    "nominal": "J, nominal",
    "bulbous": "J, bulbous",
    "foundation_scale": "1.4 in 1.4 sqrt(t)",
    "foundation_exponent": "Exponent in 1.4 sqrt(t)",
    "concentration_slope": "Sf slope",
    "concentration_intercept": "Sf intercept",
    "stress_exponent": "Exponent in (1.575 / t)^1.2",
    "solder_area": "Thermal: solder's share of the pad",
    "board_width": "Thermal: board width in pad widths",
    "foundation": "Thermal: foundation k",
}
_UNITS = {"force": "N", "stress": "MPa", "shear_stress": "MPa"}
_ERRORS = (
    Column("model", "Model"),
    Column("measure", "Measure"),
    Column("cases", "Held-out cases"),
    Column("bias", "Bias", "+.1%"),
    Column("rms", "RMS", ".1%"),
    Column("worst", "Worst", "+.1%"),
)
_CONSTANTS = (
    Column("name", "Constant"),
    Column("value", "Value", "g"),
    Column("interval", "± at 95 %", "g"),
)
_REFITS = (
    Column("factor", "Factor"),
    Column("published", "Published", "g"),
    Column("value", "Best value", ".3g"),
    Column("interval", "± at 95 %", ".2g"),
    Column("basis", "From"),
)
_HELD_OUT = (
    Column("parts", "Parts"),
    Column("cases", "Cases"),
    Column("force_rms", "Force: RMS", ".1%"),
    Column("force_worst", "Worst", ".1%"),
    Column("stress_rms", "Stress: RMS", ".1%"),
    Column("stress_worst", "Worst", ".1%"),
)
_DOMAIN = (
    Column("key", "Key"),
    Column("low", "From", "g"),
    Column("high", "To", "g"),
    Column("unit", "Unit"),
)


def calibration_sections(
    table: CalibrationResult,
    lookup: Sequence[Mapping[str, Any]],
    lands: Sequence[Mapping[str, Any]],
    judged: Mapping[str, Judgement],
) -> list[Section]:
    source = f"3D FE to {table['tolerance']:.1%}"
    sections = [
        Section(
            "accuracy", "Accuracy on cases kept out of every fit", source, _accuracy(table, judged)
        ),
        Section("lookup", "Look-up tables", "From the calibrated model", _lookup(table, lookup)),
        _model("constants", "The calibrated model", table["calibrated"]),
    ]
    if lands:
        sections.insert(1, Section("lands", "The standard lands", source, land_findings(lands)))
    if thermal := table["calibrated_thermal"]:
        sections.append(_model("thermal", "The calibrated thermal model", thermal))
    return sections


def _accuracy(table: CalibrationResult, judged: Mapping[str, Judgement]) -> Findings:
    rows = [
        {"model": model, "measure": measure, "cases": found["cases"], **statistics}
        for model, found in table["held_out_errors"].items()
        for measure, statistics in found["measures"].items()
    ]
    factors = _factors(table, table["dissertation_refit"], "flex")
    groups = [["calibrated"], [REFITTED["flex"], "dissertation", "applet"]]
    if table["thermal"]:
        factors += _factors(table, table["thermal"], "thermal")
        groups += [[HEATED], [REFITTED["thermal"], "blattau-hillman"]]
    refits = [vars(f) | {"factor": f.meaning, "interval": f.scatter} for f in factors]
    return Findings(
        summary=[
            "Errors are relative to FE. A flex model's stress is judged against FE's max stress."
        ],
        tables=[
            Table("errors", "Errors of the closed forms", _ERRORS, rows),
            Table("refitted", "The factors of the refitted forms", _REFITS, refits),
        ],
        plots=[
            _residuals(judged, names, measure)
            for names in groups
            for measure in judged[names[0]].errors
        ],
        factors=factors,
        assumptions=[
            "J and the foundation's factor are fitted to the force, then Sf and the applet's "
            "exponent to the stress. Gazetas's 9 is held, since it only multiplies the 1.4.",
            "Intervals treat the misfit as noise. They show how firmly the cases fix a factor; the "
            "errors above show how well the form can do.",
        ],
    )


def _factors(table: CalibrationResult, refit: Refit, family: str) -> list[Factor]:
    thermal = family == "thermal"
    errors = table["held_out_errors"]
    misfit, ours = (
        max(each["rms"] for each in errors[name]["measures"].values())
        for name in (REFITTED[family], HEATED if thermal else "calibrated")
    )
    better = f"The calibrated model, whose equations the manual gives, leaves {percent(ours)}."
    return [
        Factor(
            _NAMES[name],
            getattr(PUBLISHED if thermal else APPLET, name),
            found["value"],
            found["mesh_error"],
            found["interval"],
            f"all fitted {family} cases" + ", where it ran to its bound" * found["at_bound"],
            **wording(f"thermal {name}" if thermal else name),
            misfit=misfit,
            better_form=better,
        )
        for name, found in refit["constants"].items()
    ]


def _residuals(judged: Mapping[str, Judgement], names: Sequence[str], measure: str) -> Plot:
    series = [
        Series(
            name,
            [abs(row.fe[FE_MEASURE[measure]]) for row in judged[name].rows],
            [100 * error for error in judged[name].errors[measure]],
            "points",
        )
        for name in names
    ]
    words = FE_MEASURE[measure].replace("_", " ")
    title = f"Residuals in {words}: {names[0].partition(',')[0]}"
    return Plot(title, f"FE {words}, {_UNITS[measure]}", "Error, %", series, log_x=True)


def _model(name: str, title: str, model: CalibratedModel) -> Section:
    constants = [{"name": key, **found} for key, found in model["constants"].items()]
    domain = [
        {"key": QUANTITIES[key][0], "low": low, "high": high, "unit": QUANTITIES[key][1]}
        for key, (low, high) in model["domain"].items()
    ]
    findings = Findings(
        summary=["The manual's page on the calibrated model gives its equations."],
        tables=[
            Table("constants", "Constants", _CONSTANTS, constants),
            Table("domain", "Domain", _DOMAIN, domain),
            Table("held-out", "Held-out errors by kind of part", _HELD_OUT, model["held_out"]),
        ],
    )
    return Section(name, title, f"Fitted to {model['cases']:,} 3D FE cases", findings)


def _lookup(table: CalibrationResult, lookup: Sequence[Mapping[str, Any]]) -> Findings:
    thicknesses = list(dict.fromkeys(row["board.thickness"] for row in lookup))
    columns = [Column("fillet", "Fillet"), Column("standoff", "Standoff, mm", "g")]
    columns += [Column(f"{t:g}", f"Board {t:g} mm") for t in thicknesses]
    tables = []
    for size, of_size in groupby(lookup, lambda row: row["chip.size"]):
        cases = list(of_size)
        rows = [
            {"fillet": fillet, "standoff": standoff}
            | {
                f"{r['board.thickness']:g}": f"{r['force']:.3g} / {r['stress']:.3g}"
                + "*" * (not r["in_domain"])
                for r in line
            }
            for (fillet, standoff), line in groupby(
                cases, lambda r: (r["joint.fillet"], r["joint.standoff"])
            )
        ]
        length, width, thickness, band = (
            cases[0][f"chip.{n}"] for n in ("length", "width", "thickness", "band")
        )
        caption = (
            f"{size}: {length:g} x {width:g} x {thickness:g} mm, band {band:g}, pad "
            f"{cases[0]['pad.length']:g} x {cases[0]['pad.width']:g}. Force in N / max stress in "
            "MPa"
        )
        tables.append(Table(size, caption, columns, rows))
    errors, first = table["held_out_errors"]["calibrated"]["measures"], lookup[0]
    return Findings(
        summary=[
            f"For 1000 microstrain on a board {first['board.width']:g} mm wide; both values scale "
            f"with the strain. Moduli are {first['ceramic_modulus']:g} MPa for the ceramic, "
            f"{first['solder_modulus']:g} for the solder and {first['board_modulus']:g} for the "
            f"board. The worst held-out errors are {abs(errors['force']['worst']):.1%} in force "
            f"and {abs(errors['stress']['worst']):.1%} in stress. A star marks a case outside the "
            "domain."
        ],
        tables=tables,
    )
