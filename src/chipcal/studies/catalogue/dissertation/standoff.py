"""Table 12: the thickness of the solder under the chip."""

from chipcal.batch import Runner
from chipcal.report.findings import Column, Findings
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.published import published_rows

_ADDED = (0.01, 0.02, 0.08, 0.19)
_STANDOFF = Column("standoff", "Standoff, mm", "g")


def run(runner: Runner) -> Findings:
    cases = published_rows("dissertation", "standoff") + [{"standoff": value} for value in _ADDED]
    cases.sort(key=lambda row: row["standoff"])
    specimens = flex.variations(cases, {"load.moment": 100.0}, standoff="joint.standoff")
    rows = flex.compare(runner, cases, specimens, 2, "fillet")
    table = flex.compared("2D FE and the spring model with J, under 100 N mm", rows, _STANDOFF)
    thin, *_, thick = (row for row in rows if "published_force" in row)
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
            table.plot("Force in the chip", _STANDOFF, "Force, N", flex.ALL_FORCES),
            table.plot("Stress", _STANDOFF, "Stress, MPa", stresses),
        ],
        assumptions=flex.IN_2D,
        inputs=flex.inputs(specimens),
    )


STUDY = Study("Standoff", f"{flex.SOURCE}, Table 12", 50, run)
