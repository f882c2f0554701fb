"""A gate for changes to a closed form."""

import os
import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from chipcal.calibration.fe_results import SHIPPED_CASES, read_results
from chipcal.calibration.judge import Judgement, judge
from chipcal.calibration.results import Change, ChangedCase, CheckOptions, CheckResult, Limit
from chipcal.inputs.quantities import parse_ratio
from chipcal.models.fe import Solving
from chipcal.models.named import Model, ModelSource, find_model
from chipcal.output.files import write_files
from chipcal.sources import keeping_sources
from chipcal.specimen import InputError
from chipcal.specimen.errors import refuse, require_choice

# The relative errors that `calibrated` stays within on every shipped case of each kind.
_REAL_LIMITS = {"force": 0.05, "stress": 0.10}
_OTHER_LIMITS = {"force": 0.06, "stress": 0.18}
_THERMAL_LIMITS = {"force": 0.10, "shear_stress": 0.15}
_LISTED = 5
# Changes in a case's error below this are within the FE results' own error.
_NOTICEABLE = 0.01
# As the model, `fe` solves every stored case again, which takes many minutes.
_SOLVING = Solving(progress=True)


@keeping_sources()
def check(
    model: ModelSource = "calibrated",
    *,
    baseline: ModelSource | None = None,
    thermal: bool = False,
    cases: str | None = None,
    results: str | os.PathLike[str] | None = None,
    held_out: bool = False,
    max_force_error: float | str | None = None,
    max_stress_error: float | str | None = None,
    max_rms_error: float | str | None = None,
    max_regression: float | str | None = None,
    strict_trends: bool = False,
    junit: str | os.PathLike[str] | None = None,
) -> CheckResult:
    """Judge a closed form against stored FE results; `passed` says whether it met every limit.

    `cases` is "real", with lands and laminates, which is the default for `calibrated` and for
    tables of its form, or "plain", which is that for any other model.

    Limits are ratios, or texts such as "5 %". The worst errors default to the documented accuracy
    of `calibrated`. `max_regression` bounds how much any case's error may grow from `baseline`.

    >>> check("dissertation")["passed"]
    False
    """
    chosen = find_model(model, thermal, _SOLVING)
    if max_regression is not None and baseline is None:
        raise refuse("max-regression", "needs a --baseline to compare with.")
    case_set, path = _case_set(chosen, cases, results)
    rows = [
        row
        for row in read_results(path).rows
        if row.thermal == thermal and row.held_out >= held_out
    ]
    if not rows:
        raise InputError(
            f"{results}: holds no {'thermal' if thermal else 'flex'} case to judge by."
        )
    judged = judge(chosen, rows)
    statistics, trends = judged.statistics(), judged.wrong_trends()
    first_failure = next((f"{name}: {why}" for name, why in judged.failures.items()), "")
    limits = [_limit("cases without a result", len(judged.failures), 0, first_failure)]
    usual = _THERMAL_LIMITS if thermal else _REAL_LIMITS if case_set == "real" else _OTHER_LIMITS
    given = {"max-force-error": max_force_error, "max-stress-error": max_stress_error}
    for measure, (option, value) in zip(chosen.measures, given.items(), strict=True):
        worst = usual[measure] if value is None else _ratio(option, value)
        if measure in statistics:
            limits.append(
                _limit(f"worst {measure} error", abs(statistics[measure]["worst"]), worst)
            )
            limits += _shortfall(measure, judged.errors[measure], worst)
            if max_rms_error is not None:
                rms = _ratio("max-rms-error", max_rms_error)
                limits.append(_limit(f"RMS {measure} error", statistics[measure]["rms"], rms))
    if strict_trends:
        opposite = [f"{t['measure']} with {t['key']}" for t in trends if t["kind"] == "opposite"]
        limits.append(_limit("opposite trends", len(opposite), 0, ", ".join(opposite)))

    asked: CheckOptions = {}
    if baseline is not None:
        earlier = find_model(baseline, thermal, _SOLVING)
        changes = _changes(judge(earlier, rows), judged)
        asked["baseline"] = {"model": earlier.name, "measures": changes}
        for name, change in changes.items() if max_regression is not None else ():
            allowed = _ratio("max-regression", max_regression)
            limits.append(_limit(f"growth of a {name} error", change["largest_growth"], allowed))
    result: CheckResult = {
        "model": chosen.name,
        "cases": len(rows),
        "case_set": case_set,
        "measures": statistics,
        "worst_cases": {name: judged.worst_cases(name, _LISTED) for name in statistics},
        "trends": trends,
        "failures": judged.failures,
        **asked,
        "limits": limits,
        "passed": all(limit["passed"] for limit in limits),
    }
    if junit is not None:
        write_files(Path(junit).parent, {Path(junit).name: _junit(result)})
    return result


