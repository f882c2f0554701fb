"""Draw a `Plot`, legibly in print and without a screen."""

import io
from itertools import cycle

import matplotlib as mpl
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chipcal.report.findings import Plot, Series

# Okabe and Ito's colours; markers tell the curves apart on paper too.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#222222", "#cc79a7", "#e69f00", "#56b4e9", "#888888")
_MARKERS = "osD^vPX<>"
_LINE_STYLES = {"both": "-", "line": "-", "dashed": "--", "points": "none"}
_STYLE = {
    "font.size": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "svg.hashsalt": "chipcal",
    # Users' names are text, even with dollar signs in them.
    "text.parse_math": False,
}


def plot_svg(plot: Plot) -> str:
    """Return the plot as an SVG document."""
    return _render(plot, "svg").decode()


def plot_png(plot: Plot) -> bytes:
    """Return the plot as a PNG image."""
    return _render(plot, "png")


def _render(plot: Plot, kind: str) -> bytes:
    with mpl.rc_context(_STYLE):  # type: ignore[arg-type]
        legend_rows = (len(plot.series) + 1) // 2
        figure = Figure(figsize=(6.2, 3.7 + 0.2 * legend_rows), layout="constrained")
        axes = figure.subplots()
        bars = [series for series in plot.series if series.style == "bars"]
        looks = zip(cycle(_COLOURS), cycle(_MARKERS))
        for index, series in enumerate(plot.series):
            if series.label or index == 0:
                colour, marker = next(looks)
            if series.style == "bars":
                _draw_bars(axes, series, colour, bars.index(series), len(bars))
            else:
                _draw_curve(axes, series, colour, marker)
        _label(axes, plot)
        if len(plot.series) > 1:
            figure.legend(loc="outside lower center", ncols=2, frameon=False)
        stream = io.BytesIO()
        figure.savefig(stream, format=kind, dpi=150, metadata={"Date": None, "Creator": None})
    return stream.getvalue()


def _draw_curve(axes: Axes, series: Series, colour: str, marker: str) -> None:
    shown = [index for index, y in enumerate(series.y) if y is not None]
    x, y = ([values[index] for index in shown] for values in (series.x, series.y))
    axes.errorbar(
        x,
        y,
        yerr=None if series.error is None else [abs(series.error[index] or 0) for index in shown],
        label=series.label,
        color=colour,
        linestyle=_LINE_STYLES[series.style],
        linewidth=1.3,
        marker=marker if series.style in ("both", "points") else None,
        markersize=5 if len(x) < 40 else 3,
        markerfacecolor="white" if series.style == "points" else colour,
        capsize=2,
    )


def _draw_bars(axes: Axes, series: Series, colour: str, index: int, count: int) -> None:
    width = 0.8 / count
    places = np.arange(len(series.x))
    heights = np.array(series.y, dtype=float)
    errors = None if series.error is None else abs(np.array(series.error, dtype=float))
    offset = (index - (count - 1) / 2) * width
    axes.bar(places + offset, heights, width, yerr=errors, label=series.label, color=colour)
    axes.set_xticks(places, [str(name) for name in series.x])
    axes.axhline(0, color="black", linewidth=0.6)


def _label(axes: Axes, plot: Plot) -> None:
    axes.set_title(plot.title, loc="left", fontsize=10, fontweight="bold", wrap=True)
    axes.set(xlabel=plot.x_label, ylabel=plot.y_label)
    axes.grid(color="#e3e3e3", linewidth=0.6)
    for log, axis, set_scale in (
        (plot.log_x, axes.xaxis, axes.set_xscale),
        (plot.log_y, axes.yaxis, axes.set_yscale),
    ):
        if log:
            set_scale("log")
            low, high = sorted(axis.get_view_interval())
            steps = (1,) if high > 300 * low else (1, 2, 5) if high > 6 * low else range(1, 10)
            axis.set_major_locator(ticker.LogLocator(subs=list(steps)))
            axis.set_major_formatter(ticker.FormatStrFormatter("%g"))
            axis.set_minor_formatter(ticker.NullFormatter())
    names = {x for series in plot.series for x in series.x if isinstance(x, str)}
    if len(names) * max(map(len, names), default=0) > 65:
        for text in axes.get_xticklabels():
            text.set(rotation=30, horizontalalignment="right", rotation_mode="anchor")
