"""Read a board, in whichever form it is given, and its gauges."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import shapely
from shapely import Polygon

from chipcal.inputs.boards import gauges as gauge_tables
from chipcal.inputs.boards.formats import FORMATS, board_format
from chipcal.inputs.boards.gauges import Gauge, read_gauges
from chipcal.inputs.boards.layout import Layout, PlacedChip
from chipcal.inputs.boards.outline import place_text
from chipcal.inputs.boards.placement import read_placement
from chipcal.inputs.parts.chips import MAX_ROWS
from chipcal.inputs.results import FileRead
from chipcal.inputs.tables.files import read_table
from chipcal.inputs.tables.renaming import renamed
from chipcal.notices import notify
from chipcal.notices.wording import listed
from chipcal.specimen import InputError
from chipcal.specimen.errors import refuse


def on_board(
    region: Polygon, chips: Sequence[PlacedChip], gauges: Sequence[Gauge], path: str
) -> list[PlacedChip]:
    """Return the chips on this piece of the outline. Every gauge must be."""
    shapely.prepare(region)

    def is_on(at: complex) -> bool:
        return bool(shapely.intersects_xy(region, at.real, at.imag))

    for gauge in gauges:
        if not is_on(gauge.at):
            where = place_text(gauge.at.real, gauge.at.imag)
            raise InputError(f"{gauge.place}: {where} is off the board, or in a hole.")
    kept = [chip for chip in chips if is_on(chip.at)]
    off = [chip.line.ref for chip in chips if not is_on(chip.at)]
    if off and not kept:
        raise InputError(f"{path}: every chip is off the board: {listed(off)}.")
    if off:
        notify("chips-off-board", "parts", parts=off)
    return kept


def read_sources(
    board: str | os.PathLike[str],
    rectangle: str | Sequence[float | str] | None,
    gauges: str | os.PathLike[str] | None,
    cases: list[str],
    columns: Mapping[str, str] | None,
    footprints: Mapping[str, str] | None,
) -> tuple[Layout, list[Gauge], list[FileRead]]:
    """Return what the files hold. `cases` are the load cases that gauges may name."""
    drawn = board_format(Path(board))
    tables = [] if drawn else [read_table(board, MAX_ROWS)]
    tables += [] if gauges is None else [read_table(gauges, gauge_tables.MAX_ROWS)]
    tables = renamed(tables, columns)
    if drawn and rectangle is not None:
        raise refuse("rectangle", f"is for a placement file. A {drawn.kind} has its own outline.")
    if drawn:
        layout = drawn.read(Path(board), footprints)
    elif rectangle is not None:
        layout = read_placement(tables[0], rectangle, footprints)
    else:
        raise refuse(
            "rectangle",
            f"{board} is no {' or '.join(each.kind for each in FORMATS)}. With a placement file, "
            "give the outline as --rectangle X1,Y1,X2,Y2.",
        )
    layout = _named_apart(layout)
    if gauges is None:
        return layout, [], [layout.read]
    found, read = read_gauges(tables[-1], cases, layout.y_down)
    return layout, found, [layout.read, read]


def _named_apart(layout: Layout) -> Layout:
    """A panel repeats its designators, and a result needs one name for each part."""
    counts = dict.fromkeys((chip.line.ref for chip in layout.chips), 0)
    chips = []
    for chip in layout.chips:
        ref = name = chip.line.ref
        while counts[ref] and name in counts:
            counts[ref] += 1
            name = f"{ref} ({counts[ref]})"
        counts[name] = 1
        chips.append(replace(chip, line=replace(chip.line, ref=name)))
    if twice := [ref for ref, count in counts.items() if count > 1]:
        notify("designators-repeated", "parts", parts=twice)
    return replace(layout, chips=chips)
