"""What a part's risk says of its own accuracy, as columns of a table."""

from collections.abc import Mapping
from typing import Any

from chipcal.models.held_out import held_out_columns


def bound_columns(answer: Mapping[str, Any]) -> dict[str, Any]:
    return {f"bounds_{key}": value for key, value in answer.get("bounds", {}).items()}


def error_columns(answer: Mapping[str, Any]) -> dict[str, Any]:
    """Return the errors of the mesh or of the fitted model, whichever it has."""
    return {**answer.get("mesh", {}), **held_out_columns(answer.get("held_out"))}
