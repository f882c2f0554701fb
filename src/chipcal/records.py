"""Results as plain values, and the header that says what produced a stored one."""

import dataclasses
import math
import platform
from collections.abc import Mapping
from importlib import metadata
from typing import Any

# Raise this only with a migration: every stored result must open in every later release.
FORMAT_VERSION = 1
_LIBRARIES = ("chipcal", "numpy", "scipy", "scikit-fem", "gmsh", "pymetis", "meshio", "pyvista")


def plain(value: Any) -> Any:
    """Return a value as JSON's own types. NaN and infinity become None."""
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
    return versions


def stored(kind: str, content: Mapping[str, Any]) -> dict[str, Any]:
    """Return a result headed by its format, format version and library versions."""
    header = {"format": f"chipcal-{kind}", "format_version": FORMAT_VERSION}
    return {**header, "versions": library_versions(), **content}
