"""The two resistors of Blattau and Hillman's Tables 2 and 3, as cases."""

from typing import Any

from chipcal.inputs.case import Case, read_case

# The paper has no termination and no fillet. Ours is ceramic, under a straight half-height fillet.
_SHARED = {
    "chip.material": "alumina",
    "chip.termination_material": "alumina",
    "joint.solder": "SAC",
    "joint.standoff": 0.1016,
    "joint.fillet_height": 0.5,
    "board.thickness": 1.6,
    "materials.copper.cte": 21e-6,
    "load.delta_t": 180,
}
# The band is the paper's length of solder joint.
RESISTORS = {
    "2512": {"chip.size": "2512", "chip.thickness": 1.5, "chip.band": 1.5, "pad.length": 2.0},
    "1206": {"chip.size": "1206", "chip.thickness": 1.2, "chip.band": 1.125, "pad.length": 1.5},
}


def resistor(size: str, changes: dict[str, Any] | None = None) -> Case:
    """Return the "2512" or the "1206", heated by 180 K."""
    return read_case(_SHARED | RESISTORS[size], changes)
