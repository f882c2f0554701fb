"""Crack risk: the dissertation's case studies, bend tests and allowable strains."""

import math
from typing import Any

from chipcal.analytic.strengths import COUPON, STRENGTHS
from chipcal.analytic.weibull import failure_probability
from chipcal.batch import Runner
from chipcal.records import present
from chipcal.report.findings import Column, Findings, Plot, Series, Table
from chipcal.risk.crack import crack_risk
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.crack_risk import refits
from chipcal.studies.published import published

_SIZES = ("0805", "1206", "1210", "1812", "2220", "2225")
_CHART = {**COUPON, "chip.thickness": 1.0}
_CHARACTERISTIC = 1 - math.exp(-1)
_TARGETS = {"0.1": 0.001, "1": 0.01}


def _cases(data: dict[str, Any]) -> Table:
    rows = []
    for study in data["cases"]:
        for row in study["rows"]:
            risk = crack_risk(study["case"], strength=row["strength"])
            chapter = crack_risk(study["case"], strength=row["strength"], model="dissertation")
            outside = [each for each in risk["notices"] if each["code"] == "out-of-range"]
            ours = {
                "case": study["name"],
                "microstrain": 1e6 * present(risk["strain"]),
                "strength": row["strength"],
                "published": row["printed"],
                "stress": risk["stress"],
                "applet": risk["probability"],
                "dissertation": chapter["probability"],
                "calibrated": present(risk["comparison"])["probability"],
                "outside": ", ".join(each["key"] for each in outside),
            }
            if "cal_chip_ratio" in row:
                defective = crack_risk(study["case"], strength="cal-chip")["probability"]
                ours["published_cal_chip_ratio"] = row["cal_chip_ratio"]
                ours["cal_chip_ratio"] = present(defective) / present(risk["probability"])
            rows.append(ours)
    columns = [
        Column("case", "Product"),
        Column("microstrain", "Microstrain", ".0f"),
        Column("strength", "Strength"),
        Column("stress", "Applet stress, MPa", ".1f"),
        Column("published", "Probability, published"),
        *(Column(model, model, ".3%") for model in ("applet", "dissertation", "calibrated")),
        Column("outside", "Outside a model's range"),
        Column("published_cal_chip_ratio", "Cal-Chip's over this, published", ".0f"),
        Column("cal_chip_ratio", "Ours", ".0f"),
    ]
    return Table("cases", "The three case studies of chapter 7", columns, rows)


def _screenshots(data: dict[str, Any]) -> Table:
    tdk, rows = STRENGTHS["tdk"], []
    for row in data["screenshots"]["rows"]:
        risk = crack_risk(
            {**data["screenshots"]["case"], "joint.solder": row["solder"]}, strength="tdk"
        )
        step = failure_probability(
            row["stress"], tdk.strength, tdk.modulus, risk["width"] / tdk.width
        )
        rows.append(
            {"solder": row["solder"]}
            | {"published_moment": row["moment"], "moment": risk["moment"]}
            | {"published_stress": row["stress"], "stress": risk["stress"]}
            | {
                "published_percent": row["percent"],
                "percent_at_published_stress": 100 * float(step),
            }
            | {"percent": 100 * present(risk["probability"])}
        )
    columns = [
        Column("solder", "Solder"),
        Column("published_moment", "Moment, published, N mm", ".5f"),
        Column("moment", "Ours", ".5f"),
        Column("published_stress", "Stress, published, MPa", ".2f"),
        Column("stress", "Ours", ".2f"),
        Column("published_percent", "Probability, published, %", ".5f"),
        Column("percent_at_published_stress", "Ours at the published stress", ".5f"),
        Column("percent", "Ours at our stress", ".5f"),
    ]
    return Table("calculator", "The calculator's screenshots in section 10.6", columns, rows)


def _allowable() -> Table:
    rows = []
    for size in _SIZES:
        row: dict[str, Any] = {"size": size}
        for percent, target in _TARGETS.items():
            risk = crack_risk({**_CHART, "chip.size": size}, strength="generic-2mm", target=target)
            for answer in (risk, present(risk["comparison"])):
                row[f"{answer['model']}_{percent}"] = 1e6 * present(answer["allowable"]["strain"])
        rows.append(row)
    columns = [
        Column(f"{model}_{percent}", f"{model}, {percent} %", ".0f")
        for model in ("applet", "calibrated")
        for percent in _TARGETS
    ]
    caption = "Allowable microstrain for 1 mm thick capacitors rated for 2 mm (Figure 8-1)"
    return Table("allowable", caption, [Column("size", "Size"), *columns], rows)


