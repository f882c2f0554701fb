"""Weibull paper: axes on which a two-parameter Weibull distribution is a straight line."""

import io
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from chipcal.risk.results import FittedStrength

_PERCENTS = (0.001, 0.01, 0.1, 0.3, 1, 3, 10, 30, 63.2, 90, 99)


def _height(probability: Any) -> Any:
    return np.log(-np.log1p(-np.asarray(probability, dtype=float)))


def probability_plot(fit: FittedStrength) -> bytes:
    """Return a PNG of a `fit_strength` result: the data, the fitted line and its bounds."""
    figure = Figure(figsize=(7, 5), dpi=130, layout="constrained")
    axes = figure.subplots()
    quantiles, observed = fit["quantiles"], fit["observed"]
    heights = _height([row["probability"] for row in quantiles])
    stresses = [row["stress"] for row in quantiles]
    # A missing bound becomes NaN, which leaves a gap.
    bounds = np.array([row["bounds"] for row in quantiles], dtype=float)
    label = f"modulus {fit['modulus']:.3g}, strength {fit['strength']:.4g} MPa"
    axes.plot(stresses, heights, color="#0b5cad", label=label)
    lower, _ = axes.plot(bounds, heights, "--", color="#0b5cad", linewidth=0.9)
    lower.set_label(f"{100 * fit['confidence']:g} % bounds on the stress")
    label = f"observed: {fit['failures']} of {fit['sample_size']} cracked"
    axes.plot(observed["stress"], _height(observed["probability"]), "o", c="#c2410c", label=label)
    axes.set_xscale("log")
    left, right = axes.get_xlim()
    axes.set_xlim(max(left, stresses[0] / 5), min(right, stresses[-1] * 5))
    ratio = right / left
    ticks = (1,) if ratio > 300 else (1, 2, 5) if ratio > 8 else (1, 1.5, 2, 3, 4, 5, 6, 8)
    axes.xaxis.set_major_locator(LogLocator(subs=ticks))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    limits = axes.get_ylim()
    axes.set_yticks(_height(np.array(_PERCENTS) / 100), [f"{p:g}" for p in _PERCENTS])
    axes.set_ylim(limits)
    axes.set_xlabel(f"Stress by the {fit['model']} model, MPa", parse_math=False)
    axes.set_ylabel("Parts cracked, %")
    axes.set_title("Weibull probability plot")
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left")
    stream = io.BytesIO()
    figure.savefig(stream, format="png")
    return stream.getvalue()
