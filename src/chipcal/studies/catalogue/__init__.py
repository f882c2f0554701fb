"""The studies that `chipcal run` knows: each module here, or in a folder here, with a `STUDY`.

A folder holds the studies of one source, with its vehicles, assumptions and printed figures.
"""

import importlib
import pkgutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from chipcal.report.findings import Findings
from chipcal.specimen.errors import refuse

if TYPE_CHECKING:
    from chipcal.batch import Runner


@dataclass(frozen=True)
class Study:
    """A study's title, its place in the report, and the function that runs it."""

    title: str
    source: str
    order: int
    run: Callable[["Runner"], Findings]
    slow: bool = False


class UnavailableError(RuntimeError):
    """A study needs a program that is not installed. The message says how to get it."""


def all_studies() -> dict[str, Study]:
    """Return the studies in report order, named after their modules."""
    found: dict[str, Study] = {}
    for name, study in _studies_in(__name__):
        if found.setdefault(name, study) is not study:
            raise refuse("study", f"two files in the catalogue are named {name}. Rename one.")
    return dict(sorted(found.items(), key=lambda item: item[1].order))


def _studies_in(package: str) -> Iterator[tuple[str, Study]]:
    for entry in pkgutil.iter_modules(importlib.import_module(package).__path__):
        module = importlib.import_module(f"{package}.{entry.name}")
        if hasattr(module, "STUDY"):
            yield entry.name.replace("_", "-"), module.STUDY
        elif entry.ispkg:
            yield from _studies_in(module.__name__)
