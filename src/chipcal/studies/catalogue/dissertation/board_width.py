"""The width of the board, which the dissertation does not study."""

from chipcal.batch import Runner
from chipcal.report.findings import Column, Factor, Findings, Plot, Series, Table
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.published import published_rows

_WIDTHS = (1.27, 2.0, 3.0, 5.0, 8.0, 16.0, 40.0)
_WIDTH = Column("width", "Board width, mm", "g")
_COLUMNS = (
    _WIDTH,
    *flex.FE_COLUMNS,
    *flex.MODEL_COLUMNS,
    Column("gain", "FE force over the strip's", ".2f"),
)


def run(runner: Runner) -> Findings:
    specimens = flex.variations("board.width", _WIDTHS, {"load.strain": 0.002})
    rows = flex.compare(
        runner, [{"width": width} for width in _WIDTHS], specimens, 3, "dissertation"
    )
    strip, wide = rows[0], rows[-1]
    for row in rows:
        row["gain"] = row["fe_force"] / strip["fe_force"]
    table = Table("fe", "3D FE at a surface strain of 0.002", _COLUMNS, rows)
    [printed] = [row for row in published_rows("dissertation", "length") if row["size"] == "0805"]
    enough = next(row for row in rows if row["fe_force"] > 0.9 * wide["fe_force"])
    unstated = Series(
        "Published FE, width not stated",
        _WIDTHS,
        [printed["published_fe_stress"]] * len(rows),
        "line",
    )
    return Findings(
        summary=[
            f"On a {wide['width']:g} mm board the chip carries {wide['gain']:.2f} times the force "
            "that it does on a strip of its own width, because the board beside the chip keeps "
            f"bending and drags the pads with it. A board {enough['width']:g} mm wide gives "
            f"{enough['fe_force'] / wide['fe_force']:.0%} of that force.",
            f"The closed form does not see the width. Its force is "
            f"{flex.ratio_range(table, 'model_force', 'fe_force')} the FE force.",
        ],
        tables=[table],
        plots=[
            Plot(
                "Force in the chip",
                _WIDTH.label,
                "Force, N",
                flex.curves(table, "width", {"fe_force": "Our FE", "model_force": "Closed form"}),
                log_x=True,
            ),
            Plot(
                "Stress",
                _WIDTH.label,
                "Stress, MPa",
                [
                    *flex.curves(
                        table,
                        "width",
                        {"fe_stress": "Our window stress", "model_stress": "Closed form"},
                    ),
                    unstated,
                ],
                log_x=True,
            ),
        ],
        factors=[
            Factor(
                "Force on a 40 mm board over a strip's",
                1.0,
                wide["gain"],
                wide["gain"] * (wide["fe_force_error"] + strip["fe_force_error"]),
                basis="3D; the closed form treats the board as a strip",
            )
        ],
        assumptions=[
            flex.REFERENCE,
            flex.SOLID,
            "The board's long edges are free.",
            flex.WINDOW,
        ],
        inputs=flex.inputs(specimens),
    )


STUDY = Study("Board width", "Not in the dissertation", 90, run)
