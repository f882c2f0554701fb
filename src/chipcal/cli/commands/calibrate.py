"""`chipcal calibrate`: fit the closed forms to FE and write calibration tables."""

from pathlib import Path
from typing import Annotated

from typer import Option

from chipcal.cli import groups, options
from chipcal.cli.console import print_table, show
from chipcal.models.results import CalibrationResult


def command(
    out: options.OutFolder = Path("out"),
    design: Annotated[
        Path | None, Option(metavar="FILE", help="Your own design space, in TOML.")
    ] = None,
    solve: Annotated[
        bool,
        Option("--solve", help="Solve the default design instead of using its stored results."),
    ] = False,
    tolerance: options.Tolerance = 0.01,
    *,
    workers: groups.Workers,
    as_json: options.Json = False,
) -> None:
    """Fit the closed forms to a design of 3D FE cases, and write calibration tables.

    Example: chipcal calibrate --out tables
    """
    from chipcal.calibration.calibrate import calibrate

    result = calibrate(
        design, out=out, solve=solve, tolerance=tolerance, **workers.arguments(), progress=True
    )
    show(result, as_json, lambda result: _describe(result, out))


def _describe(result: CalibrationResult, out: Path) -> None:
    print_table(
        ["error from 3D FE on held-out cases", "measure", "bias", "RMS", "worst"],
        (
            [model, measure, f"{s['bias']:+.1%}", f"{s['rms']:.1%}", f"{s['worst']:+.1%}"]
            for model, found in result["held_out_errors"].items()
            for measure, s in found["measures"].items()
        ),
    )
    print(f"Tables: {out / 'calibration.html'}\nAs a model: --model {out / 'calibration.json'}")
