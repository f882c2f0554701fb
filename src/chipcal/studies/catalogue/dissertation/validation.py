"""Table 16: the nine cases on which the dissertation validates its model."""

from functools import partial

from chipcal.batch import Runner
from chipcal.fem.chip import chip_field
from chipcal.report.findings import Column, Findings, Picture
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.published import published_rows

_COLUMNS = (
    Column("size", "Size"),
    Column("fillet", "Fillet"),
    Column("board_thickness", "Board thickness, mm", "g"),
    Column("board_width", "Board width, mm", "g"),
)
_KEYS = {"size": "chip.size", "fillet": "joint.fillet", "board_thickness": "board.thickness"}
_CASE = Column("case", "Case")


def run(runner: Runner) -> Findings:
    printed = published_rows("dissertation", "validation")
    specimens = flex.variations(printed, {"load.strain": 0.002, "chip.thickness": 1.0}, **_KEYS)
    rows = flex.compare(runner, printed, specimens, 3, "dissertation")
    for row, specimen in zip(rows, specimens, strict=True):
        row["board_width"] = specimen.board.width
        row["case"] = f"{row['size']} {row['fillet']}, {row['board_thickness']:g} mm"
    table = flex.compared("3D FE at a surface strain of 0.002", rows, *_COLUMNS)
    least = min(range(len(rows)), key=lambda i: rows[i]["fe_stress"] / rows[i]["fe_max_stress"])
    [field] = runner.map([partial(chip_field, specimens[least], 3)])
    return Findings(
        summary=[
            f"Our closed form gives {flex.ratio_range(table, 'model_stress', 'published_stress')} "
            f"the printed one. Against our FE on a 40 mm board its force is "
            f"{flex.ratio_range(table, 'model_force', 'fe_force')} the FE force, and its stress "
            f"{flex.ratio_range(table, 'model_stress', 'fe_max_stress')} the max stress.",
            f"For the {rows[least]['case']} case the window stress is "
            f"{rows[least]['fe_stress']:.1f} MPa and the max stress "
            f"{rows[least]['fe_max_stress']:.1f} MPa: a stiff chip holds a thin board flat, and "
            "the tension moves away from the termination's edge.",
        ],
        tables=[table],
        plots=[
            table.plot("Stress", _CASE, "Stress, MPa", flex.MAX_STRESSES, style="bars"),
            table.plot("Force", _CASE, "Force, N", flex.FORCES, style="bars"),
        ],
        pictures=[
            Picture("thin-board", f"The {rows[least]['case']} case.", field, "max_principal")
        ],
        assumptions=[
            "Table 16 does not give the chips' thickness. We keep 1.0 mm, as in Table 14, whose "
            "1206 result it repeats. Each pad is two bands long.",
            *flex.IN_3D,
        ],
        inputs=flex.inputs(specimens),
    )


STUDY = Study("The validation cases", f"{flex.SOURCE}, Table 16", 80, run)
