"""The closed forms of force and stress as models."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from chipcal.analytic import applet, blattau_hillman, dissertation
from chipcal.analytic.frame import frame_model
from chipcal.models.interface import Factor, Function
from chipcal.models.stress import StressModel


def varied(
    formula: Callable[[Any, Any], Mapping[str, float]],
    usual: Any,
    bounds: Mapping[str, tuple[float, float]],
) -> tuple[Function, tuple[Factor, ...]]:
    """Return a formula that takes a dataclass of factors as one that takes them by name."""

    def function(subject: object, **changed: float) -> Mapping[str, float]:
        return formula(subject, replace(usual, **changed) if changed else usual)

    return function, tuple(Factor(name, getattr(usual, name), *bounds[name]) for name in bounds)


@cache
def published_flex(name: str) -> StressModel:
    """Return a stage of the dissertation's model, its applet, or the frame that it rejected."""
    factors: tuple[Factor, ...]
    function: Function
    if name == "frame":
        function, factors = frame_model, ()
    elif name == "applet":
        function, factors = varied(applet.applet_model, applet.FACTORS, dissertation.BOUNDS)
    else:
        stage = dissertation.STAGES[name]
        function, factors = varied(dissertation.spring_model, stage, dissertation.BOUNDS)
    return StressModel(name, "flex", function, dissertation.RANGES, factors, predicts="stress")


def published_thermal(name: str) -> StressModel:
    formula = blattau_hillman
    function, factors = varied(formula.joint_load, formula.PUBLISHED, formula.BOUNDS)
    return StressModel(name, "thermal", function, formula.RANGES, factors)
