"""Whether a part and its board expand so that a model of life can say anything."""

from chipcal.notices import notify
from chipcal.specimen import Material
from chipcal.specimen.errors import refuse

# Mismatches below this, per kelvin, are rounding in the board's weighted expansion.
_NO_MISMATCH = 1e-12


def has_mismatch(part: Material, board_cte: float) -> bool:
    return abs(board_cte - part.cte) >= _NO_MISMATCH


def require_mismatch(part: Material, board_cte: float) -> None:
    """Refuse a part that expands with its board: these models would give it an endless life."""
    if not has_mismatch(part, board_cte):
        raise refuse(
            f"materials.{part.name}.cte",
            "equals the board's, and this model sees no other load on the joint. Set each cte.",
        )


def check_expansion(*materials: Material) -> None:
    """Warn of a user's material that was left with the default of no expansion."""
    for material in materials:
        if not material.cte:
            notify("no-expansion", f"materials.{material.name}.cte")
