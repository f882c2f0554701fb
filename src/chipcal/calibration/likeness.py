"""Held-out errors by kind of part, so that a result can carry those of parts like it."""

from itertools import pairwise, product

from chipcal.calibration.judge import Judgement
from chipcal.models.held_out import spans
from chipcal.models.results import PartsLike

# In mm. The lengths fall between the catalogue's sizes, and the last bound is past any input.
_LENGTHS = (0.0, 1.3, 2.5, 3.8, 5.1, 100.0)
_THIN = 1.4
_ANY = [_LENGTHS[0], _LENGTHS[-1]]
_BOARDS = {
    f" on boards under {_THIN:g} mm": [_ANY[0], _THIN],
    f" on boards from {_THIN:g} mm": [_THIN, _ANY[1]],
    "": _ANY,
}
# The worst of fewer cases than this says too little.
_FEWEST = 16


def parts_like(judged: Judgement) -> list[PartsLike]:
    """Return the errors by size and board, then by size, and last over all cases."""
    kinds = [*product(_BOARDS.items(), pairwise(_LENGTHS)), (("", _ANY), _ANY)]
    found: list[PartsLike] = []
    for (boards, thickness), length in kinds:
        alike = judged.of([spans(length, thickness, row.specimen) for row in judged.rows])
        if len(alike.rows) < _FEWEST and length is not _ANY:
            continue
        first, *others = sorted({row.specimen.chip.size for row in alike.rows})
        force, stress = alike.statistics().values()
        found.append(
            {
                "parts": f"{first}{f' to {others[-1]}' if others else ''}{boards}",
                "cases": len(alike.rows),
                "force_rms": round(force["rms"], 4),
                "force_worst": round(abs(force["worst"]), 4),
                "stress_rms": round(stress["rms"], 4),
                "stress_worst": round(abs(stress["worst"]), 4),
                "length": list(length),
                "board_thickness": list(thickness),
            }
        )
    return found
