"""Table 12: the thickness of the solder under the chip."""

from chipcal.batch import Runner
from chipcal.report.findings import Column, Findings, Plot, Table
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.published import published_rows

_ADDED = (0.01, 0.02, 0.08, 0.19)
_STANDOFF = Column("standoff", "Standoff, mm", "g")
_COLUMNS = (
    _STANDOFF,
    *flex.FE_COLUMNS,
    flex.PEAK_COLUMN,
    *flex.MODEL_COLUMNS,
    *flex.PUBLISHED_FE_COLUMNS,
    *flex.PUBLISHED_MODEL_COLUMNS,
)


def run(runner: Runner) -> Findings:
    cases = published_rows("dissertation", "standoff") + [{"standoff": value} for value in _ADDED]
    cases.sort(key=lambda row: row["standoff"])
    specimens = flex.variations(
        "joint.standoff", [row["standoff"] for row in cases], {"load.moment": 100.0}
    )
    rows = flex.compare(runner, cases, specimens, 2, "fillet")
    table = Table("fe", "2D FE and the spring model with J, under 100 N mm", _COLUMNS, rows)
    thin, *_, thick = (row for row in rows if "published_force" in row)
    forces = {"fe_force": "Our FE", "published_fe_force": "Published FE"}
    forces |= {"model_force": "Closed form", "published_force": "Published closed form"}
    stresses = {"fe_stress": "Our window stress", "published_fe_stress": "Published FE"}
    stresses |= {"model_stress": "Closed form", "peak": "Our 0.025 mm peak (mesh-dependent)"}

    def change(key: str) -> str:
        return f"{thick[key] / thin[key] - 1:+.0%}"

    return Findings(
        summary=[
            f"From {thin['standoff']:g} to {thick['standoff']:g} mm our FE force changes by "
            f"{change('fe_force')}, the dissertation's by {change('published_fe_force')} and the "
            f"closed form's by {change('model_force')}.",
            f"Over the same range the window stress changes by {change('fe_stress')}, the "
            f"published FE stress by {change('published_fe_stress')} and the closed form's "
            f"stress, which can only follow its force, by {change('model_stress')}. A taller "
            "joint carries less force but on a longer arm, which bends the chip.",
        ],
        tables=[table],
        plots=[
            Plot(
                "Force in the chip",
                _STANDOFF.label,
                "Force, N",
                flex.curves(table, "standoff", forces),
            ),
            Plot(
                "Stress", _STANDOFF.label, "Stress, MPa", flex.curves(table, "standoff", stresses)
            ),
        ],
        assumptions=[flex.REFERENCE, flex.STRIP, flex.WINDOW, flex.PEAK],
        inputs=flex.inputs(specimens),
    )


STUDY = Study("Standoff", f"{flex.SOURCE}, Table 12", 50, run)
