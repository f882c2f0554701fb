"""Figures printed in the source papers. They are only ever compared with, never computed from."""

import tomllib
from importlib import resources
from typing import Any


def published(folder: str) -> dict[str, Any]:
    """Return the tables of published.toml in this folder of the catalogue."""
    file = resources.files("chipcal.studies.catalogue") / folder / "published.toml"
    return tomllib.loads(file.read_text("utf-8"))


def published_rows(folder: str, table: str) -> list[dict[str, Any]]:
    """Return a table of columns as rows. A gap in the printed table is left out of its row."""
    columns = published(folder)[table]
    rows = (zip(columns, values, strict=True) for values in zip(*columns.values(), strict=True))
    return [{key: value for key, value in row if value == value} for row in rows]
