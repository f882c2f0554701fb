"""Table 13: board thickness, the 1.4 sqrt(t) factor and the applet's (1.575 / t)^1.2."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from chipcal.analytic import applet
from chipcal.analytic.dissertation import Factors, spring_model
from chipcal.batch import Runner
from chipcal.calibration.least_squares import fit, fit_line
from chipcal.report.findings import Column, Factor, Findings, Plot, Table
from chipcal.specimen import Specimen
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex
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
    heights = [row["thickness"] for row in printed]
    specimens = flex.variations("board.thickness", heights, {"load.strain": 0.01})
    solid = flex.compare(runner, printed, specimens, 3, "dissertation")
    plane = flex.solve_all(runner, specimens, 2)
    for row, flat, specimen in zip(solid, plane, specimens, strict=True):
        row |= flex.closed_form("fillet", specimen, "unadjusted") | flex.closed_form(
            "applet", specimen, "applet"
        )
        row |= {"model": "3D, 40 mm board", "published_fe_stress": row["published_3d_stress"]}
        flat |= {
            "model": "2D strip",
            "thickness": row["thickness"],
            "published_fe_stress": row["published_2d_stress"],
        }
    wide = Table("closed-form", "The closed forms on the same cases", _CLOSED, solid)
    strip = Table("strip", "", _FE, plane)
    factors = [*_foundation_factors(specimens, solid), _stress_exponent(specimens, solid)]
    stresses = {"fe_stress": "Our 3D window stress", "published_3d_stress": "Published 3D FE"}
    stresses |= {"model_stress": "Closed form", "applet_stress": "Applet"}

    def growth(rows: Sequence[Any], key: str) -> str:
        return f"{rows[-1][key] / rows[0][key]:.2f}"

    return Findings(
        summary=[
            "From the thinnest board to the thickest, at one strain, our window stress is "
            f"multiplied by {growth(plane, 'fe_stress')} in 2D and by "
            f"{growth(solid, 'fe_stress')} in 3D. The published factors are "
            f"{growth(plane, 'published_fe_stress')} and {growth(solid, 'published_fe_stress')}. "
            f"The closed form has {growth(solid, 'model_stress')} and the applet "
            f"{growth(solid, 'applet_stress')}.",
            f"The closed form's force is {flex.ratio_range(wide, 'model_force', 'fe_force')} "
            "that of 3D FE. Its board is a strip, and no foundation spring, however stiff, can "
            "make up for the bending stiffness of a wide board. So 1.4 sqrt(t) is refitted as the "
            "dissertation chose it, on stress with the published Sf.",
        ],
        tables=[Table("fe", "FE at a surface strain of 0.01", _FE, plane + solid), wide],
        plots=[
            Plot(
                "Stress at a surface strain of 0.01",
                _THICKNESS.label,
                "Stress, MPa",
                flex.curves(wide, "thickness", stresses)
                + flex.curves(
                    strip,
                    "thickness",
                    {"fe_stress": "Our 2D window stress", "published_fe_stress": "Published 2D FE"},
                ),
            ),
            Plot(
                "Force at a surface strain of 0.01",
                _THICKNESS.label,
                "Force, N",
                flex.curves(
                    wide, "thickness", {"fe_force": "Our 3D FE", "model_force": "Closed form"}
                )
                + flex.curves(strip, "thickness", {"fe_force": "Our 2D FE"}),
            ),
        ],
        factors=factors,
        assumptions=[
            flex.REFERENCE,
            flex.STRIP,
            flex.SOLID,
            flex.WINDOW,
            "The applet's exponent is minus the slope, on logarithmic axes, of the 3D window "
            "stress over the applet's stress without that factor.",
        ],
        inputs=flex.inputs(specimens),
    )


def _foundation_factors(specimens: Sequence[Specimen], rows: Sequence[Any]) -> list[Factor]:
    def residuals(constants: Any) -> Any:
        factors = Factors(foundation_scale=constants[0], foundation_exponent=constants[1])
        stresses = [spring_model(specimen, factors)["stress"] for specimen in specimens]
        return np.log(np.divide(stresses, [row["fe_stress"] for row in rows]))

    found = fit(
        residuals, [1.0, 0.0], [row["fe_stress_error"] for row in rows], ([0.01, -5], [100, 5])
    )
    names = {
        "foundation_scale": "1.4 in 1.4 sqrt(t)",
        "foundation_exponent": "Exponent in 1.4 sqrt(t)",
    }
    basis = "3D window stress, 40 mm board"
    return [
        Factor(
            name,
            flex.PUBLISHED[key],
            found.values[i],
            found.mesh_errors[i],
            found.intervals[i],
            basis,
        )
        for i, (key, name) in enumerate(names.items())
    ]


def _stress_exponent(specimens: Sequence[Specimen], rows: Sequence[Any]) -> Factor:
    without = replace(applet.FACTORS, stress_exponent=0.0)
    ratios = [
        row["fe_stress"] / spring_model(applet.applet_specimen(specimen), without)["stress"]
        for specimen, row in zip(specimens, rows, strict=True)
    ]
    thinness = [-np.log(row["thickness"]) for row in rows]
    found = fit_line(thinness, np.log(ratios), [row["fe_stress_error"] for row in rows])
    return Factor(
        "Exponent in (1.575 / t)^1.2",
        flex.PUBLISHED["stress_exponent"],
        found.values[0],
        found.mesh_errors[0],
        found.intervals[0],
        "3D window stress, 40 mm board",
    )


STUDY = Study("Board thickness", f"{flex.SOURCE}, Table 13", 60, run)
