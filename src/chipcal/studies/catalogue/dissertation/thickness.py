"""Tables 7 and 9 and Figure 2-6: chip thickness, and the stress concentration factor."""

import numpy as np

from chipcal.batch import Runner
from chipcal.calibration.least_squares import Fit, fit_line
from chipcal.report.findings import Column, Factor, Findings, Plot, Series, Table
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.published import published_rows

_LOAD = {"load.moment": 100.0}
_THICKNESS = Column("thickness", "Chip thickness, mm", "g")
_FE = (
    _THICKNESS,
    *flex.FE_COLUMNS,
    flex.PEAK_COLUMN,
    *flex.MODEL_COLUMNS,
    *flex.PUBLISHED_FE_COLUMNS,
)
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
    specimens = flex.variations("chip.thickness", heights, _LOAD)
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
    table = Table("fe", "2D FE and the spring model with Sf, under 100 N mm", _FE, rows)
    factors = Table("factor", "Stress concentration Sf: stress over force / area", _FACTORS, ratios)
    errors = [
        r["window"] * (f["fe_force_error"] + f["fe_stress_error"])
        for r, f in zip(ratios, rows, strict=True)
    ]
    window = fit_line(heights, factors.values("window"), errors)
    peak_fit, finer_fit = (fit_line(heights, factors.values(key)) for key in ("peak", "finer_peak"))
    shift = np.abs(np.subtract(finer_fit.values, peak_fit.values)).tolist()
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
        tables=[
            table,
            factors,
            Table("stages", "Earlier stages of the closed form", _STAGES, rows),
        ],
        plots=[
            Plot(
                "Stress concentration",
                _THICKNESS.label,
                "Sf",
                flex.curves(factors, "thickness", labels),
            ),
            Plot(
                "Force in the chip",
                _THICKNESS.label,
                "Force, N",
                flex.curves(table, "thickness", forces),
            ),
            _frame_plot(table),
        ],
        factors=[
            *_line_factors(window, "window stress", "2D, five thicknesses"),
            *_line_factors(
                Fit(peak_fit.values, peak_fit.intervals, shift),
                "0.025 mm peak",
                "2D; the mesh's part is the change on halving the elements",
            ),
        ],
        assumptions=[
            flex.REFERENCE,
            flex.STRIP,
            flex.WINDOW,
            flex.PEAK,
            "The frame's three beams are tied by rigid offsets, which the dissertation leaves "
            "open. Figure 2-6 prints no numbers to compare with.",
        ],
        inputs=flex.inputs(specimens),
    )


def _line(found: Fit) -> str:
    slope, intercept = found.values
    return f"{slope:.2f} T {'-' if intercept < 0 else '+'} {abs(intercept):.2f}"


def _line_factors(found: Fit, measure: str, basis: str) -> list[Factor]:
    return [
        Factor(
            f"Sf {name}, {measure}",
            flex.PUBLISHED[f"concentration_{name}"],
            value,
            error,
            scatter,
            basis,
        )
        for name, value, error, scatter in zip(
            ("slope", "intercept"), found.values, found.mesh_errors, found.intervals, strict=True
        )
    ]


def _frame_plot(table: Table) -> Plot:
    heights = np.linspace(0.5, 1.5, 51).tolist()
    specimens = flex.variations("chip.thickness", heights, _LOAD)
    stresses = [flex.closed_form("frame", specimen)["model_stress"] for specimen in specimens]
    series = [
        *flex.curves(table, "thickness", {"fe_stress": "FE window stress"}),
        Series("Three-beam frame", heights, stresses, "dashed"),
    ]
    return Plot("The rejected frame (Figure 2-6)", _THICKNESS.label, "Stress, MPa", series)


STUDY = Study("Chip thickness", f"{flex.SOURCE}, Tables 7 and 9 and Figure 2-6", 20, run)
