"""Solve tasks in groups, all side by side."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from chipcal.batch import Runner


def map_groups(runner: Runner, groups: Iterable[Iterable["partial[Any]"]]) -> list[list[Any]]:
    """Return the tasks' results, grouped as the tasks are."""
    tasks = [list(group) for group in groups]
    solved = iter(runner.map(task for group in tasks for task in group))
    return [[next(solved) for _ in group] for group in tasks]
