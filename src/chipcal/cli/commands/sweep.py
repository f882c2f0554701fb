"""`chipcal sweep`: grids and tables of cases."""

import contextlib
from pathlib import Path
from typing import Annotated

import typer

from chipcal.cli import groups, options
from chipcal.cli.console import print_table, show
from chipcal.explore.results import SweepResult
from chipcal.inputs.case import parse_settings, read_case
from chipcal.inputs.keys import canonical_key
from chipcal.specimen import InputError

_MAX_PRINTED = 40


def command(
    case: options.CaseFile,
    *,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUES", help="A,B,C or LOW:HIGH:COUNT[:log]. Repeat it for a grid."
        ),
    ] = None,
    table: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of cases, headed by case keys.")
    ] = None,
    settings: options.Settings = None,
    model: options.OptionalModelName = None,
    life: options.Life = False,
    creep: options.CreepLaw = None,
    solving: groups.ManyCases,
    as_json: options.Json = False,
) -> None:
    """Evaluate a grid or a table of cases: sweep.csv and plots.

    Example: chipcal sweep examples/reference.toml --vary joint.standoff=0.02:0.2:5 --dim 2
    --out out
    """
    from chipcal.explore.sweep.grid import sweep

    result = sweep(
        read_case(case, parse_settings(settings)),
        vary=parse_settings(vary, "--vary"),
        table=table,
        model=model,
        life=life,
        creep=creep,
        **solving.arguments(),
        progress=True,
    )
    show(result, as_json, _describe)
    if result["failed"]:
        raise typer.Exit(1)


def _describe(result: SweepResult) -> None:
    rows = result["rows"]
    keys = dict.fromkeys(key for row in rows for key in row)
    shown = [key for key in keys if not key.endswith(("error", "dofs", "warnings", "notices"))]
    print_table(
        [_heading(key, result) for key in shown],
        ([row.get(key) for key in shown] for row in rows[:_MAX_PRINTED]),
    )
    if len(rows) > _MAX_PRINTED:
        print(f"... and {len(rows) - _MAX_PRINTED:,} more rows; --out or --json gives them all.")
    if known := [row for row in rows if "held_out_force_error" in row]:
        force, stress = (
            max(row[f"held_out_{n}_error"] for row in known) for n in ("force", "stress")
        )
        print(
            f"On unseen parts like these, {result['model']} is within {force:.1%} of FE in force "
            f"and {stress:.1%} in stress."
        )


def _heading(key: str, result: SweepResult) -> str:
    from chipcal.explore.axes import axis_label
    from chipcal.explore.route import MEASURES

    if key == "closed_form_stress":
        key = f"closed_form_{result['compared_with']}"
    for prefix, source in (("closed_form_", result["model"]), ("fe_", f"{result['dim']}D FE")):
        if key.startswith(prefix):
            return f"{source}\n{MEASURES.get(measure := key.removeprefix(prefix), measure)}"
    with contextlib.suppress(InputError):
        if canonical_key(key) == key:
            return axis_label(key)
    return key
