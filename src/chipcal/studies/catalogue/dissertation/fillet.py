"""Table 11: the fillet's shape, what it does to the stress, and the J factors that FE implies."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from scipy.optimize import brentq

from chipcal.analytic.dissertation import STAGES, spring_model
from chipcal.batch import Runner
from chipcal.calibration.costs import factor_cost
from chipcal.calibration.wording import wording
from chipcal.fem.chip import chip_field
from chipcal.report.findings import Column, Findings, Headline, Picture, Plot, Series, Table
from chipcal.report.verdicts import Factor, changes
from chipcal.specimen import Specimen
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex, unstated
from chipcal.studies.catalogue.dissertation.fillet_trials import (
    COOLING,
    FILLETS,
    OURS,
    WETS_SHARE,
    YIELDING,
    fillet_trials,
)
from chipcal.studies.published import published_rows

_FILLET = Column("fillet", "Fillet")
_SHARES = (
    _FILLET,
    Column("published_share", "Published J", "g"),
    Column("share", "J that gives our FE force", ".3f"),
    Column("relative_share", "J that gives our FE force relative to nominal", ".3f"),
    Column("share_of_published", "J that gives the published FE force", ".3f"),
)


def run(runner: Runner) -> Findings:
    printed = published_rows("dissertation", "fillet")
    specimens = flex.variations(printed, {"load.moment": 100.0}, fillet="joint.fillet")
    rows = flex.compare(runner, printed, specimens, 2, "fillet")
    starved, nominal, bulbous = rows
    factors = []
    moved = unstated.shifts(runner, specimens, 2)
    for row, specimen, *others in zip(rows, specimens, *moved, strict=True):
        force = row["fe_force"]
        row["published_share"] = flex.PUBLISHED[row["fillet"]]
        row["share"] = _implied_share(specimen, force)
        row["relative_share"] = _implied_share(
            specimen, force * nominal["model_force"] / nominal["fe_force"]
        )
        row["share_of_published"] = _implied_share(specimen, row["published_fe_force"])
        factors.append(_factor(row, specimen, [each["force"] for each in others]))
    trials, parts = fillet_trials(runner, specimens)
    shares = Table("factor", "J, the share of the pad's length that carries shear", _SHARES, rows)
    table = flex.compared("2D FE and the spring model with J, under 100 N mm", rows, _FILLET)
    fields = runner.map(partial(chip_field, specimen, 2, 2) for specimen in specimens[::2])

    def change(key: str) -> str:
        return f"{bulbous[key] / starved[key] - 1:+.1%}"

    return Findings(
        summary=[
            f"From starved to bulbous our FE force changes by {change('fe_force')}, the "
            f"dissertation's by {change('published_fe_force')} and the closed form's by "
            f"{change('model_force')}. The window stress changes by {change('fe_stress')} and the "
            f"published FE stress by {change('published_fe_stress')}.",
            *_explanation(trials, parts),
            "J acts on springs that hold only part of the compliance, so a few percent of force "
            "move it a long way. The table of J also gives J with the nominal fillet held at its "
            "published value, which takes out the model's common bias.",
        ],
        tables=[table, shares, parts, trials],
        plots=[
            table.plot("Force by fillet", _FILLET, "Force, N", flex.ALL_FORCES, style="bars"),
            _stress_plot(table, trials),
        ],
        factors=factors,
        headline=_headline(table, trials),
        pictures=[
            Picture(row["fillet"], f"The {row['fillet']} fillet.", field, "sigma_xx")
            for row, field in zip(rows[::2], fields, strict=True)
        ],
        assumptions=[
            flex.REFERENCE,
            "The fillets reach 0.5, 0.7 and 1.0 of the chip's thickness. The dissertation shows "
            "their curves only in pictures; ours are parabolas with a third less and a third more "
            "area than a straight fillet of the same height.",
            flex.STRIP,
            flex.WINDOW,
            flex.PEAK,
            unstated.ASSUMPTION,
            "A trial gives the window stress in 2D under 100 N mm unless it says otherwise. The "
            "one on cooling gives the max stress. Solder that yields is perfectly plastic SnPb, "
            "which does not creep here, so the stress from cooling is an upper bound.",
        ],
        inputs=flex.inputs(specimens),
    )


def _factor(row: Mapping[str, Any], specimen: Specimen, forces: Sequence[float]) -> Factor:
    def share(ratio: float) -> float:
        return _implied_share(specimen, ratio * row["fe_force"])

    return Factor(
        f"J, {row['fillet']}",
        row["published_share"],
        row["share"],
        share(1 + row["fe_force_error"]) - row["share"],
        basis="2D FE; it gives the FE force in the formula as it stood when J was brought in",
        **wording(row["fillet"]),
        span=unstated.span(map(share, forces)),
        unstated=unstated.IN_2D,
        cost=factor_cost(row["fillet"], row["share"]),
    )


def _elastic(trials: Table) -> list[float]:
    return [row["change"] for row in trials.rows if row["varied"] != "The physics"]


def _explanation(trials: Table, parts: Table) -> list[str]:
    named, elastic = trials.by("trial"), _elastic(trials)
    axial, bending, *_ = parts.rows
    share, rising = named[WETS_SHARE], sum(change > 0 for change in elastic)
    yielding = [row["change"] for name, row in named.items() if name.startswith(YIELDING)]
    return [
        "The joint pulls below the chip's middle, and so bends it. The board curves the other way, "
        "and a fuller or longer fillet hands more of that curve to the chip. Under the middle of "
        f"the chip, force over area goes from {axial['starved']:.1f} to {axial['bulbous']:.1f} "
        f"MPa, and the stress from bending from {bending['starved']:.0f} to "
        f"{bending['bulbous']:.0f}. The dissertation's formula has no term for that moment.",
        "Section 3.2.2.1 describes J as the wetted share of the pad. Drawn so, the fillets change "
        f"the force by {changes([share['force_change']])} and the stress by "
        f"{changes([share['change']])}. Of {len(elastic)} elastic trials of the toe, the shape, "
        f"the model and the measure of stress, {rising or 'none'} make the stress rise: they "
        f"change it by {changes(elastic)}. With solder that yields, which the dissertation "
        f"excludes, it changes by {changes(yielding)}."
        + " So the disagreement stands, and none of these is its cause."
        * (not rising),
        "Makers advise less solder, and the bend is not the only load. Cooling from soldering "
        f"leaves {named[COOLING]['starved']:.0f} MPa in the ceramic beside a starved fillet and "
        f"{named[COOLING]['bulbous']:.0f} MPa beside a bulbous one.",
    ]


def _headline(table: Table, trials: Table) -> Headline:
    named, (starved, _, bulbous) = trials.by("trial"), table.rows
    bent, cooled = named[OURS]["change"], named[COOLING]["change"]
    printed = bulbous["published_fe_stress"] / starved["published_fe_stress"] - 1
    elastic = _elastic(trials)
    return Headline(
        f"More solder {'raises' if bent > 0 else 'lowers'} the stress from bending, and "
        f"{'raises' if cooled > 0 else 'lowers'} the stress from soldering.",
        f"From a small joint to a large one the bending stress changes by {changes([bent])}. The "
        f"dissertation has {changes([printed])}, but {sum(each > 0 for each in elastic) or 'none'} "
        f"of our {len(elastic)} elastic trials gave a rise. The stress left by cooling is "
        f"multiplied by {1 + cooled:.1f}"
        f"{', which bears out the advice to use little solder' * (cooled > 0)}.",
    )


def _stress_plot(table: Table, trials: Table) -> Plot:
    named, printed = trials.by("trial"), table.values("published_fe_stress")
    series = [
        Series(name, FILLETS, [named[name][each] / named[name]["starved"] for each in FILLETS])
        for name in (OURS, WETS_SHARE, YIELDING, COOLING)
    ]
    series.append(Series("Published FE", FILLETS, [v / printed[0] for v in printed], "points"))
    return Plot("Stress by fillet", "Fillet", "Stress over the starved fillet's", series)


def _implied_share(specimen: Specimen, force: float) -> float:
    def excess(share: float) -> float:
        factors = replace(STAGES["fillet"], starved=share, nominal=share, bulbous=share)
        return spring_model(specimen, factors)["force"] - force

    return float(brentq(excess, 0.01, 100))


STUDY = Study("Fillet shape", f"{flex.SOURCE}, Table 11", 40, run)
