"""A study as results.json holds it."""

from typing import Any, TypedDict

from chipcal.specimen.units import LikeItsKey


class FactorRecord(TypedDict):
    """A published factor beside ours. Both uncertainties are absolute."""

    name: str
    published: LikeItsKey
    value: LikeItsKey
    mesh_error: LikeItsKey
    scatter: LikeItsKey
    basis: str
    verdict: str


class TableRecord(TypedDict):
    """Rows, and for each of their keys a heading with its unit."""

    columns: dict[str, str]
    rows: list[dict[str, Any]]


class StudyRecord(TypedDict):
    """One study's findings."""

    title: str
    source: str
    summary: list[str]
    factors: list[FactorRecord]
    tables: dict[str, TableRecord]
    assumptions: list[str]
    inputs: dict[str, Any]
