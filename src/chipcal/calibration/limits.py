"""The conditions of a check, and their report for CI."""

from typing import Any

from chipcal.calibration.results import CheckResult, Limit
from chipcal.inputs.quantities import parse_ratio
from chipcal.output.junit import junit_report
from chipcal.specimen.errors import refuse


def allowed_ratio(option: str, value: Any) -> float:
    ratio = parse_ratio(option, value)
    if ratio < 0:
        raise refuse(option, "cannot be negative.")
    if ratio >= 3 and "%" not in str(value):
        raise refuse(
            option, f"{ratio:g} would allow {100 * ratio:g} %. Write {ratio:g}% or {ratio / 100:g}."
        )
    return ratio


def limit_on(name: str, value: float, limit: float, detail: str = "") -> Limit:
    return {
        "name": name,
        "value": value,
        "limit": limit,
        "passed": value <= limit,
        "detail": detail,
    }


def shortfall(measure: str, errors: list[float], worst: float) -> list[Limit]:
    """Zero is only 100 % off, so a wide limit on the error needs one on the ratio beside it."""
    factor = 2 * max(1.0, worst)
    if worst <= 1 - 1 / factor:
        return []
    detail = f"FE may be at most {factor:g} times the model."
    return [limit_on(f"worst {measure} shortfall", max(0.0, -min(errors)), 1 - 1 / factor, detail)]


def junit_xml(result: CheckResult) -> bytes:
    def failure(limit: Limit) -> str:
        over = f"{limit['value']:.4g} is over the limit of {limit['limit']:g}. {limit['detail']}"
        return "" if limit["passed"] else over.strip()

    tests = [(result["model"], limit["name"], failure(limit)) for limit in result["limits"]]
    return junit_report("chipcal check", tests, result["notices"])
