"""A study as results.json holds it."""

from typing import Any, TypedDict

from chipcal.specimen.units import LikeItsKey, Ratio


class FactorRecord(TypedDict):
    """A published factor beside ours, with the fields that `Factor` describes."""

    name: str
    published: LikeItsKey
    value: LikeItsKey
    mesh_error: LikeItsKey
    scatter: LikeItsKey
    basis: str
    meaning: str
    equation: str
    span: list[LikeItsKey] | None
    unstated: str
    misfit: Ratio | None
    better_form: str
    cost: dict[str, list[Ratio]]
    verdict: str


class HeadlineRecord(TypedDict):
    """A finding in plain words, and the study that it comes from."""

    study: str
    claim: str
    evidence: str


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
