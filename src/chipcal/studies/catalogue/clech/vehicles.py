"""The test vehicles of Clech (2005): what the text gives, and what had to be assumed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from chipcal.analytic.hysteresis import CreepJoint
from chipcal.fatigue.joint import read_assembly
from chipcal.inputs.case import read_case
from chipcal.notices import collecting


@dataclass(frozen=True)
class Vehicle:
    """Case keys. Each assumed one has the value that is used, then the others that are tried.

    The keys "creep.SAC" and "creep.SnPb" choose each alloy's law.
    """

    name: str
    title: str
    given: Mapping[str, Any]
    assumed: Mapping[str, tuple[Any, ...]]

    @property
    def values(self) -> dict[str, Any]:
        return {key: tried[0] for key, tried in self.assumed.items()} | dict(self.given)

    def changed(self, key: str, value: Any) -> "Vehicle":
        return replace(self, given={**self.given, key: value})

    @collecting()
    def joint(self, solder: str = "SAC") -> CreepJoint:
        """The outermost joint in this alloy."""
        values = self.values
        keys = {key: value for key, value in values.items() if not key.startswith("creep.")}
        alloy = {"joint.solder": solder, "loop.creep": values[f"creep.{solder}"]}
        joint = read_assembly(read_case(keys | alloy)).joint
        assert isinstance(joint, CreepJoint)
        return joint


_SAC = {"creep.SAC": ("schubert-sac", "wiese-sac")}
_LAWS = _SAC | {"creep.SnPb": ("darveaux-snpb", "wong-snpb")}
_MODULI = {"materials.alumina.modulus": "37 Mpsi", "materials.FR-4.modulus": "2.5 Mpsi"}
_CERAMIC = _MODULI | {"array.dnp": 19.1, "materials.alumina.cte": "6.5 ppm/K"}
_BOARD_CTE = {"materials.FR-4.cte": ("16 ppm/K", "14 ppm/K", "18 ppm/K")}

CBGA = Vehicle(
    "cbga",
    "CBGA of the acceleration factors",
    _CERAMIC
    | {"array.pitch": 1.0, "array.thickness": 2.4, "joint.standoff": "15 mil"}
    | {"board.thickness": "72 mil", "materials.FR-4.cte": "12.2 ppm/K"},
    _SAC
    | {
        "array.joint_diameter": (0.7, 0.55, 0.85),
        "materials.FR-4.poisson": (0.18, 0.11, 0.3),
    },
)
# Its geometry is only in a figure, so the other CBGA's stands in for it.
DWELL_CBGA = Vehicle(
    "dwell-cbga",
    "CBGA of the dwell and ramp studies",
    _CERAMIC,
    _LAWS
    | {
        "array.pitch": (1.0, 1.27),
        "array.thickness": (2.4, 0.8, 2.9),
        "array.joint_diameter": (0.7, 0.55, 0.85),
        "joint.standoff": (0.381, 0.25, 0.9),
        "board.thickness": (1.83, 1.57, 2.36),
        "materials.FR-4.cte": ("12.2 ppm/K", "10 ppm/K", "16 ppm/K"),
    },
)
# Under the die, the package is taken as one plate of die, mould and substrate.
PBGA = Vehicle(
    "pbga",
    "PBGA of the hot dwell and ramp studies",
    {"array.pitch": 1.0, "array.material": "package", "board.thickness": 2.36},
    _LAWS
    | _BOARD_CTE
    | {
        "array.dnp": (12.0, 10.6),
        "array.thickness": (1.7, 1.2, 2.2),
        "array.joint_diameter": (0.5, 0.4, 0.6),
        "joint.standoff": (0.45, 0.35, 0.55),
        "materials.package.modulus": ("40 GPa", "25 GPa", "60 GPa"),
        "materials.package.cte": ("8 ppm/K", "6 ppm/K", "10 ppm/K"),
    },
)
FLIP_CHIP = Vehicle(
    "flip-chip",
    "Flip chip of the mean temperature study",
    {"array.material": "silicon"},
    _LAWS
    | _BOARD_CTE
    | {
        "array.dnp": (3.5, 2.0, 7.0),
        "array.pitch": (0.25, 0.2, 0.4),
        "array.thickness": (0.6, 0.3),
        "array.joint_diameter": (0.12, 0.09, 0.15),
        "joint.standoff": (0.08, 0.05, 0.12),
        "board.thickness": (1.6, 0.8),
        "materials.silicon.modulus": ("130 GPa", "169 GPa"),
        "materials.silicon.cte": ("2.8 ppm/K", "2.3 ppm/K"),
    },
)
