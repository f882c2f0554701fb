"""Join the user's case with what the board's file says of the laminate and the pads."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from chipcal.inputs.boards.layout import Layout, PlacedChip
from chipcal.inputs.case import Case
from chipcal.inputs.parts.chips import listed
from chipcal.specimen import InputError

_OF_A_LAND = ("pad.gap", "pad.length", "pad.width", "pad.land")


def board_case(given: Case, layout: Layout) -> tuple[Case, list[str]]:
    """Return the case of every part, before its own size and pads, and warnings."""
    own, warnings = dict(given.values), []
    unused = {"load": [key for key in own if key.startswith("load.")]}
    if layout.chips and all(_has_pads(chip) for chip in layout.chips):
        unused["pads"] = [key for key in _OF_A_LAND if key in own]
    for what, keys in unused.items():
        if keys:
            source = "fixture" if what == "load" else "board's file"
            warnings.append(f"{', '.join(keys)}: not used, since the {source} gives the {what}.")
        own = {key: value for key, value in own.items() if key not in keys}
    stack: dict[str, Any] = dict(layout.stack)
    drawn = stack.get("board.thickness")
    thickness = own.get("board.thickness", drawn)
    if "board.planes" in stack and drawn:
        stack["board.planes"] = tuple(depth * thickness / drawn for depth in stack["board.planes"])
    try:
        case = Case(stack | own, given.warnings)
    except InputError as error:
        mend = "That is by the file's stack-up: set it with --set or --case."
        raise InputError(f"{layout.read['path']}: {error} {mend}", error.key) from None
    board = case.specimen.board
    if thickness is None:
        warnings.append(
            f"board.thickness: the file gives none, so {board.thickness:g} mm is taken, and no "
            "copper planes but the case's."
        )
    if board.planes and "board.planes" not in own:
        warnings.append(
            "board.planes: the inner copper layers are taken as solid planes, which adds "
            f"{board.flexural_modulus / board.material.modulus - 1:.0%} to the stiffness. For "
            "layers of sparse tracks, set board.planes or board.plane_thickness."
        )
    return case, warnings


def _has_pads(chip: PlacedChip) -> bool:
    return not chip.line.changes.keys().isdisjoint(_OF_A_LAND)


def with_possible_pads(
    chips: Sequence[PlacedChip], case: Case
) -> tuple[list[PlacedChip], list[str]]:
    """Give the nominal land to chips whose drawn pads no model could solder them to."""
    faults: dict[object, bool] = {}
    kept, mended = [], []
    for chip in chips:
        changes = chip.line.changes
        if (key := tuple(changes.items())) not in faults:
            faults[key] = _has_pads(chip) and _misses(case, changes)
        if faults[key]:
            others = {name: value for name, value in changes.items() if name not in _OF_A_LAND}
            chip = replace(chip, line=replace(chip.line, changes=others | {"pad.land": "nominal"}))
            mended.append(chip.line.ref)
        kept.append(chip)
    warning = (
        f"parts: the pads miss the terminations, so the nominal land is taken: {listed(mended)}."
    )
    return kept, [warning] * bool(mended)


def _misses(case: Case, changes: Mapping[str, Any]) -> bool:
    try:
        case.changed(changes)
    except InputError as error:
        return error.key in _OF_A_LAND and "chip.size" in changes
    return False