def _plots(data: dict[str, Any], allowable: Table, resistors: Table) -> list[Plot]:
    chart = [
        Series(c.label, _SIZES, allowable.values(c.key), "both" if "applet" in c.key else "dashed")
        for c in allowable.columns[1:]
    ]
    plots = [Plot("Allowable strain (Figure 8-1)", "Size", "Board strain, microstrain", chart)]
    x_label, y_label = "Board strain, microstrain", "Probability of a crack, %"
    for study in data["cases"][:3]:
        strains, names = range(400, 2001, 100), [row["strength"] for row in study["rows"]]
        curves = [_curve(name, study["case"], name, strains) for name in names]
        title = f"The {study['name']} product, by the applet"
        plots.append(Plot(title, x_label, y_label, curves, log_y=True))
    ours = _curve("applet", STRENGTHS["alumina"].tested, "alumina", range(6000, 16001, 250))
    shares = [100 * share for share in resistors.values("observed")]
    seen = Series("Table 24, share of failures", resistors.values("microstrain"), shares, "points")
    return [*plots, Plot("1206 resistors (Figure 5-26)", x_label, y_label, [ours, seen])]


def _curve(label: str, case: Any, strength: str, microstrains: range) -> Series:
    # The stress is linear in the strain, so the allowable strain fixes the whole curve.
    risk = crack_risk(case, strength=strength, target=_CHARACTERISTIC)
    scale, modulus = 1e6 * present(risk["allowable"]["strain"]), STRENGTHS[strength].modulus
    shares = [100 * float(failure_probability(x, scale, modulus)) for x in microstrains]
    return Series(label, list(microstrains), shares, "line")


def _summary(tables: dict[str, Table]) -> list[str]:
    medical, resistor = tables["cases"].rows[0], tables["resistors"].rows[1]
    shots, fits = tables["calculator"].rows, tables["fits"].rows
    syfer, pore = fits[:-1], tables["flaws"].rows[-1]
    ratios = [row["calibrated_0.1"] / row["applet_0.1"] for row in tables["allowable"].rows]
    step = max(abs(s["percent_at_published_stress"] - s["published_percent"]) for s in shots)
    return [
        f"On the medical product's 0.8 mm board the applet gives {medical['applet']:.2%} against "
        f"the printed {medical['published']}. The dissertation's own chapters give "
        f"{medical['dissertation']:.3%} and the calibrated model {medical['calibrated']:.3%}: the "
        "printed figure rests on a thickness factor that only the appendix has.",
        f"From the stresses of section 10.6, the Weibull step gives the printed probabilities to "
        f"{step:.0e} percentage points. The stresses themselves do not follow from the appendix, "
        f"which gives {shots[0]['stress']:.2f} and {shots[1]['stress']:.2f} MPa, not "
        f"{shots[0]['published_stress']:.2f} and {shots[1]['published_stress']:.2f}.",
        f"Table 21 does not fix Syfer's strength: by sample size and reading, the modulus runs "
        f"from {min(f['modulus'] for f in syfer):.2f} to {max(f['modulus'] for f in syfer):.2f}, "
        f"against the published {syfer[0]['published_modulus']:g}. Table 30 gives "
        f"{fits[-1]['modulus']:.2f} and {fits[-1]['strength']:.1f} MPa against "
        f"{fits[-1]['published_modulus']:g} and {fits[-1]['published_strength']:g}, but its "
        f"{fits[-1]['sample_size']} parts allow any modulus from {fits[-1]['modulus_low']:.1f} to "
        f"{fits[-1]['modulus_high']:.1f}.",
        f"The resistor's stress is {resistor['stress'] / resistor['published_stress']:.2f} of "
        "Table 24's, which does not state the joint or the part's thickness. Table 18's "
        f"{pore['published']} MPa is not what its formula gives: {pore['ours']:.0f}.",
        f"The calibrated model allows from {min(ratios):.2f} to {max(ratios):.2f} times the "
        "applet's strain across the sizes of the chart.",
    ]


def run(runner: Runner) -> Findings:
    """Recompute the published figures. Closed forms suffice, so nothing goes to the runner."""
    data = published("crack_risk")
    made = [
        _cases(data),
        _screenshots(data),
        refits.resistors(data),
        refits.fits(data),
        refits.flaws(data),
        _allowable(),
    ]
    tables = {table.name: table for table in made}
    return Findings(
        _summary(tables),
        made,
        _plots(data, tables["allowable"], tables["resistors"]),
        assumptions=[
            "Inputs that the dissertation leaves out are taken as a 0.127 mm "
            "standoff, a pad twice the band, and a 1206 that is 1 mm thick (0.6 mm as a resistor).",
            "Every part is X7R in the case studies' stresses, and their boards are 40 mm wide.",
            "For the calibrated model each strength is rescaled so that its tested part cracks at "
            "the same deflection on the standard coupon.",
            "The text prints no values for Figure 8-1, so that chart is ours alone. It uses the "
            "generic 2 mm strength on a 1.6 mm board.",
            "Table 24 lists only the resistors that failed, so its shares are upper bounds.",
        ],
        inputs={
            "cases": {study["name"]: study["case"] for study in data["cases"]},
            "chart": _CHART,
        },
    )


STUDY = Study("Crack risk case studies", "Blattau (2004), chapters 5, 7 and 8", 200, run)
