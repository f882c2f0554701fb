"""Solve a design, fit the models to it, and write the calibration tables."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from chipcal.calibration.design import Design, read_design
from chipcal.calibration.design_case import check_design
from chipcal.calibration.fe_results import FeResults, read_results, results_text, solve_design
from chipcal.calibration.fitted_table import fitted_table
from chipcal.calibration.judge import Judgement
from chipcal.calibration.lands import land_rows
from chipcal.calibration.lookup import lookup_rows
from chipcal.models.results import CalibrationResult
from chipcal.models.table import calibrated
from chipcal.notices import collecting, reported
from chipcal.output.files import require_writable, write_files
from chipcal.output.formats import csv_text, json_text
from chipcal.output.progress import Progress
from chipcal.records import format_version, header
from chipcal.solving import Solving
from chipcal.sources import keeping_sources
from chipcal.specimen.errors import refuse

_DEFAULT_TOLERANCE = 0.01
# These sections have a table for each size, which make one file.
_OWN_FILES = ("lookup", "lands")


@keeping_sources()
@collecting()
def calibrate(
    design: str | os.PathLike[str] | Mapping[str, Any] | None = None,
    *,
    out: str | os.PathLike[str] | None = None,
    solve: bool = False,
    tolerance: float = _DEFAULT_TOLERANCE,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    progress: bool = False,
) -> CalibrationResult:
    """Fit the models to 3D FE results, and return what calibration.json holds.

    Args:
        design: a TOML file or a mapping that changes the default design space.
        out: a folder for the tables and their page.
        solve: whether to solve the default design, whose FE results ship with chipcal. Another
            `tolerance`, a `scheduler` or `cache=False` asks for that too.
        tolerance: the mesh error of each case, as a ratio.
        jobs, cache, scheduler, progress: as in `sweep`.
    """
    space = (
        read_design(design if isinstance(design, Mapping) else Path(design)) if design else Design()
    )
    if out is not None:
        require_writable(Path(out))
    status = Progress(progress)
    if solve or scheduler or not cache or (space, tolerance) != (Design(), _DEFAULT_TOLERANCE):
        from chipcal.fem.convergence import require_tolerance

        require_tolerance(3, tolerance)
        with Solving(tolerance, jobs, cache, scheduler).runner(status) as runner:
            results = solve_design(space, runner, tolerance)
    else:
        status.say("Using the FE results that ship with chipcal; --solve solves them again.")
        results = read_results()

    fitted, judged = fitted_table(results)
    check_design(space)
    table: CalibrationResult = {**fitted, **reported()}
    model = calibrated("flex", table["calibrated"])
    if not (lookup := lookup_rows(space, model)):
        raise refuse("sizes", "no catalogue part fits this design space.")
    if out is not None:
        _write(Path(out), table, results, lookup, land_rows(results.lands(), model), judged)
    return table


def _write(
    folder: Path,
    table: CalibrationResult,
    results: FeResults,
    lookup: list[dict[str, Any]],
    lands: list[dict[str, Any]],
    judged: Mapping[str, Judgement],
) -> None:
    from chipcal.calibration.page import calibration_sections
    from chipcal.report.page import csv_files, html_page

    errors = table["held_out_errors"]["calibrated"]["measures"]
    record = {"domain": table["calibrated"]["domain"], "errors": errors, "design": table["design"]}
    # A CSV has no header block, so each row carries the record.
    worst = {f"worst_{name}_error": round(abs(found["worst"]), 3) for name, found in errors.items()}
    stamp = {
        "chipcal_version": table["versions"]["chipcal"],
        "format_version": format_version("lookup"),
    }
    sections = calibration_sections(table, lookup, lands, judged)
    write_files(
        folder,
        {
            **csv_files([section for section in sections if section.name not in _OWN_FILES]),
            "calibration.json": json_text(table),
            "fe-results.json": results_text(results.record),
            "lookup.json": json_text({**header("lookup"), **record, "rows": lookup}),
            "lookup.csv": csv_text(row | worst | stamp for row in lookup),
            **({"lands.csv": csv_text(row | stamp for row in lands)} if lands else {}),
            "calibration.html": html_page(
                "chipcal: calibration tables", sections, table["notices"]
            ),
        },
        ["calibration.json", "lands.csv", *(f"{section.name}*.csv" for section in sections)],
    )
