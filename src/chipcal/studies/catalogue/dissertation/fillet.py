"""Table 11: the fillet's shape, and the J factors that FE implies."""

from dataclasses import replace
from functools import partial

from scipy.optimize import brentq

from chipcal.analytic.dissertation import STAGES, spring_model
from chipcal.batch import Runner
from chipcal.fem.chip import chip_field
from chipcal.report.findings import Column, Factor, Findings, Picture, Plot, Table
from chipcal.specimen import Specimen
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.published import published_rows

_FILLET = Column("fillet", "Fillet")
_COLUMNS = (
    _FILLET,
    *flex.FE_COLUMNS,
    flex.PEAK_COLUMN,
    *flex.MODEL_COLUMNS,
    *flex.PUBLISHED_FE_COLUMNS,
    *flex.PUBLISHED_MODEL_COLUMNS,
)
_SHARES = (
    _FILLET,
    Column("published_share", "Published J", "g"),
    Column("share", "J that gives our FE force", ".3f"),
    Column("relative_share", "J that gives our FE force relative to nominal", ".3f"),
    Column("share_of_published", "J that gives the published FE force", ".3f"),
)


def run(runner: Runner) -> Findings:
    printed = published_rows("dissertation", "fillet")
    specimens = flex.variations(
        "joint.fillet", [row["fillet"] for row in printed], {"load.moment": 100.0}
    )
    rows = flex.compare(runner, printed, specimens, 2, "fillet")
    starved, nominal, bulbous = rows
    factors = []
    for row, specimen in zip(rows, specimens, strict=True):
        force = row["fe_force"]
        row["published_share"] = flex.PUBLISHED[row["fillet"]]
        row["share"] = _implied_share(specimen, force)
        row["relative_share"] = _implied_share(
            specimen, force * nominal["model_force"] / nominal["fe_force"]
        )
        row["share_of_published"] = _implied_share(specimen, row["published_fe_force"])
        error = _implied_share(specimen, force * (1 + row["fe_force_error"])) - row["share"]
        basis = "2D; gives the FE force at the stage that introduced J"
        factors.append(
            Factor(f"J, {row['fillet']}", row["published_share"], row["share"], error, basis=basis)
        )
    table = Table("fe", "2D FE and the spring model with J, under 100 N mm", _COLUMNS, rows)
    fields = runner.map(partial(chip_field, specimen, 2, 2) for specimen in specimens[::2])
    labels = {"fe_force": "Our FE", "published_fe_force": "Published FE"}
    labels |= {"model_force": "Closed form", "published_force": "Published closed form"}

    def change(key: str) -> str:
        return f"{bulbous[key] / starved[key] - 1:+.1%}"

    return Findings(
        summary=[
            f"From starved to bulbous our FE force changes by {change('fe_force')}, the "
            f"dissertation's by {change('published_fe_force')} and the closed form's by "
            f"{change('model_force')}. The window stress changes by {change('fe_stress')} and the "
            f"published FE stress by {change('published_fe_stress')}.",
            "J acts on springs that hold only part of the compliance, so a few percent of force "
            "move it a long way. The second table also gives J with the nominal fillet held at its "
            "published value, which takes out the model's common bias.",
        ],
        tables=[
            table,
            Table("factor", "J, the share of the pad's length that carries shear", _SHARES, rows),
        ],
        plots=[
            Plot(
                "Force by fillet",
                "Fillet",
                "Force, N",
                flex.curves(table, "fillet", labels, bars=True),
            )
        ],
        factors=factors,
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
        ],
        inputs=flex.inputs(specimens),
    )


def _implied_share(specimen: Specimen, force: float) -> float:
    def excess(share: float) -> float:
        factors = replace(STAGES["fillet"], starved=share, nominal=share, bulbous=share)
        return spring_model(specimen, factors)["force"] - force

    return float(brentq(excess, 0.01, 100))


STUDY = Study("Fillet shape", f"{flex.SOURCE}, Table 11", 40, run)
