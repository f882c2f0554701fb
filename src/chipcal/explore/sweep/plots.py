"""Plots of a sweep: each measure against the first key, with a curve for each other combination."""

from typing import Literal

from chipcal.explore.axes import axis_label
from chipcal.explore.results import SweepResult
from chipcal.explore.route import MEASURES, Route
from chipcal.report.findings import Plot, Series

_MAX_CURVES = 8


def sweep_plots(result: SweepResult, route: Route) -> dict[str, Plot]:
    rows, keys = result["rows"], result["varied"]
    axis = keys[0] if keys else None
    x = [row[axis] if axis else number for number, row in enumerate(rows, start=1)]
    x = [value if isinstance(value, float | int) else str(value) for value in x]
    groups: dict[str, list[int]] = {}
    for index, row in enumerate(rows):
        groups.setdefault(", ".join(f"{key} = {row[key]}" for key in keys[1:]), []).append(index)
    model, fe = route.model, route.fe
    sources = {"closed_form": model.name} | ({"fe": f"{fe.dim}D FE"} if fe else {})
    if len(groups) * len(sources) > _MAX_CURVES:
        groups = {"all cases": list(range(len(rows)))}

    plots = {}
    for measure in dict.fromkeys(model.measures + (fe.measures if fe else ())):
        series = []
        for name, members in groups.items():
            is_curve = axis and len({x[index] for index in members}) == len(members)
            members.sort(key=lambda index: 0 if isinstance(x[index], str) else x[index])
            for source, label in sources.items():
                key = f"{source}_{measure}"
                if source == "closed_form" and fe and measure in ("stress", "max_stress"):
                    # A closed form has one stress, which goes beside the measure it stands for.
                    key = "closed_form_stress" if measure == model.compared_with else ""
                y = [rows[index].get(key) for index in members]
                if all(value is None for value in y):
                    continue
                errors = [
                    abs(rows[i].get(key, 0)) * rows[i].get(f"{key}_error", 0) for i in members
                ]
                style: Literal["both", "points"] = "both" if is_curve else "points"
                text = f"{label}, {name}" if name else label
                bars = errors if source == "fe" or model.is_fe else None
                series.append(Series(text, [x[i] for i in members], y, style, bars))
        if series:
            title = MEASURES[measure][0].upper() + MEASURES[measure][1:]
            x_label = axis_label(axis) if axis else "Row of the table"
            plots[measure] = Plot(
                title.partition(",")[0], x_label, title, series, log_y=measure == "life"
            )
    return plots
