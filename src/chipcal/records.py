"""Results as plain values, and the header that says what produced a stored one."""

import dataclasses
import math
import platform
from collections.abc import Mapping
from importlib import metadata
from typing import Any, TypedDict, TypeVar

# By kind, where it is not 1. Every earlier version must open in every later release.
_FORMAT_VERSIONS = {"calibration": 2}
_PLAIN = (str, int, type(None))
_LIBRARIES = ("chipcal", "numpy", "scipy", "scikit-fem", "gmsh", "meshio", "pyvista")


Value = TypeVar("Value")


class Stored(TypedDict):
    """The kind of a result, its format's version, and the libraries that produced it."""

    format: str
    format_version: int
    versions: dict[str, str]


def plain(value: Any) -> Any:
    """Return a value as JSON's own types. NaN and infinity become None."""
    # Most values are these, and a long parts list has hundreds of thousands of them.
    if type(value) in _PLAIN or (type(value) is float and math.isfinite(value)):
        return value
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        fields = (field for field in dataclasses.fields(value) if field.compare)
        return {field.name: plain(getattr(value, field.name)) for field in fields}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


def library_versions() -> dict[str, str]:
    """Return the versions of Python and of the libraries that a result depends on."""
    versions = {"python": platform.python_version()}
    for name in _LIBRARIES:
        try:
            versions[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            versions[name] = "unknown"
    # Programs may read this key, which format 1 has.
    return versions | {"pymetis": "unused"}


def format_version(kind: str) -> int:
    """Return the version in which results of this kind are written."""
    return _FORMAT_VERSIONS.get(kind, 1)


def header(kind: str) -> Stored:
    """Return what a stored result of this kind opens with."""
    return {
        "format": f"chipcal-{kind}",
        "format_version": format_version(kind),
        "versions": library_versions(),
    }


def present(value: Value | None) -> Value:
    """Return a value that a result may lack, where the caller's input ensures that it has it."""
    assert value is not None
    return value
