"""The width of the board, which the dissertation does not study."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from chipcal.batch import Runner
from chipcal.calibration.costs import flex_cost, usual_parts
from chipcal.calibration.wording import wording
from chipcal.fem.chip import solve_level
from chipcal.report.findings import Column, Findings, Headline, Series
from chipcal.report.verdicts import Factor, changes
from chipcal.specimen import Specimen
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex, unstated
from chipcal.studies.published import published_rows
from chipcal.studies.tasks import map_groups

_WIDTHS = (1.27, 2.0, 3.0, 5.0, 8.0, 16.0, 40.0)
_WIDTH = Column("width", "Board width, mm", "g")
_GAIN = Column("gain", "FE force over the strip's", ".2f")


def run(runner: Runner) -> Findings:
    cases = [{"width": width} for width in _WIDTHS]
    specimens = flex.variations(cases, {"load.strain": 0.002}, width="board.width")
    rows = flex.compare(runner, cases, specimens, 3, "dissertation")
    strip, wide = rows[0], rows[-1]
    for row in rows:
        row["gain"] = row["fe_force"] / strip["fe_force"]
    table = flex.compared("3D FE at a surface strain of 0.002", rows, _WIDTH, last=[_GAIN])
    [printed] = [row for row in published_rows("dissertation", "length") if row["size"] == "0805"]
    enough = next(row for row in rows if row["fe_force"] > 0.9 * wide["fe_force"])
    gain = _gain(runner, specimens, strip, wide)
    stresses = {"fe_stress": "Our window stress", "model_stress": "Closed form"}
    level = [printed["published_fe_stress"]] * len(rows)
    any_width = Series("Published FE, width not stated", _WIDTHS, level, "line")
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
            table.plot("Force in the chip", _WIDTH, "Force, N", flex.FORCES, log="x"),
            table.plot("Stress", _WIDTH, "Stress, MPa", stresses, any_width, log="x"),
        ],
        factors=[gain],
        headline=Headline(
            f"A real board pulls {gain.value:.1f} times as hard as the formula's.",
            "The formula takes the board for a strip as wide as the chip. On a "
            f"{wide['width']:g} mm board the laminate beside the chip keeps bending, and drags the "
            "pads with it. Allowing for that changes the strain that other parts and boards can "
            f"take by {changes(gain.cost['allowable_strain'])}.",
        ),
        assumptions=[
            flex.REFERENCE,
            flex.SOLID,
            "The board's long edges are free.",
            flex.WINDOW,
            unstated.ASSUMPTION,
        ],
        inputs=flex.inputs(specimens),
    )


def _gain(runner: Runner, specimens: Sequence[Specimen], strip: Any, wide: Any) -> Factor:
    moved = unstated.shifts(runner, [specimens[0], specimens[-1]], 3)
    pairs = [(p, replace(p, board=replace(p.board, width=p.chip.width))) for p in usual_parts()]
    solved = map_groups(runner, ([partial(solve_level, s, 3, 0) for s in pair] for pair in pairs))
    return Factor(
        "Force on a 40 mm board over a strip's",
        1.0,
        wide["gain"],
        wide["gain"] * (wide["fe_force_error"] + strip["fe_force_error"]),
        basis="3D FE of an 0805 on a 40 mm board; the change in stress is each part's own, by FE",
        **wording("strip"),
        span=unstated.span(wide["gain"] * b["force"] / a["force"] for a, b in moved),
        unstated=unstated.IN_3D,
        cost=flex_cost([board["max_stress"] / strip["max_stress"] for board, strip in solved]),
    )


STUDY = Study("Board width", "Not in the dissertation", 90, run)
