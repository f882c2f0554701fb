"""`chipcal solve`: one case by both routes."""

from collections.abc import Mapping
from typing import Any

import typer

from chipcal.cli import groups, options
from chipcal.cli.console import print_table, show
from chipcal.explore.results import SolveResult
from chipcal.inputs.case import parse_settings, read_case
from chipcal.models.held_out import held_out_sentence

_UNITS = {"force": "N", "stress": "MPa", "max_stress": "MPa", "shear_stress": "MPa"}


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
    solved: Mapping[str, Any] = fe
    predicted = {
        "force": closed_form["force"],
        result["compared_with"]: closed_form.get("stress", closed_form.get("shear_stress")),
    }
    print_table(
        ["", f"{result['dim']}D FE", "mesh error", closed_form["model"]],
        (
            [f"{name}, {unit}", solved[name], f"{solved[f'{name}_error']:.2%}", predicted.get(name)]
            for name, unit in _UNITS.items()
        ),
    )
    axis = "height" if fe["max_stress_face"] == "end" else "x"
    print(
        f"max_stress is on the {fe['max_stress_face']} face at {axis} = "
        f"{fe['max_stress_position']:.3f} mm. Mesh level {fe['level']}, {fe['dofs']:,} unknowns."
    )
    if "held_out" in closed_form:
        print(held_out_sentence(closed_form["model"], closed_form["held_out"]))
