"""Where everything is: x along the chip from its centre, y up from the board, z across."""

from dataclasses import dataclass

from chipcal.specimen import Material, Specimen
from chipcal.specimen.assembly import HAIR

CERAMIC = ("ceramic", "window")
CHIP = (*CERAMIC, "termination")
SOLDER = ("joint", "fillet")
BOARD = ("board", "plane", "mask")


def region_materials(specimen: Specimen) -> dict[str, Material]:
    """Return the material of each region. `joint` is the solder under the part."""
    chip, board = specimen.chip, specimen.board
    return {
        "board": board.material,
        "plane": board.plane_material,
        "mask": board.mask_material,
        "pad": specimen.pad.material,
        **dict.fromkeys(SOLDER, specimen.joint.solder),
        "termination": chip.termination_material,
        **dict.fromkeys(CERAMIC, chip.material),
    }


@dataclass(frozen=True)
class Layout:
    """The coordinates of the planes that bound the parts of the half or quarter model.

    `mask_top` is where the mask meets the pad's sides. A thicker mask rises on to `mask_crest`.
    `foot` is where a fillet of a set shape meets the pad.
    """

    band_edge: float
    body_end: float
    end_face: float
    pad_start: float
    pad_end: float
    foot: float
    board_end: float

    mask_top: float
    mask_crest: float
    pad_top: float
    underside: float
    body_bottom: float
    body_top: float
    top: float

    body_side: float
    side: float
    pad_side: float
    board_side: float

    @property
    def joint_start(self) -> float:
        return max(self.band_edge, self.pad_start)

    @property
    def joint_end(self) -> float:
        return min(self.end_face, self.pad_end)

    @property
    def joint_side(self) -> float:
        return min(self.side, self.pad_side)


def lay_out(specimen: Specimen, dim: int, bare: float = 0.0) -> Layout:
    """Return the layout, with planes that are a hair apart made one.

    The fillet leaves a length `bare` of the pad's outer end unwetted.
    """
    chip, pad, board = specimen.chip, specimen.pad, specimen.board
    underside = pad.thickness + specimen.joint.standoff
    body_bottom = underside + chip.termination
    side = chip.band_width / 2
    pad_side = _snap(pad.width / 2, chip.width / 2, side)
    half_window = chip.window[0] / 2
    planes = [chip.band_edge + k * half_window for k in (0, -1, 1)]
    pad_end = _snap(pad.gap / 2 + pad.length, chip.end_face, chip.length / 2, planes[2])
    # The end's traction is that of a bare board, so it must be well clear of the chip.
    run_out = max(2 * board.thickness, board.width / 2 if dim == 3 else 0)
    mask = _snap(board.mask, pad.thickness, 0.0)
    return Layout(
        band_edge=chip.band_edge,
        body_end=chip.length / 2,
        end_face=chip.end_face,
        pad_start=_snap(pad.gap / 2, *planes),
        pad_end=pad_end,
        foot=pad_end - bare,
        board_end=max(pad_end, chip.end_face) + run_out,
        mask_top=min(mask, pad.thickness),
        mask_crest=mask,
        pad_top=pad.thickness,
        underside=underside,
        body_bottom=body_bottom,
        body_top=body_bottom + chip.thickness,
        top=body_bottom + chip.thickness + chip.termination,
        body_side=chip.width / 2,
        side=side,
        pad_side=pad_side,
        board_side=_snap(board.width / 2, pad_side, side, chip.width / 2),
    )


def _snap(value: float, *targets: float) -> float:
    return next((target for target in targets if abs(value - target) < HAIR), value)
