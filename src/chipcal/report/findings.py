"""What a study returns: plain tables, and descriptions of how to show them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from chipcal.fem.results import PackedField

# The band within which two values of a factor count as the same.
AGREEMENT = 0.05
VERDICT_RULE = (
    f"A factor differs if ours is further from the published value than {100 * AGREEMENT:g} % of "
    "it plus the mesh's uncertainty. Otherwise it depends on the mesh if that uncertainty is "
    f"itself over {100 * AGREEMENT:g} %, and is confirmed if not. The scatter of a fit is shown, "
    "but never helps a factor to be confirmed."
)


@dataclass(frozen=True)
class Column:
    """A row key, its heading with the unit, and a format specification such as ".1f" or ".1%"."""

    key: str
    label: str
    format: str = ""


def shown(record: Mapping[str, Any], columns: Sequence[Column]) -> dict[str, Any]:
    """Return those of a record's values that have a column."""
    return {column.key: record[column.key] for column in columns if column.key in record}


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


@dataclass(frozen=True)
class Series:
    """One curve. Points whose y is None are skipped; `error` is the half-height of its bars.

    A curve without a label belongs to the one before it, and takes its colour.
    """

    label: str
    x: Sequence[Any]
    y: Sequence[Any]
    style: Literal["both", "line", "dashed", "points", "bars"] = "both"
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
class Picture:
    """A view of an FE field.

    `scalar` names the data to colour by; without one, the mesh is coloured by region. A solid
    is seen from its planes of symmetry, or from `outside`.
    """

    name: str
    caption: str
    field: PackedField
    scalar: str | None = None
    outside: bool = False


@dataclass(frozen=True)
class Factor:
    """A published calibration factor beside ours. Both uncertainties are absolute.

    `mesh_error` is what the discretisation leaves open; `scatter` is the half-width of a fit's
    95 % interval, or half the spread over the cases.
    """

    name: str
    published: float
    value: float
    mesh_error: float
    scatter: float = 0.0
    basis: str = ""

    @property
    def verdict(self) -> str:
        """Apply `VERDICT_RULE`."""
        band = AGREEMENT * abs(self.published)
        if abs(self.value - self.published) > band + self.mesh_error:
            return "differs"
        return "depends on the mesh" if self.mesh_error > band else "confirmed"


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
