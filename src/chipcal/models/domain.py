"""The domain of a calibration: the span of its cases in each quantity that could matter."""

from collections.abc import Callable, Mapping, Sequence

from chipcal.analytic.ranges import Range
from chipcal.specimen import Specimen
from chipcal.specimen.parts import FILLET_HEIGHTS

# By the name that tables store: the key to change, the unit, and how to measure it.
QUANTITIES: dict[str, tuple[str, str, Callable[[Specimen], float]]] = {
    "length": ("chip.length", "mm", lambda s: s.chip.length),
    "width": ("chip.width", "chip lengths", lambda s: s.chip.width / s.chip.length),
    "thickness": ("chip.thickness", "chip lengths", lambda s: s.chip.thickness / s.chip.length),
    "band": ("chip.band", "chip lengths", lambda s: s.chip.band / s.chip.length),
    "termination": ("chip.termination", "mm", lambda s: s.chip.termination),
    "termination_sides": ("chip.termination_sides", "sides", lambda s: s.chip.termination_sides),
    "ceramic_modulus": ("chip.material", "MPa", lambda s: s.chip.material.modulus),
    "solder_modulus": ("joint.solder", "MPa", lambda s: s.joint.solder.modulus),
    "standoff": ("joint.standoff", "mm", lambda s: s.joint.standoff),
    "equilibrium": (
        "joint.fillet",
        "(1 if equilibrium)",
        lambda s: s.joint.fillet == "equilibrium",
    ),
    "fillet": ("joint.fillet", "usual height", lambda s: FILLET_HEIGHTS[s.joint.fillet]),
    "fillet_height": (
        "joint.fillet_height",
        "times the fillet's usual",
        lambda s: s.joint.fillet_height / FILLET_HEIGHTS[s.joint.fillet],
    ),
    "pad_length": ("pad.length", "bands", lambda s: s.pad.length / s.chip.band),
    "pad_width": ("pad.width", "chip widths", lambda s: s.pad.width / s.chip.width),
    "pad_gap": (
        "pad.gap",
        "times the gap between bands",
        lambda s: s.pad.gap / (2 * s.chip.band_edge),
    ),
    "pad_thickness": ("pad.thickness", "mm", lambda s: s.pad.thickness),
    "board_thickness": ("board.thickness", "mm", lambda s: s.board.thickness),
    "board_width": ("board.width", "mm", lambda s: s.board.width),
    "board_width_ratio": ("board.width", "chip widths", lambda s: s.board.width / s.chip.width),
    "board_modulus": ("board.material", "MPa", lambda s: s.board.flexural_modulus),
    "board_poisson": ("board.material", "Poisson's ratio", lambda s: s.board.material.poisson),
    "planes": ("board.planes", "pairs", lambda s: len(s.board.planes)),
    "mask": ("board.mask", "mm", lambda s: s.board.mask),
}
# The stress is that of a chip on the stretched side of the board.
TENSION = Range("load", 0, 1, "surface strain", lambda s: s.strain)
# Cases are rounded to four digits, so a bound of the design can lie just outside them.
_SLACK = 0.002


def domain_of(specimens: Sequence[Specimen]) -> dict[str, list[float]]:
    """Return the least and greatest of each quantity."""
    spans = {}
    for name, (_, _, measure) in QUANTITIES.items():
        values = [float(measure(specimen)) for specimen in specimens]
        spans[name] = [float(f"{min(values):.4g}"), float(f"{max(values):.4g}")]
    return spans


def domain_ranges(domain: Mapping[str, Sequence[float]]) -> tuple[Range, ...]:
    return tuple(
        Range(key, float(domain[name][0]), float(domain[name][1]), unit, measure, _SLACK)
        for name, (key, unit, measure) in QUANTITIES.items()
        if name in domain
    )
