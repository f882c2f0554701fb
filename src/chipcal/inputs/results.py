"""What was read from a user's file, as commands report it and `inspect_file` returns it."""

from typing import TypedDict

from chipcal.notices import Reported


class ColumnRead(TypedDict):
    """A column's heading, what it was taken for, and the unit that its numbers were read in."""

    heading: str
    role: str
    unit: str


class SkippedRows(TypedDict):
    """How many rows were left out for one reason, and the first few of their numbers."""

    reason: str
    count: int
    rows: list[int]


class FileRead(TypedDict):
    """One file: its `kind`, such as "strain log", how it was saved, and what was made of it."""

    path: str
    kind: str
    format: str
    columns: list[ColumnRead]
    rows_used: int
    skipped: list[SkippedRows]
    notes: list[str]


class InspectResult(FileRead, Reported):
    """What `inspect_file` returns. `problem` is why a command would refuse the file."""

    problem: str | None
