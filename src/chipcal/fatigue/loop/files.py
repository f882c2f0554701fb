"""Plots and files of hysteresis loops."""

from collections.abc import Mapping
from pathlib import Path

from chipcal.analytic.hysteresis import Loop
from chipcal.fatigue.results import LoopResult
from chipcal.output.files import write_files
from chipcal.output.formats import csv_text, json_text
from chipcal.records import header
from chipcal.report.findings import Plot, Series

_STRESS = "Shear stress, MPa"


def loop_plot(title: str, loops: Mapping[str, Loop]) -> Plot:
    """Stress against creep strain, each loop starting from zero at its smallest strain."""
    series = []
    for name, loop in loops.items():
        strain = loop.history.strain - loop.history.strain.min()
        series.append(Series(name, strain.tolist(), loop.history.stress.tolist(), "line"))
    return Plot(title, "Creep shear strain", _STRESS, series)


def history_plot(title: str, loops: Mapping[str, Loop]) -> Plot:
    """Stress against time."""
    series = [
        Series(name, loop.history.time.tolist(), loop.history.stress.tolist(), "line")
        for name, loop in loops.items()
    ]
    return Plot(title, "Time, minutes", _STRESS, series)


def write_loops(folder: Path, result: LoopResult, loops: Mapping[str, Loop]) -> None:
    """Write loop.json, loop.csv, loop.png and a stress history for each loop."""
    from chipcal.report.plots import plot_png

    columns = ("time", "temperature", "stress", "strain")
    rows = [
        {"loop": name, **dict(zip(columns, point, strict=True))}
        for name, loop in loops.items()
        for point in zip(*(getattr(loop.history, each) for each in columns), strict=True)
    ]
    files: dict[str, str | bytes] = {
        "loop.json": json_text({**header("loop"), **result}),
        "loop.csv": csv_text(rows),
        "loop.png": plot_png(loop_plot("Settled hysteresis loop", loops)),
    }
    for name, loop in loops.items():
        plot = history_plot(f"Stress through the {name} cycle", {name: loop})
        files[f"stress-{name}.png"] = plot_png(plot)
    write_files(folder, files, ("loop.json", "stress-*.png"))
