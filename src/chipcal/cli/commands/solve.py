"""`chipcal solve`: one case by both routes."""

import typer

from chipcal.cli import groups, options
from chipcal.cli.console import print_table, show
from chipcal.explore.results import SolveResult
from chipcal.inputs.case import parse_settings, read_case


def command(
    case: options.CaseFile,
    *,
    settings: options.Settings = None,
    model: options.OptionalModelName = None,
    solving: groups.OneCase,
    as_json: options.Json = False,
) -> None:
    """Solve one case by finite elements and by a closed form.

    Example: chipcal solve examples/reference.toml --dim 2 --set chip.thickness=0.8
    """
    chosen = read_case(case, parse_settings(settings))
    from chipcal.explore.solve import solve

    result = solve(chosen, model=model, **solving.arguments())
    show(result, as_json, _describe)
    if not result["fe"]["converged"]:
        raise typer.Exit(1)


def _describe(result: SolveResult) -> None:
    fe, closed_form = result["fe"], result["closed_form"]
    rows = (
        ("force, N", fe["force"], fe["force_error"], closed_form["force"]),
        ("stress, MPa", fe["stress"], fe["stress_error"], closed_form.get("stress")),
        ("max_stress, MPa", fe["max_stress"], fe["max_stress_error"], None),
        (
            "shear_stress, MPa",
            fe["shear_stress"],
            fe["shear_stress_error"],
            closed_form.get("shear_stress"),
        ),
    )
    print_table(
        ["", f"{result['dim']}D FE", "error", closed_form["model"]],
        ([label, value, f"{error:.2%}", closed] for label, value, error, closed in rows),
    )
    axis = "height" if fe["max_stress_face"] == "end" else "x"
    print(
        f"max_stress is on the {fe['max_stress_face']} face at {axis} = "
        f"{fe['max_stress_position']:.3f} mm. Mesh level {fe['level']}, {fe['dofs']:,} unknowns."
    )
