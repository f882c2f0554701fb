"""Published Weibull strengths, each with the stress measure that it belongs to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from chipcal.analytic.weibull import characteristic_strength
from chipcal.specimen.ceramics import ALUMINA_MODULUS, ALUMINA_STRENGTH, BULK_DIELECTRICS

# The standard bend coupon, as case keys.
COUPON = {"board.thickness": 1.6, "board.width": 40.0, "load.span": 90.0}
MODULUS_LIMITS = (0.1, 1000.0)

_SPRING_MODEL = "the dissertation's spring model"
_BEND_BAR = "bend bars of bulk ceramic, which the dissertation pairs with its spring model"


@dataclass(frozen=True)
class Strength:
    """`strength` in MPa cracks 63.2 % of parts `width` mm wide; `modulus` is the Weibull shape.

    The figures hold as they stand for the stress of the `models` named. For any other they are
    rescaled on the part and board of the case `tested`, at the `strain` that gives `strength`.
    """

    name: str
    modulus: float
    strength: float
    width: float
    source: str
    tested: Mapping[str, Any] = field(default_factory=dict)
    measure: str = _SPRING_MODEL
    # These two agree within 2 % on the coupon, and the dissertation uses its strengths with both.
    models: tuple[str, ...] = ("applet", "dissertation")
    strain: float | None = None


def _tested(size: str, material: str) -> dict[str, Any]:
    """The sources give only size and dielectric; the rest is the catalogue's default."""
    thickness = {"chip.thickness": 0.6} if material == "alumina" else {}
    return {"chip.size": size, "chip.material": material, **thickness, **COUPON}


def _maker(
    name: str, modulus: float, strength: float, size: str, material: str, where: str
) -> Strength:
    width = {"0805": 1.27, "1206": 1.524}[size]
    source = f"Blattau (2004), {where}"
    return Strength(name, modulus, strength, width, source, _tested(size, material))


def _bulk(dielectric: str) -> Strength:
    median, modulus, _ = BULK_DIELECTRICS[dielectric]
    return Strength(
        f"bulk-{dielectric.lower()}",
        modulus,
        float(characteristic_strength(median, modulus)),
        # Table 19 gives this width for the X7R bars; the other two are taken to match.
        4.83,
        "Koripella (1991), in Blattau (2004), Table 17",
        _tested("0805", "C0G" if dielectric == "C0G" else "X7R"),
        _BEND_BAR,
    )


STRENGTHS = {
    strength.name: strength
    for strength in (
        _maker("generic-1mm", 5.16, 100.6, "0805", "X7R", "section 10.3.2"),
        _maker("generic-2mm", 4.87, 131.8, "1206", "X7R", "section 10.3.2"),
        _maker("tdk", 5.5, 134.2, "0805", "X7R", "Table 19"),
        _maker("murata-x7r", 5.2, 100.6, "0805", "X7R", "Table 20"),
        _maker("murata-y5v", 4.47, 100.3, "0805", "Y5V", "Table 20"),
        _maker("murata-c0g", 13.0, 106.0, "0805", "C0G", "Table 20"),
        _maker("syfer", 5.12, 117.5, "1206", "X7R", "Table 22"),
        _maker("cal-chip", 3.9, 75.2, "1206", "Y5V", "Table 23 (a lot with micro-cracks)"),
        # No width is given; the dissertation applies it unscaled to a 1206 resistor.
        Strength(
            "alumina",
            ALUMINA_MODULUS,
            ALUMINA_STRENGTH,
            1.524,
            "Munro (1997), in Blattau (2004), Table 25",
            _tested("1206", "alumina"),
            _BEND_BAR,
        ),
        *map(_bulk, BULK_DIELECTRICS),
    )
}
