"""What a study returns: plain tables, and descriptions of how to show them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from chipcal.fem.results import PackedField
from chipcal.report.verdicts import Factor

Style = Literal["both", "line", "dashed", "points", "bars"]


@dataclass(frozen=True)
class Column:
    """A row key, its heading with the unit, and a format specification such as ".1f" or ".1%"."""

    key: str
    label: str
    format: str = ""


def with_error(key: str, label: str, format: str, error: str = ".1%") -> tuple[Column, Column]:
    """Return a column, and that of its relative error."""
    return Column(key, label, format), Column(f"{key}_error", "error", error)


def shown(record: Mapping[str, Any], columns: Sequence[Column]) -> dict[str, Any]:
    """Return those of a record's values that have a column."""
    return {column.key: record[column.key] for column in columns if column.key in record}


@dataclass(frozen=True)
class Series:
    """One curve. Points whose y is None are skipped; `error` is the half-height of its bars.

    A curve without a label belongs to the one before it, and takes its colour.
    """

    label: str
    x: Sequence[Any]
    y: Sequence[Any]
    style: Style = "both"
    error: Sequence[Any] | None = None


@dataclass(frozen=True)
class Plot:
    """Curves on one pair of axes. Labels carry their units."""

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    log_x: bool = False
    log_y: bool = False


@dataclass(frozen=True)
class Table:
    """Rows of plain values. A study's first table is STUDY.csv, the others STUDY-name.csv."""

    name: str
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Mapping[str, Any]]

    def values(self, key: str) -> list[Any]:
        """Return one column, with None where a row lacks it."""
        return [row.get(key) for row in self.rows]

    def ratios(self, top: str, bottom: str) -> list[float]:
        """Return one column over another, in the rows that have both."""
        return [row[top] / row[bottom] for row in self.rows if top in row and bottom in row]

    def where(self, key: str, value: Any) -> "Table":
        return replace(self, rows=[row for row in self.rows if row[key] == value])

    def by(self, key: str) -> dict[Any, Mapping[str, Any]]:
        return {row[key]: row for row in self.rows}

    def curves(self, x: str, labels: Mapping[str, str], style: Style | None = None) -> list[Series]:
        """Return a curve for each labelled key, with bars where the rows have KEY_error.

        Without a `style`, published values are points, and curves without bars are dashed.
        """
        found = []
        for key, label in labels.items():
            y, errors = self.values(key), self.values(f"{key}_error")
            bars = None if None in errors else [a * b for a, b in zip(y, errors, strict=True)]
            usual: Style = "points" if "published" in key else "both" if bars else "dashed"
            found.append(Series(label, self.values(x), y, style or usual, bars))
        return found

    def plot(
        self,
        title: str,
        x: Column,
        y_label: str,
        labels: Mapping[str, str],
        *more: Series,
        style: Style | None = None,
        log: Literal["", "x", "y", "xy"] = "",
    ) -> Plot:
        """Return a plot of the `curves` against one column, and of any `more` series."""
        series = [*self.curves(x.key, labels, style), *more]
        return Plot(title, x.label, y_label, series, "x" in log, "y" in log)


@dataclass(frozen=True)
class Picture:
    """A view of an FE field.

    `scalar` names the data to colour by; without one, the mesh is coloured by region. A solid
    is seen from its planes of symmetry, or from `outside`. With `ceramic`, the colours span the
    ceramic's values and not the metal's.
    """

    name: str
    caption: str
    field: PackedField
    scalar: str | None = None
    outside: bool = False
    ceramic: bool = False


@dataclass(frozen=True)
class Headline:
    """A finding for the top of the report, in words that need no paper and no symbol."""

    claim: str
    evidence: str


@dataclass(frozen=True)
class Findings:
    """A study's result. Any figure in `summary` is computed from the tables, never typed in."""

    summary: Sequence[str]
    tables: Sequence[Table]
    plots: Sequence[Plot] = ()
    factors: Sequence[Factor] = ()
    pictures: Sequence[Picture] = ()
    assumptions: Sequence[str] = ()
    inputs: Mapping[str, Any] = field(default_factory=dict)
    headline: Headline | None = None

    @property
    def has_costs(self) -> bool:
        return any(factor.cost for factor in self.factors)
