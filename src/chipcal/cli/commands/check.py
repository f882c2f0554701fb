"""`chipcal check`: judge a closed form against stored FE results."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

from chipcal.calibration.results import Baseline, ChangedCase, CheckResult, WorstCase
from chipcal.cli import options
from chipcal.cli.console import print_table, show

_SHOWN = 3


def _limit(help: str) -> Any:
    return Option(metavar="RATIO", help=help)


def command(
    model: options.ModelName = "calibrated",
    baseline: Annotated[
        str | None, Option(metavar="MODEL", help="Show what improved and broke since this model.")
    ] = None,
    thermal: Annotated[bool, Option("--thermal", help="Judge a model for delta_t.")] = False,
    life: Annotated[
        bool, Option("--life", help="Judge a model of fatigue life against creep FE.")
    ] = False,
    cases: Annotated[
        str | None,
        Option(
            metavar="real|plain",
            help="With lands and laminates (the default for calibrated), or without. With --life, "
            "all adds the cases that hardly creep.",
        ),
    ] = None,
    results: Annotated[
        Path | None, Option(metavar="FILE", help="Your own fe-results.json, from calibrate.")
    ] = None,
    held_out: Annotated[
        bool, Option("--held-out", help="Use only cases kept out of fits.")
    ] = False,
    max_force_error: Annotated[str | None, _limit("Worst force error, such as 5%.")] = None,
    max_stress_error: Annotated[str | None, _limit("Worst stress error.")] = None,
    max_life_error: Annotated[
        str | None, _limit("With --life, worst energy or life error.")
    ] = None,
    max_rms_error: Annotated[str | None, _limit("RMS error of either measure.")] = None,
    max_regression: Annotated[str | None, _limit("Growth of any error from the baseline.")] = None,
    strict_trends: Annotated[
        bool, Option("--strict-trends", help="Fail on a trend opposite to FE's.")
    ] = False,
    junit: options.Junit = None,
    as_json: options.Json = False,
) -> None:
    """Judge a closed form against stored FE results, and exit with 1 past a limit.

    The worst errors default to the documented accuracy of the calibrated model.

    Example: chipcal check --model examples/my_model.py:wide_board --baseline dissertation
    --max-force-error 150% --max-stress-error 200%
    """
    from chipcal.calibration.check import check

    result = check(
        model,
        baseline=baseline,
        thermal=thermal,
        life=life,
        cases=cases,
        results=results,
        held_out=held_out,
        max_force_error=max_force_error,
        max_stress_error=max_stress_error,
        max_life_error=max_life_error,
        max_rms_error=max_rms_error,
        max_regression=max_regression,
        strict_trends=strict_trends,
        junit=junit,
    )
    show(result, as_json, _describe)
    if not result["passed"]:
        raise typer.Exit(1)


def _describe(result: CheckResult) -> None:
    print(f"{result['model']} against {result['cases']} cases of 3D FE")
    if result["case_set"] == "plain":
        print("They have plain pads and isotropic boards. --cases real has lands and laminates.")
    elif result["case_set"] == "creep":
        print("They creep by 0.01 MPa a cycle or more. --cases all adds those that hardly do.")
    baseline = result.get("baseline", Baseline(model="", measures={}))
    rows = [(name, found) for name, found in result["measures"].items()]
    rows += [
        (f"{name}, {baseline['model']}", found) for name, found in baseline["measures"].items()
    ]
    print_table(
        ["error in", "bias", "RMS", "worst"],
        ([name, f"{s['bias']:+.1%}", f"{s['rms']:.1%}", f"{s['worst']:+.1%}"] for name, s in rows),
    )
    for name, cases in result["worst_cases"].items():
        print(f"\nWorst in {name}:")
        for case in cases[:_SHOWN]:
            print(f"  {case['error']:+.1%}  {_outline(case)}")
    for name, change in baseline["measures"].items():
        print(
            f"\nSince the baseline, {name} is better in {change['improved']} cases and worse in "
            f"{change['worsened']}."
        )
        for word, changed in (
            ("better", change["most_improved"]),
            ("worse", change["most_worsened"]),
        ):
            for each in changed[:_SHOWN]:
                print(f"  {word:6} {each['before']:+.1%} to {each['after']:+.1%}  {_outline(each)}")
    print("\nTrends that differ from FE:" + ("" if result["trends"] else " none"))
    for trend in result["trends"]:
        print(
            f"  {trend['kind']:8} {trend['measure']} with {trend['key']}: exponent "
            f"{trend['model']:+.2f}, FE has {trend['fe']:+.2f}"
        )
    print()
    for limit in result["limits"]:
        style = "d" if isinstance(limit["value"], int) else ".1%"
        line = f"{limit['name']}: {limit['value']:{style}}, limit {limit['limit']:{style}}."
        print("ok    " if limit["passed"] else "FAILED", f"{line} {limit['detail']}".strip())


def _outline(case: WorstCase | ChangedCase) -> str:
    chip, fillet, standoff, thickness, width = (
        case["case"].get(key)
        for key in ("chip.size", "joint.fillet", "joint.standoff", "board.thickness", "board.width")
    )
    line = f"{case['name']}: {chip}, {fillet}, standoff {standoff} mm"
    if case["name"].startswith("creep"):
        return f"{line}, {case['case']['cycle.low']:g} to {case['case']['cycle.high']:g} C"
    return f"{line}, board {thickness} x {width} mm"
