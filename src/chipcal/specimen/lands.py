"""IPC-7351B's land patterns for chips: the least, the nominal and the most copper."""

from chipcal.specimen.errors import require_choice
from chipcal.specimen.sizes import SIZES

# How many steps of copper each level is from the nominal one.
LANDS = {"least": -1, "nominal": 0, "most": 1}
# Gap, length and width of the nominal pads in mm. docs/case-files.md gives their sources.
_NOMINAL = {
    "01005": (0.1, 0.4, 0.3),
    "0201": (0.18, 0.46, 0.4),
    "0306": (0.2, 0.725, 1.75),
    "0402": (0.4, 0.56, 0.62),
    "0508": (0.4, 0.875, 2.2),
    "0603": (0.65, 0.9, 0.95),
    "0612": (0.5, 1.0, 3.4),
    "0805": (0.9, 1.0, 1.45),
    "1206": (1.8, 1.15, 1.8),
    "1210": (1.8, 1.15, 2.7),
    "1218": (1.9, 1.05, 4.75),
    "1808": (2.7, 1.4, 2.25),
    "1812": (2.7, 1.4, 3.4),
    "1825": (2.7, 1.4, 6.8),
    "2010": (3.4, 1.225, 2.65),
    "2220": (3.3, 1.8, 5.4),
    "2225": (3.45, 1.625, 6.6),
    "2512": (4.7, 1.225, 3.35),
    "3640": (6.25, 1.925, 10.45),
}
# The levels differ only in the room for the fillet: at the toe, and on each side.
_TOE_STEP, _SMALL_TOE_STEP, _SIDE_STEP = 0.2, 0.1, 0.05


def land_pattern(size: str, land: str) -> dict[str, float]:
    """Return the `gap`, `length` and `width` of the pads for an inch code, in mm.

    >>> land_pattern("0805", "most")
    {'gap': 0.9, 'length': 1.2, 'width': 1.55}
    """
    require_choice("pad.land", land, LANDS)
    gap, length, width = _NOMINAL[size]
    is_small = max(SIZES[size].length, SIZES[size].width) < SIZES["0603"].length
    length += LANDS[land] * (_SMALL_TOE_STEP if is_small else _TOE_STEP)
    width += LANDS[land] * 2 * _SIDE_STEP
    return {"gap": gap, "length": round(length, 6), "width": round(width, 6)}