def _case_set(
    model: Model, cases: str | None, results: str | os.PathLike[str] | None
) -> tuple[str, Path]:
    if results is not None:
        if cases is not None:
            raise refuse("cases", "chooses among the shipped results. Leave it out, or --results.")
        return "own", Path(results)
    name = ("real" if model.held_out else "plain") if cases is None else cases.strip().lower()
    require_choice("cases", name, SHIPPED_CASES)
    return name, SHIPPED_CASES[name]


def _ratio(option: str, value: Any) -> float:
    ratio = parse_ratio(option, value)
    if ratio < 0:
        raise refuse(option, "cannot be negative.")
    if ratio >= 3 and "%" not in str(value):
        raise refuse(
            option, f"{ratio:g} would allow {100 * ratio:g} %. Write {ratio:g}% or {ratio / 100:g}."
        )
    return ratio


def _limit(name: str, value: float, limit: float, detail: str = "") -> Limit:
    return {
        "name": name,
        "value": value,
        "limit": limit,
        "passed": value <= limit,
        "detail": detail,
    }


def _shortfall(measure: str, errors: list[float], worst: float) -> list[Limit]:
    """Zero is only 100 % off, so a wide limit on the error needs one on the ratio beside it."""
    factor = 2 * max(1.0, worst)
    if worst <= 1 - 1 / factor:
        return []
    detail = f"FE may be at most {factor:g} times the model."
    return [_limit(f"worst {measure} shortfall", max(0.0, -min(errors)), 1 - 1 / factor, detail)]


def _changes(before: Judgement, after: Judgement) -> dict[str, Change]:
    if before.failures:
        raise refuse("baseline", f"gives no result: {next(iter(before.failures.values()))}")
    changes: dict[str, Change] = {}
    for measure, statistics in before.statistics().items() if after.rows else ():
        earlier = dict(zip((row.name for row in before.rows), before.errors[measure], strict=True))
        cases: list[ChangedCase] = [
            {
                "name": row.name,
                "before": earlier[row.name],
                "after": error,
                "case": dict(row.case),
                "growth": abs(error) - abs(earlier[row.name]),
            }
            for row, error in zip(after.rows, after.errors[measure], strict=True)
        ]
        cases.sort(key=lambda case: -case["growth"])
        worse = [case for case in cases if case["growth"] > _NOTICEABLE]
        better = [case for case in reversed(cases) if case["growth"] < -_NOTICEABLE]
        changes[measure] = {
            **statistics,
            "improved": len(better),
            "worsened": len(worse),
            "largest_growth": max(0.0, cases[0]["growth"]),
            "most_improved": better[:_LISTED],
            "most_worsened": worse[:_LISTED],
        }
    return changes


def _junit(result: CheckResult) -> bytes:
    def legal(text: str) -> str:
        return re.sub(r"[\x00-\x1f]", " ", text)

    limits = result["limits"]
    failures = sum(not limit["passed"] for limit in limits)
    suite = ElementTree.Element(
        "testsuite", name="chipcal check", tests=str(len(limits)), failures=str(failures)
    )
    for limit in limits:
        case = ElementTree.SubElement(
            suite, "testcase", classname=legal(result["model"]), name=limit["name"]
        )
        if not limit["passed"]:
            message = (
                f"{limit['value']:.4g} is over the limit of {limit['limit']:g}. {limit['detail']}"
            )
            ElementTree.SubElement(case, "failure", message=legal(message.strip()))
    return bytes(ElementTree.tostring(suite, "utf-8", xml_declaration=True))
