"""What the chip's FE model takes from a specimen, so that users can be told what it leaves."""

from typing import Any

from chipcal.records import plain
from chipcal.specimen import Specimen

_OF_A_MENISCUS = ("wetting_angle", "surface_tension", "density")
_OF_A_VOLUME = ("volume", "stencil_thickness", "aperture", "metal_fraction")


def fe_inputs(specimen: Specimen, dim: int) -> dict[str, Any]:
    """Return the specimen's values, less those that do not enter the model."""
    parts = {name: plain(getattr(specimen, name)) for name in ("chip", "joint", "pad", "board")}
    heated = specimen.require_load().kind == "delta_t"

    def leave(part: str, *names: str) -> None:
        for name in names:
            del parts[part][name]

    leave("chip", "size")
    leave("pad", "land")
    leave("joint", *_OF_A_VOLUME)
    if specimen.joint.fillet == "equilibrium":
        width = min(specimen.chip.width, specimen.pad.width) if dim == 2 else 1
        parts["joint"]["solder_volume"] = round(specimen.solder_volume / width, 12)
    else:
        leave("joint", *_OF_A_MENISCUS)
        if not specimen.has_toe:
            leave("joint", "fillet", "fillet_height")
    if dim == 2:
        leave("chip", "termination_sides")
        leave("pad", "width")
        leave("board", "width")
    if not specimen.board.planes:
        leave("board", "plane_thickness", "plane_material")
    if not specimen.board.mask:
        leave("board", "mask_material")
    for material in (value for part in parts.values() for value in part.values()):
        if isinstance(material, dict):
            del material["name"]
            stated = material.pop("laminate") or {}
            material |= {name: value for name, value in stated.items() if value is not None}
            if not heated:
                del material["cte"]
                material.pop("cte_through", None)
            if dim == 2:
                material.pop("shear_modulus", None)
    return {**parts, "load": specimen.require_load().value if heated else specimen.strain}
