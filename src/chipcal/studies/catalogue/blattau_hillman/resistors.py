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
# The ends of what is plausible for what the paper leaves unstated, one at a time.
UNSTATED: tuple[dict[str, Any], ...] = (
    {"joint.fillet": "starved", "joint.fillet_height": 0.2},
    {"joint.fillet": "bulbous", "joint.fillet_height": 1.0},
    {"board.width": 10.0},
)
VARIED = "the fillet, from low and hollow to full and bulging, and the board's width, from 10 mm"


def resistor(size: str, changes: dict[str, Any] | None = None) -> Case:
    """Return the "2512" or the "1206", heated by 180 K."""
    return read_case(_SHARED | RESISTORS[size], changes)
