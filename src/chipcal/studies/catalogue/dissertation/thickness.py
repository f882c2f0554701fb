"""Tables 7 and 9 and Figure 2-6: chip thickness, and the stress concentration factor."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from chipcal.batch import Runner
from chipcal.calibration.costs import factor_cost
from chipcal.calibration.least_squares import Fit, fit_line
from chipcal.calibration.wording import wording
from chipcal.fem.chip import corner_peak
from chipcal.report.findings import Column, Findings, Headline, Plot, Series, Table
from chipcal.report.verdicts import MISFIT, Factor
from chipcal.specimen import Specimen, build_specimen
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex, unstated
from chipcal.studies.published import published_rows

_LOAD = {"load.moment": 100.0}
_BASIS = "2D FE of five thicknesses"
_PEAK_BASIS = f"{_BASIS}; the mesh's error is the change on halving the elements"
_THICKNESS = Column("thickness", "Chip thickness, mm", "g")
_STAGES = (
    _THICKNESS,
    *(
        Column(f"{source}{stage}_{measure}", f"{owner} {label}, {unit}", ".1f")
        for stage, label in (("rigid", "rigid board"), ("foundation", "with foundation"))
        for measure, unit in (("force", "N"), ("stress", "MPa"))
        for source, owner in (("", "Our"), ("published_", "Published"))
    ),
    Column("frame_stress", "Our frame, MPa", ".1f"),
)
_FACTORS = (
    _THICKNESS,
    Column("window", "Sf of window stress", ".3f"),
    Column("peak", "Sf of peak, 0.025 mm", ".2f"),
    Column("finer_peak", "Sf of peak, 0.0125 mm", ".2f"),
    Column("published", "Sf of published FE", ".2f"),
    Column("formula", "3.18 T + 1.2", ".2f"),
)


def run(runner: Runner) -> Findings:
    printed = published_rows("dissertation", "thickness")
    heights = [row["thickness"] for row in printed]
    specimens = flex.variations(printed, _LOAD, thickness="chip.thickness")
    rows = flex.compare(runner, printed, specimens, 2, "concentration")
    coarse, fine = (flex.peaks(runner, specimens, flex.DISSERTATION_MESH / n) for n in (1, 2))
    ratios = []
    for row, specimen, peak, finer in zip(rows, specimens, coarse, fine, strict=True):
        for prefix, model in (("rigid", "rigid-board"), ("foundation",) * 2, ("frame",) * 2):
            row |= flex.closed_form(model, specimen, prefix)
        area = specimen.chip.width * specimen.chip.thickness
        ratios.append(
            {
                "thickness": row["thickness"],
                "window": row["fe_stress"] * area / row["fe_force"],
                "peak": peak["peak"] * area / peak["force"],
                "finer_peak": finer["peak"] * area / finer["force"],
                "published": row["published_fe_stress"] * area / row["published_fe_force"],
                "formula": row["model_stress"] * area / row["model_force"],
            }
        )
    table = flex.compared("2D FE and the spring model with Sf, under 100 N mm", rows, _THICKNESS)
    factors = Table("factor", "Stress concentration Sf: stress over force / area", _FACTORS, ratios)
    stages = Table("stages", "Earlier stages of the closed form", _STAGES, rows)
    relative = np.add(table.values("fe_force_error"), table.values("fe_stress_error"))
    window = fit_line(heights, factors.values("window"), relative * factors.values("window"))
    peak_fit, finer_fit = (fit_line(heights, factors.values(key)) for key in ("peak", "finer_peak"))
    shift = np.abs(np.subtract(finer_fit.values, peak_fit.values)).tolist()
    peak_fit = replace(peak_fit, mesh_errors=shift)
    other_windows, other_peaks = _other_lines(runner, specimens, factors.values("window"))
    labels = {"window": "Window stress", "peak": "Peak, 0.025 mm", "finer_peak": "Peak, 0.0125 mm"}
    labels |= {"published": "Published FE", "formula": "3.18 T + 1.2"}
    forces = {"fe_force": "Our FE", "published_fe_force": "Published FE"}
    forces |= {"rigid_force": "Springs, rigid board", "foundation_force": "Springs, foundation"}
    return Findings(
        summary=[
            f"Our force is {flex.ratio_range(table, 'fe_force', 'published_fe_force')} the "
            f"dissertation's FE force. Its FE stress is "
            f"{flex.ratio_range(table, 'published_fe_stress', 'fe_stress')} our converged window "
            f"stress and {flex.ratio_range(table, 'published_fe_stress', 'peak')} our peak on a "
            "mesh like its own.",
            f"On the window stress, Sf = {_line(window)}. On the peak it is {_line(peak_fit)}, and "
            f"halving the elements makes that {_line(finer_fit)}.",
        ],
        tables=[table, factors, stages],
        plots=[
            factors.plot("Stress concentration", _THICKNESS, "Sf", labels),
            table.plot("Force in the chip", _THICKNESS, "Force, N", forces),
            _frame_plot(table),
        ],
        factors=[
            *_line_factors(window, other_windows, "window stress", _BASIS),
            *_line_factors(peak_fit, other_peaks, "0.025 mm peak", _PEAK_BASIS),
        ],
        headline=_headline(table, factors),
        assumptions=[
            *flex.IN_2D,
            unstated.ASSUMPTION,
            "The peak is solved only for the two combinations that move the window's slope most.",
            "The frame's three beams are tied by rigid offsets, which the dissertation leaves "
            "open. Figure 2-6 prints no numbers to compare with.",
        ],
        inputs=flex.inputs(specimens),
    )


def _line(found: Fit) -> str:
    slope, intercept = found.values
    return f"{slope:.2f} T {'-' if intercept < 0 else '+'} {abs(intercept):.2f}"


def _other_lines(
    runner: Runner, specimens: Sequence[Specimen], window: Sequence[float]
) -> tuple[list[Fit], list[Fit]]:
    """Sf as other readings of the dissertation give it, on the window and on the peak."""
    heights = [specimen.chip.thickness for specimen in specimens]
    tried = unstated.readings(2)
    windows = [
        fit_line(heights, np.multiply(window, [each["stress"] / each["force"] for each in row]))
        for row in unstated.shifts(runner, specimens, 2)
    ]
    slopes = [found.values[0] for found in windows]
    peaks = []
    for reading in (tried[np.argmin(slopes)], tried[np.argmax(slopes)]):
        solve = partial(corner_peak, size=flex.DISSERTATION_MESH, plane_strain=reading.plane_strain)
        solved = runner.map(
            partial(solve, reading.specimen(each), bare=reading.bare(each)) for each in specimens
        )
        per_force = [each["peak"] * specimens[0].chip.width / each["force"] for each in solved]
        peaks.append(fit_line(heights, np.multiply(per_force, heights)))
    return windows, peaks


def _line_factors(found: Fit, others: Sequence[Fit], measure: str, basis: str) -> list[Factor]:
    return [
        Factor(
            f"Sf {name}, {measure}",
            flex.PUBLISHED[f"concentration_{name}"],
            *found.constant(index),
            basis,
            **wording(f"concentration_{name}", f"on the {measure}"),
            span=unstated.span(each.values[index] for each in (found, *others)),
            unstated=unstated.IN_2D,
            cost=factor_cost(f"concentration_{name}", found.values[index]),
        )
        for index, name in enumerate(("slope", "intercept"))
    ]


def _headline(table: Table, factors: Table) -> Headline:
    apart = max(abs(ratio - 1) for ratio in table.ratios("fe_force", "published_fe_force"))
    growth = np.mean(factors.ratios("finer_peak", "peak")) - 1
    return Headline(
        f"The published FE forces {'hold' if apart < MISFIT else 'do not hold'}, but the published "
        "stresses are not a property of the chip.",
        f"Our forces are within {100 * apart:.0f} % of the dissertation's. Its stresses are "
        f"{flex.ratio_range(table, 'published_fe_stress', 'fe_stress', 1)} ours, and seem to be "
        f"read at a sharp corner, where halving the mesh adds {100 * growth:.0f} %. Use a strength "
        "only with the stress that it was fitted to.",
    )


def _frame_plot(table: Table) -> Plot:
    heights = np.linspace(0.5, 1.5, 51).tolist()
    specimens = [build_specimen(_LOAD | {"chip.thickness": height}) for height in heights]
    stresses = [flex.closed_form("frame", specimen)["model_stress"] for specimen in specimens]
    frame = Series("Three-beam frame", heights, stresses, "dashed")
    fe = {"fe_stress": "FE window stress"}
    return table.plot("The rejected frame (Figure 2-6)", _THICKNESS, "Stress, MPa", fe, frame)


STUDY = Study("Chip thickness", f"{flex.SOURCE}, Tables 7 and 9 and Figure 2-6", 20, run)
