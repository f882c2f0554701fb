"""A strain-gauge log: single gauges and 0/45/90 rosettes, and their peaks along an axis."""

import os
import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chipcal.analytic.rosette import principal_strain, strain_along
from chipcal.inputs.quantities import UNITS, plain_unit, unit_conversion
from chipcal.inputs.tables.header import Column, plain_name, split_heading
from chipcal.inputs.tables.table import Table, read_table
from chipcal.specimen import InputError
from chipcal.specimen.errors import refuse, suggest
from chipcal.specimen.loads import MAX_STRAIN

_TIME = re.compile(r"\b(time|timestamp|datetime|elapsed|seconds|zeit)\b|^t$")
_NOT_A_GAUGE = re.compile(
    r"^(date|sample|scan|index|id|no|n|#|row|step|event|note|comment|temp|temperature|humidity|rh"
    r"|force|load|column)s?\b"
)
_GRID = re.compile(r"(.*?)[\s_.@(\[-]*(?<!\d)0?(0|45|90)\s*(?:°|deg|degrees)?[)\]]?", re.I)
_GRIDS = ("0", "45", "90")


@dataclass(frozen=True)
class Peak:
    """The largest tension along an axis, and where in the log it is."""

    gauge: str
    strain: float
    row: int
    time: str | None


@dataclass
class GaugeLog:
    """Strains by gauge: one array for a single gauge, three for a rosette."""

    table: Table
    gauges: dict[str, list[NDArray[np.float64]]]
    warnings: list[str]
    _peaks: dict[tuple[str, float | None], Peak] = field(default_factory=dict)

    def named(self, name: str) -> str:
        """Return the log's own spelling of a gauge's name."""
        for known in self.gauges:
            if plain_name(known) == plain_name(name):
                return known
        raise refuse("gauge", f"{name!r} is not in {self.table.path}. {suggest(name, self.gauges)}")

    def peak(self, name: str, angle: float | None) -> Peak:
        """Return a gauge's peak at this angle; without one, a rosette's in its worst direction."""
        grids = self.gauges[name]
        angle = None if angle is None or len(grids) == 1 else angle % 180
        if (name, angle) not in self._peaks:
            if len(grids) == 1:
                strains = grids[0]
            elif angle is None:
                strains = principal_strain(*grids)
            else:
                strains = strain_along(grids[0], grids[1], grids[2], angle)
            index = int(np.nanargmax(strains))
            clocks = (column for column in self.table.columns if _TIME.search(column.name))
            time = next((self.table.cells[index, column.index] for column in clocks), None)
            row = int(self.table.rows[index])
            self._peaks[name, angle] = Peak(name, float(strains[index]), row, time)
        return self._peaks[name, angle]


def read_log(path: str | os.PathLike[str], unit: str = "") -> GaugeLog:
    """Return the gauges of a log. `unit` is that of the columns whose heading gives none."""
    try:
        unit_conversion(unit, "strain")
    except InputError as error:
        raise refuse("unit", str(error)) from None
    table = read_table(path)
    channels, warnings = _channels(table, unit)
    strains = {name: _strains(table, column, unit, warnings) for name, column in channels.items()}
    rosettes: dict[str, dict[str, str]] = {}
    for name in strains:
        if match := _GRID.fullmatch(name):
            rosettes.setdefault(match[1] or "rosette", {})[match[2]] = name
    gauges = {}
    for rosette, grids in rosettes.items():
        if len(grids) == 3:
            gauges[rosette] = [strains.pop(grids[angle]) for angle in _GRIDS]
            if np.isnan(sum(gauges[rosette])).all():
                raise table.refuse(None, None, f"no row holds all three grids of {rosette!r}.")
        elif len(grids) == 2:
            missing = next(angle for angle in _GRIDS if angle not in grids)
            warnings.append(
                f"log: rosette {rosette!r} has no {missing} degree grid, so the other two are "
                "read as single gauges."
            )
    if shared := gauges.keys() & strains.keys():
        raise table.refuse(None, None, f"{min(shared)!r} names a gauge and a rosette. Rename one.")
    gauges |= {name: [values] for name, values in strains.items()}
    return GaugeLog(table, dict(sorted(gauges.items())), warnings)


def _channels(table: Table, unit: str) -> tuple[dict[str, Column], list[str]]:
    """Return the columns that hold strains, by name, and a warning for the doubtful others."""
    measured = [column for column in table.columns if _may_be_gauge(column)]
    marked = [column for column in measured if plain_unit(column.unit) in UNITS["strain"]]
    channels: dict[str, Column] = {}
    skipped = []
    for column in measured:
        name = split_heading(column.heading)[0]
        if _GRID.fullmatch(column.unit):
            # In "R1 (45°)" the brackets hold the grid, not a unit.
            name, column = column.heading, Column(column.index, column.heading, column.name, "")
        cells = [cell for cell in table.cells[:200, column.index].tolist() if cell]
        numeric = any(re.match(r"[+\-−]?[.,]?\d", cell) for cell in cells)
        if column in marked or (numeric and not column.unit and (unit or not marked)):
            if name in channels:
                raise table.refuse(None, column, "is there twice. Rename one.")
            channels[name] = column
        elif numeric and not any(plain_unit(column.unit) in units for units in UNITS.values()):
            skipped.append(repr(column.heading))
    if not channels:
        raise table.refuse(
            None, None, f"has no strains. Head a gauge like 'G1 (microstrain)'. {table.listing}"
        )
    note = f"log: {', '.join(skipped)} left out, having no unit of strain in the heading."
    return channels, [note] if skipped else []


def _may_be_gauge(column: Column) -> bool:
    if plain_unit(column.unit) in UNITS["strain"].keys() - UNITS["ratio"].keys():
        return True
    return not (_TIME.search(column.name) or _NOT_A_GAUGE.match(column.name))


def _strains(table: Table, column: Column, unit: str, warnings: list[str]) -> NDArray[Any]:
    values = table.numbers(column, "strain", unit, allow_blank=True)
    missing = np.isnan(values)
    if missing.all():
        raise table.refuse(None, column, "is empty. Delete the column.")
    if missing.any():
        warnings.append(
            f"log: {column.heading!r} is empty in {missing.sum()} of {len(table)} rows, first in "
            f"row {table.rows[missing.argmax()]}. A peak there would be missed."
        )
    impossible = np.abs(values) > MAX_STRAIN
    if impossible.any():
        index = int(impossible.argmax())
        raise table.refuse(
            index,
            column,
            f"a strain of {values[index]:g} is a unit slip or a broken gauge. Put the unit in the "
            "heading, as in 'G1 (microstrain)', or give --unit microstrain.",
        )
    return values
