"""Table 13: board thickness, the 1.4 sqrt(t) factor and the applet's (1.575 / t)^1.2."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from chipcal.batch import Runner
from chipcal.report.findings import Column, Findings, Plot, Table
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.catalogue.dissertation.board_verdicts import board_verdicts
from chipcal.studies.published import published_rows

_THICKNESS = Column("thickness", "Board thickness, mm", "g")
_FE = (
    Column("model", "FE model"),
    _THICKNESS,
    *flex.FE_COLUMNS,
    Column("published_fe_stress", "Published FE, MPa", "g"),
)
_CLOSED = (
    _THICKNESS,
    Column("unadjusted_stress", "Without 1.4 sqrt(t), MPa", ".1f"),
    Column("published_unadjusted_stress", "Published, MPa", "g"),
    Column("model_force", "With it, N", ".1f"),
    Column("model_stress", "With it, MPa", ".1f"),
    Column("published_stress", "Published, MPa", "g"),
    Column("applet_stress", "Applet, MPa", ".1f"),
)


def run(runner: Runner) -> Findings:
    printed = published_rows("dissertation", "board_thickness")
    specimens = flex.variations(printed, {"load.strain": 0.01}, thickness="board.thickness")
    solid = flex.compare(runner, printed, specimens, 3, "dissertation")
    plane = flex.solve_all(runner, specimens, 2)
    for row, flat, specimen in zip(solid, plane, specimens, strict=True):
        row |= flex.closed_form("fillet", specimen, "unadjusted")
        row |= flex.closed_form("applet", specimen, "applet")
        row |= {"model": "3D, 40 mm board", "published_fe_stress": row["published_3d_stress"]}
        flat |= {"model": "2D strip", "thickness": row["thickness"]}
        flat["published_fe_stress"] = row["published_2d_stress"]
    wide = Table("closed-form", "The closed forms on the same cases", _CLOSED, solid)
    table = Table("fe", "FE at a surface strain of 0.01", _FE, plane + solid)
    grid = board_verdicts(runner)

    def growth(rows: Sequence[Any], key: str) -> str:
        return f"{rows[-1][key] / rows[0][key]:.2f}"

    return replace(
        grid,
        summary=[
            *grid.summary,
            "From Table 13's thinnest board to its thickest, at one strain, our window stress is "
            f"multiplied by {growth(plane, 'fe_stress')} in 2D and by "
            f"{growth(solid, 'fe_stress')} in 3D. The published factors are "
            f"{growth(plane, 'published_fe_stress')} and {growth(solid, 'published_fe_stress')}. "
            f"The closed form has {growth(solid, 'model_stress')} and the applet "
            f"{growth(solid, 'applet_stress')}.",
            f"The closed form's force is {flex.ratio_range(wide, 'model_force', 'fe_force')} "
            "that of 3D FE.",
        ],
        tables=[table, wide, *grid.tables],
        plots=[*grid.plots, *_plots(wide, table.where("model", "2D strip"))],
        assumptions=[
            *flex.IN_BOTH,
            *grid.assumptions,
            "The applet's exponent is fitted to the max stress, with a free scale for each chip.",
        ],
        inputs=flex.inputs(specimens),
    )


def _plots(wide: Table, strip: Table) -> list[Plot]:
    stresses = {"fe_stress": "Our 3D window stress", "published_3d_stress": "Published 3D FE"}
    stresses |= {"model_stress": "Closed form", "applet_stress": "Applet"}
    forces = {"fe_force": "Our 3D FE", "model_force": "Closed form"}
    in_2d = {"fe_force": "Our 2D FE", "fe_stress": "Our 2D window stress"}
    force, *others = strip.curves("thickness", in_2d | {"published_fe_stress": "Published 2D FE"})
    load = "at a surface strain of 0.01"
    return [
        wide.plot(f"Stress {load}", _THICKNESS, "Stress, MPa", stresses, *others),
        wide.plot(f"Force {load}", _THICKNESS, "Force, N", forces, force),
    ]


STUDY = Study("Board thickness", f"{flex.SOURCE}, Table 13", 60, run)
