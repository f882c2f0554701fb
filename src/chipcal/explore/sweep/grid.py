"""Grids and tables of cases."""

import itertools
import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from chipcal.explore.axes import sweep_values
from chipcal.explore.beside import Beside
from chipcal.explore.results import SweepResult
from chipcal.explore.route import MAX_CLOSED_FORM_CASES, PLOTS, Route, Row, choose_route
from chipcal.fatigue.tolerances import USUAL_TOLERANCE
from chipcal.inputs.case import Case, CaseSource, read_chip_case
from chipcal.inputs.keys import canonical_key
from chipcal.inputs.results import FileRead
from chipcal.models.registry import ModelSource
from chipcal.notices import Notice, collecting, failures, notify, repeat, reported
from chipcal.output.files import require_writable, write_files
from chipcal.output.formats import csv_text, json_text
from chipcal.solving import Solving
from chipcal.sources import keeping_sources
from chipcal.specimen.errors import refuse
from chipcal.specimen.lands import LANDS

_FILES = ("sweep.json", "sweep.csv", *PLOTS)


@keeping_sources()
@collecting()
def sweep(
    case: CaseSource,
    *,
    vary: Mapping[str, str | Iterable[Any]] | None = None,
    table: str | os.PathLike[str] | None = None,
    model: ModelSource | Callable[[Case], Mapping[str, float]] | None = None,
    life: bool = False,
    creep: str | None = None,
    dim: int | None = None,
    tolerance: float = USUAL_TOLERANCE,
    plane_strain: bool = False,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    progress: bool = False,
) -> SweepResult:
    """Evaluate every combination of the values in `vary` and the rows of `table`.

    The `model` is always evaluated, and FE beside it if `dim` or `creep` is given. The result's
    `rows` suit `pandas.DataFrame`; a case that failed has an `error`.

    Args:
        case: A TOML file, a mapping of case keys, or a `Case`.
        vary: By case key, a list of values in the key's unit, "A,B,C" or "LOW:HIGH:COUNT[:log]".
        table: A file of cases, whose columns are headed by case keys.
        model: A name, which may be "fe", a calibration table, "FILE.py:FUNCTION" or a function.
        life: Give energy and life, by a model of life. So does a case with a [cycle] and no load.
        creep: A law's name, for a life by 3D FE with that law.
        dim, plane_strain: FE in 2 or 3 dimensions and, in 2, not in plane stress.
        tolerance: FE's error to allow, as a ratio. For a life it is 0.03 unless given.
        out: A folder for sweep.csv, sweep.json and plots.
        jobs, scheduler: The cores to use, or the address of a Dask cluster.
        cache, progress: Whether to keep and reuse solves, and to count them on standard error.

    >>> rows = sweep({"load.moment": 100}, vary={"joint.standoff": [0.05, 0.127]})["rows"]
    >>> round(rows[1]["closed_form_force"], 1)
    70.3
    """
    base = read_chip_case(case)
    axes = {
        canonical_key(key): sweep_values(canonical_key(key), v) for key, v in (vary or {}).items()
    }
    listed, files = ([({}, {})], []) if table is None else _table_rows(Path(table))
    if not axes and table is None:
        raise refuse("vary", "nothing is varied. Give --vary KEY=A,B,C or --table FILE.")
    from_table = dict.fromkeys(key for _, changes in listed for key in changes)
    for key in axes.keys() & from_table.keys():
        raise refuse(key, "is varied both by --vary and by the table.")
    solving = Solving(tolerance, jobs, cache, scheduler, progress)
    beside = Beside(dim, plane_strain, creep)
    route = choose_route(base, [*axes, *from_table], model, life, beside, solving)
    route.require_count(len(listed) * math.prod(map(len, axes.values())), "vary")
    if out is not None:
        require_writable(Path(out), _FILES)

    rows = []
    for (labels, changes), values in itertools.product(listed, itertools.product(*axes.values())):
        changed = changes | dict(zip(axes, values, strict=True))
        # Every row names every input, so that columns keep their order.
        rows.append(row := Row(base, labels | from_table | changed))
        with row.filling():
            row.case = base.changed(changed)
    files += route.evaluate(rows)
    _check_failures(rows)
    # Rows often share their notices, and wording one takes longer than a closed form.
    worded = lru_cache(maxsize=None)(Notice.record)
    for row in rows:
        said = [worded(each) for each in dict.fromkeys(row.notices)]
        row.cells |= {"notices": said, "warnings": [each["message"] for each in said]}
        if row.error:
            row.cells["error"] = str(row.error)
    result: SweepResult = {
        **route.describe("sweep", base),
        "varied": [*axes],
        "compared_with": route.model.compared_with,
        "rows": [row.cells for row in rows],
        "failed": sum(bool(row.error) for row in rows),
        "files": files,
        **reported(),
    }
    if out is not None:
        _write(Path(out), result, route)
    return result


def _check_failures(rows: Sequence[Row]) -> None:
    by_key: dict[str | None, dict[str, str]] = {}
    for number, row in enumerate(rows, start=1):
        if row.error:
            by_key.setdefault(getattr(row.error, "key", None), {})[f"row {number}"] = str(row.error)
    if by_key:
        notify("cases-failed", count=sum(map(len, by_key.values())), total=len(rows))
    repeat(failures("case-failed", errors) for errors in by_key.values())


def _table_rows(path: Path) -> tuple[list[tuple[dict[str, Any], dict[str, Any]]], list[FileRead]]:
    """Return each row's labels and changes, and what was read."""
    from chipcal.inputs.tables.cases import read_cases
    from chipcal.inputs.tables.files import read_table

    rows, read = read_cases(read_table(path, MAX_CLOSED_FORM_CASES))
    # A label must not be taken for one of the results.
    clashes = ("error", "warnings", "notices", "closed_form_", "fe_")
    listed = [
        ({f"label {k}" if k.startswith(clashes) else k: v for k, v in labels.items()}, changes)
        for labels, changes in rows
    ]
    labelled = {(k.lower(), v.lower()) for labels, _ in rows for k, v in labels.items()}
    if any(("land", land) in labelled for land in LANDS):
        notify("land-only-label", path=path)
    return listed, [read]


def _write(folder: Path, result: SweepResult, route: Route) -> None:
    from chipcal.explore.sweep.plots import sweep_plots
    from chipcal.report.plots import plot_png

    rows = result["rows"]
    apart = ("notices", "warnings", "error")
    keys = dict.fromkeys(key for row in rows for key in row if key not in apart)
    files: dict[str, str | bytes] = {
        "sweep.csv": csv_text(rows, [*keys, "warnings", "error"]),
        "sweep.json": json_text(result),
    }
    files |= {f"{name}.png": plot_png(plot) for name, plot in sweep_plots(result, route).items()}
    write_files(folder, files, _FILES)
