"""Table 14: the length of the chip."""

from chipcal.batch import Runner
from chipcal.report.findings import Column, Findings
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.published import published_rows

_COLUMNS = (
    Column("size", "Size"),
    Column("length", "Length, mm", "g"),
    Column("board_width", "Board width, mm", "g"),
)
_AXIS = Column("length", "Chip length, mm")


def run(runner: Runner) -> Findings:
    printed = published_rows("dissertation", "length")
    shared = {"load.strain": 0.002, "chip.thickness": 1.0}
    specimens = flex.variations(printed, shared, size="chip.size")
    rows = flex.compare(runner, printed, specimens, 3, "dissertation")
    for row, specimen in zip(rows, specimens, strict=True):
        row |= {"length": specimen.chip.length, "board_width": specimen.board.width}
    table = flex.compared("3D FE at a surface strain of 0.002", rows, *_COLUMNS)
    stresses = flex.MAX_STRESSES | {"fe_stress": "Our window stress"}
    return Findings(
        summary=[
            f"The closed form's force is {flex.ratio_range(table, 'model_force', 'fe_force')} "
            "that of FE on a 40 mm board, and its stress "
            f"{flex.ratio_range(table, 'model_stress', 'fe_max_stress')} the max stress. Its Sf "
            "was fitted to a corner peak, which is higher than any window's mean, and that hides "
            "part of the missing force."
        ],
        tables=[table],
        plots=[
            table.plot("Stress by chip length", _AXIS, "Stress, MPa", stresses),
            table.plot("Force by chip length", _AXIS, "Force, N", flex.FORCES),
        ],
        assumptions=[
            "Every chip is 1.0 mm thick, since the dissertation holds thickness constant. Width "
            "and band come from the size catalogue, and each pad is two bands long.",
            *flex.IN_3D,
        ],
        inputs=flex.inputs(specimens),
    )


STUDY = Study("Chip length", f"{flex.SOURCE}, Table 14", 70, run)
