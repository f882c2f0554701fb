"""The joint's force and shear stress under a change of temperature: equation 4 beside 3D FE."""

from functools import partial
from typing import Any

from chipcal.analytic.blattau_hillman import joint_load
from chipcal.batch import Runner
from chipcal.fem.chip import solve_as_model
from chipcal.fem.results import ChipSolution
from chipcal.report.findings import Column, Findings, Plot, Table
from chipcal.report.verdicts import from_to
from chipcal.specimen import Specimen
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.blattau_hillman.assumptions import measure_assumptions
from chipcal.studies.catalogue.blattau_hillman.resistors import RESISTORS, resistor
from chipcal.studies.catalogue.blattau_hillman.thermal_verdicts import (
    solder_areas,
    thermal_verdicts,
)

# The paper has no parts this small. These keep the 1206's proportions.
_SMALLER = {
    "0402": {"chip.thickness": 0.4, "chip.band": 0.375, "pad.length": 0.5},
    "0805": {"chip.thickness": 0.8, "chip.band": 0.75, "pad.length": 1.0},
}
# Only the paper's own two parts give a factor. The others show a trend.
_TREND_TOLERANCE = 0.05
# Each is varied on the 2512.
_VARIED = {
    "joint.standoff": ("Standoff, mm", (0.025, 0.05, 0.1016, 0.2)),
    "board.thickness": ("Board thickness, mm", (0.8, 1.6, 3.2)),
    "board.width": ("Board width, mm", (3.05, 6.1, 20.0, 40.0)),
}


def run(runner: Runner) -> Findings:
    """Solve each design, then take the paper's two resistors apart term by term."""
    designs = _designs(runner)
    terms, measured = measure_assumptions(runner)
    papers = [designs.where("varied", "chip.length").by("size")[size] for size in RESISTORS]
    factors, headline = thermal_verdicts(measured | {"solder_area": solder_areas(runner, papers)})
    area, width, foundation, bending = factors.values()
    forces, stresses = designs.values("force_ratio"), designs.values("stress_ratio")
    stretching = [row for row in terms.rows if row["term"].startswith("Stretching")]
    summary = [
        f"Over these designs, equation 4 gives {from_to(forces)} times the FE force, and "
        f"{from_to(stresses)} times the FE mean shear stress in the solder under the part.",
        f"The paper ignores bending, which takes the force to {bending.value:.2f} of that on a "
        f"board held flat. Its term for the board's stretching is "
        f"{min(row['paper'] for row in stretching):.0f} nm/N or more, where a wide, flat board "
        f"differs from a deep block by at most {max(abs(row['fe']) for row in stretching):.1f}. "
        f"The two errors offset each other: with bending included, the board acts "
        f"{width.value:.2f} pad widths wide, give or take {width.scatter:.2f}.",
        f"The foundation factor is {foundation.value:.1f} against {foundation.published:g}, "
        "which is for a rigid pad loaded in its own plane; here the force acts above the pad. "
        f"The fillet carries force too, so force over mean shear stress is {area.value:.2f} pad "
        f"areas against {area.published:g}.",
    ]
    labels = {"chip.length": "Chip length, mm"} | {key: row[0] for key, row in _VARIED.items()}
    return Findings(
        summary,
        [designs, terms],
        [_plot(designs, key, label) for key, label in labels.items()],
        [area, width, foundation, bending],
        assumptions=[
            "Everything is elastic and heated by 180 K, as in the paper.",
            "The paper has no termination or fillet. Here the termination is ceramic, the band is "
            "the paper's joint length, and a straight fillet reaches half the chip's height.",
            "The board is 40 mm wide unless its width is varied.",
            "Whether the form fits is judged on the heated cases that ship with chipcal and that "
            "the calibrated model was not fitted to.",
        ],
        inputs={size: resistor(size).values for size in RESISTORS},
        headline=headline,
    )


def _designs(runner: Runner) -> Table:
    sizes = [resistor("1206", {"chip.size": size, **keys}) for size, keys in _SMALLER.items()]
    sizes += [resistor("1206"), resistor("2512")]
    designs = [("chip.length", case.specimen.chip.length, case.specimen) for case in sizes]
    designs += [
        (key, value, resistor("2512", {key: value}).specimen)
        for key, (_, values) in _VARIED.items()
        for value in values
    ]
    papers = [resistor(size).specimen for size in RESISTORS]
    solved = runner.map(
        partial(solve_as_model, specimen, 0.01 if specimen in papers else _TREND_TOLERANCE)
        for _, _, specimen in designs
    )
    rows = [
        {"varied": key, "value": value, **_compare(specimen, fe)}
        for (key, value, specimen), fe in zip(designs, solved, strict=True)
    ]
    columns = [
        Column("size", "Size"),
        Column("varied", "Varied"),
        Column("value", "mm", "g"),
        Column("fe_force", "FE force, N", ".1f"),
        Column("force_error", "Its error", ".1%"),
        Column("force", "Equation 4, N", ".1f"),
        Column("force_ratio", "Equation 4 / FE", ".2f"),
        Column("fe_shear_stress", "FE shear stress, MPa", ".1f"),
        Column("stress_error", "Its error", ".1%"),
        Column("shear_stress", "Equation 4, MPa", ".1f"),
        Column("stress_ratio", "Equation 4 / FE", ".2f"),
        Column("solder_area", "FE force / stress, in pad areas", ".2f"),
    ]
    return Table("designs", "Force and mean shear stress for 180 K", columns, rows)


def _compare(specimen: Specimen, fe: ChipSolution) -> dict[str, Any]:
    closed = joint_load(specimen)
    return {
        "size": specimen.chip.size,
        **closed,
        "fe_force": fe["force"],
        "force_error": fe["force_error"],
        "force_ratio": closed["force"] / fe["force"],
        "fe_shear_stress": fe["shear_stress"],
        "stress_error": fe["shear_stress_error"],
        "stress_ratio": closed["shear_stress"] / fe["shear_stress"],
        "solder_area": fe["force"] / fe["shear_stress"] / specimen.pad.length / specimen.pad.width,
    }


def _plot(designs: Table, key: str, label: str) -> Plot:
    ratios = {"force_ratio": "Force", "stress_ratio": "Shear stress"}
    series = designs.where("varied", key).curves("value", ratios, "both")
    return Plot(f"Equation 4 over FE, by {key}", label, "Equation 4 / FE", series)


STUDY = Study(
    "Thermal stiffness of the chip's joint",
    "Blattau and Hillman, equation 4 and Tables 2 and 3",
    310,
    run,
)
