"""Section 3.1: which measures converge as the mesh is refined."""

from functools import partial
from typing import Any

import numpy as np

from chipcal.batch import Runner
from chipcal.calibration.least_squares import fit_line
from chipcal.fem.chip import chip_field, corner_peak, solve_level
from chipcal.fem.convergence import grid_convergence
from chipcal.meshes.grading import GROWTH_STEP
from chipcal.report.findings import Column, Findings, Picture, Plot, Series, Table, shown
from chipcal.specimen import build_specimen
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.published import published_rows

_LINEAR_SIZES = (0.1, 0.05, 0.025, 0.0125)
_MESH_COLUMNS = (
    Column("mesh", "Mesh"),
    Column("level", "Level"),
    Column("corner_size", "Element size at the edge, mm", ".2g"),
    Column("dofs", "Unknowns", ","),
    Column("force", "Force, N", ".3f"),
    Column("stress", "Window stress, MPa", ".2f"),
    Column("peak", "Peak (mesh-dependent), MPa", ".0f"),
)
_INDEX_COLUMNS = (
    Column("mesh", "Mesh"),
    Column("measure", "Measure"),
    Column("finest", "Finest mesh", ".5g"),
    Column("order", "Observed order", ".1f"),
    Column("extrapolated", "Extrapolated", ".5g"),
    Column("index", "Grid convergence index", ".3%"),
    Column("closed_form", "Closed form", ".1f"),
    Column("published", "Published FE", "g"),
)


def run(runner: Runner) -> Findings:
    specimen = build_specimen({"load.moment": 100.0})
    solid = runner.map(partial(solve_level, specimen, 3, level) for level in range(3))
    plane = runner.map(partial(corner_peak, specimen, level=level) for level in range(5))
    linear = runner.map(partial(corner_peak, specimen, size) for size in _LINEAR_SIZES)
    flat, deep = runner.map(partial(chip_field, specimen, dim, 4 - dim) for dim in (2, 3))
    families: dict[str, list[Any]] = {"2D quadratic, graded": plane, "3D quadratic, graded": solid}
    rows = [
        {"mesh": name, "level": level, **shown(result, _MESH_COLUMNS)}
        for name, results in families.items()
        for level, result in enumerate(results)
    ]
    rows += [
        {"mesh": "2D linear, uniform", **shown(result, _MESH_COLUMNS), "corner_size": size}
        for size, result in zip(_LINEAR_SIZES, linear, strict=True)
    ]
    meshes = Table("meshes", "The reference case under 100 N mm", _MESH_COLUMNS, rows)
    [printed] = (r for r in published_rows("dissertation", "thickness") if r["thickness"] == 1)
    model = flex.closed_form("dissertation", specimen)
    indices = [
        {"mesh": name, "measure": label, **_index([result[key] for result in results])}
        | {"closed_form": model[f"model_{key}"]}
        | ({"published": printed[f"published_fe_{key}"]} if results is plane else {})
        for name, results in families.items()
        for key, label in (("force", "Force, N"), ("stress", "Window stress, MPa"))
    ]
    sizes, tops = ([result[key] for result in plane] for key in ("corner_size", "peak"))
    growth = fit_line(np.log(sizes), np.log(tops)).values[0]
    dissertation_like = linear[_LINEAR_SIZES.index(flex.DISSERTATION_MESH)]
    caption = "Richardson extrapolation from the three finest meshes"
    return Findings(
        summary=[
            f"In 2D the force settles at {plane[-1]['force']:.2f} N and the window stress at "
            f"{plane[-1]['stress']:.1f} MPa, with grid convergence indices of "
            f"{indices[0]['index']:.3%} and {indices[1]['index']:.3%}. The peak at the "
            f"termination's edge goes from {tops[0]:.0f} to {tops[-1]:.0f} MPa over the same "
            f"meshes, as element size to the power {growth:.2f}: a singular corner has no value "
            "to converge to.",
            f"The dissertation prints {printed['published_fe_stress']} MPa for this case. Linear "
            f"elements of its size give us a peak of {dissertation_like['peak']:.0f} MPa and a "
            f"window stress of {dissertation_like['stress']:.0f} MPa.",
        ],
        tables=[meshes, Table("index", caption, _INDEX_COLUMNS, indices)],
        plots=[_corner_plot(meshes), _error_plot(families, indices)],
        pictures=[
            Picture("mesh-2d", "The 2D mesh at level 2. The stress window is red.", flat),
            Picture("stress-2d", "Axial stress in 2D under 100 N mm.", flat, "sigma_xx"),
            Picture("mesh-3d", "The 3D mesh at level 1, seen from its planes of symmetry.", deep),
            Picture("stress-3d", "Axial stress in 3D under 100 N mm.", deep, "sigma_xx"),
        ],
        assumptions=[
            *flex.IN_BOTH,
            f"Each level shrinks the elements away from the corners by {GROWTH_STEP:g}, the ratio "
            "used for the observed order; quadratic elements should give about 4. The index "
            "follows Celik and others (2008). The meshes are not nested, so the order scatters; "
            "above 4 it is not used to extrapolate.",
        ],
        inputs=flex.inputs([specimen]),
    )


def _index(values: list[float]) -> dict[str, float]:
    found = grid_convergence([GROWTH_STEP**-step for step in range(3)], values[:-4:-1], 4)
    return {"finest": values[-1], **vars(found)}


def _corner_plot(meshes: Table) -> Plot:
    kinds = {"quadratic": "2D quadratic, graded", "linear": "2D linear, uniform"}
    series = [
        meshes.where("mesh", mesh).curves("corner_size", {key: f"{name}, {kind}"}, "both")[0]
        for key, name in (("peak", "Peak"), ("stress", "Window"))
        for kind, mesh in kinds.items()
    ]
    labels = "Element size at the termination's edge, mm", "Stress, MPa"
    return Plot("Window stress and corner peak, 2D", *labels, series, log_x=True, log_y=True)


def _error_plot(families: dict[str, list[Any]], indices: list[dict[str, Any]]) -> Plot:
    pairs = [(name, key) for name in families for key in ("force", "stress")]
    series = [
        Series(
            f"{name[:2]} {key}",
            [result["dofs"] for result in families[name]],
            [100 * abs(result[key] / index["extrapolated"] - 1) for result in families[name]],
        )
        for (name, key), index in zip(pairs, indices, strict=True)
    ]
    return Plot("Distance from the extrapolated value", "Unknowns", "Error, %", series, True, True)


STUDY = Study("Mesh convergence", f"{flex.SOURCE}, section 3.1", 10, run)
