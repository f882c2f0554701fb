"""The domain of a calibration: the span of its cases in each quantity that could matter."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from chipcal.analytic.ranges import Range
from chipcal.specimen import Specimen
from chipcal.specimen.parts import FILLET_HEIGHTS


def _softness(name: str, specimen: Specimen) -> float:
    laminate = specimen.board.material
    isotropic = laminate.isotropic_shear_modulus if "shear" in name else laminate.modulus
    return float(getattr(laminate, name) / isotropic)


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
    "toe": ("pad.length", "bands past the chip's end", lambda s: s.toe / s.chip.band),
    "pad_thickness": ("pad.thickness", "mm", lambda s: s.pad.thickness),
    "board_thickness": ("board.thickness", "mm", lambda s: s.board.thickness),
    "board_width": ("board.width", "mm", lambda s: s.board.width),
    "board_width_ratio": ("board.width", "chip widths", lambda s: s.board.width / s.chip.width),
    "board_modulus": ("board.material", "MPa", lambda s: s.board.flexural_modulus),
    "board_poisson": ("board.material", "Poisson's ratio", lambda s: s.board.material.poisson),
    **{
        name: ("board.material", f"times the isotropic {name}", partial(_softness, name))
        for name in ("shear_modulus", "modulus_through", "shear_modulus_through")
    },
    "poisson_through": (
        "board.material",
        "poisson_through",
        lambda s: s.board.material.poisson_through,
    ),
    "planes": ("board.planes", "pairs", lambda s: len(s.board.planes)),
    "mask": ("board.mask", "mm", lambda s: s.board.mask),
}
_EXPANSIONS: dict[str, tuple[str, str, Callable[[Specimen], float]]] = {
    "mismatch": (
        "chip.material",
        "ppm/K less than the board",
        lambda s: 1e6 * (s.board.cte - s.chip.material.cte),
    ),
    "solder_cte": ("joint.solder", "ppm/K", lambda s: 1e6 * s.joint.solder.cte),
    "board_cte": ("board.material", "ppm/K", lambda s: 1e6 * s.board.cte),
    "board_cte_through": (
        "board.material",
        "ppm/K through the board",
        lambda s: 1e6 * s.board.material.cte_through,
    ),
    "pad_cte": ("pad.material", "ppm/K", lambda s: 1e6 * s.pad.material.cte),
}
QUANTITIES |= _EXPANSIONS
# The stress is that of a chip on the stretched side of the board.
TENSION = Range("load", 0, 1, "surface strain", lambda s: s.strain)
# Cases are rounded to four digits, so a bound of the design can lie just outside them.
_SLACK = 0.002


def domain_of(specimens: Sequence[Specimen]) -> dict[str, list[float]]:
    """Return the least and greatest of each quantity. Expansion counts only in heated specimens."""
    spans, heated = {}, specimens[0].require_load().kind == "delta_t"
    for name, (_, _, measure) in QUANTITIES.items():
        if name in _EXPANSIONS and not heated:
            continue
        values = [float(measure(specimen)) for specimen in specimens]
        spans[name] = [float(f"{min(values):.4g}"), float(f"{max(values):.4g}")]
    return spans


def domain_ranges(domain: Mapping[str, Sequence[float]]) -> tuple[Range, ...]:
    return tuple(
        Range(key, float(domain[name][0]), float(domain[name][1]), unit, measure, _SLACK)
        for name, (key, unit, measure) in QUANTITIES.items()
        if name in domain
    )
