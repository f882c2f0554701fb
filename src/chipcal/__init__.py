"""Flex cracking and solder fatigue of chip parts, by closed form and by finite elements.

The names exported here are the public interface. Every module below is internal.
"""

import importlib
from typing import Any

# Imported on first use, so that closed forms start quickly and work where gmsh cannot load.
_HOMES = {
    "Case": "inputs.case",
    "InputError": "specimen",
    "SolveError": "specimen",
    "Specimen": "specimen",
    "calibrate": "calibration.calibrate",
    "check": "calibration.check",
    "crack_risk": "risk.crack",
    "export": "explore.export",
    "fatigue_life": "fatigue.life",
    "fit_strength": "risk.fit",
    "hysteresis_loop": "fatigue.loop.conditions",
    "read_case": "inputs.case",
    "run": "studies.run",
    "sensitivity": "explore.sensitivity",
    "solve": "explore.solve",
    "sweep": "explore.sweep.grid",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'chipcal' has no attribute {name!r}")
    return getattr(importlib.import_module(f"chipcal.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
