"""Look-up tables of force and stress, by size, board thickness, fillet and standoff."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

from chipcal.calibration.cases import TABLE_STRAIN, clip
from chipcal.calibration.design import Design, Interval
from chipcal.inputs.case import Case, read_case
from chipcal.models.held_out import held_out_columns
from chipcal.models.registry import built_in_model
from chipcal.models.stress import StressModel
from chipcal.notices import collecting
from chipcal.specimen import SIZES, InputError

_BOARD_THICKNESSES = (0.8, 1.0, 1.2, 1.6, 2.0, 2.4, 3.2)
_STANDOFFS = (0.01, 0.025, 0.05, 0.1, 0.2)


def lookup_rows(design: Design, model: StressModel) -> list[dict[str, Any]]:
    """Return the model at 1000 microstrain, with every input, beside the dissertation's model."""
    published = built_in_model("dissertation")
    thicknesses = _within(_BOARD_THICKNESSES, design.board_thickness)
    rows = []
    for size in design.sizes:
        try:
            nominal = _nominal(design, size)
        except InputError:
            continue
        chip, pad = nominal.specimen.chip, nominal.specimen.pad
        inputs = {
            "chip.length": chip.length,
            "chip.width": chip.width,
            "chip.thickness": chip.thickness,
            "chip.band": chip.band,
            "pad.length": pad.length,
            "pad.width": pad.width,
            "board.width": design.widest_board,
            "ceramic_modulus": chip.material.modulus,
            "solder_modulus": nominal.specimen.joint.solder.modulus,
            "board_modulus": nominal.specimen.board.material.modulus,
            "load.strain": TABLE_STRAIN,
        }
        for values in product(design.fillets, _within(_STANDOFFS, design.standoff), thicknesses):
            keys = dict(
                zip(("joint.fillet", "joint.standoff", "board.thickness"), values, strict=True)
            )
            specimen = nominal.changed(keys).specimen
            with collecting() as outside:
                ours = model.at(specimen)
            found: Mapping[str, Any] = ours
            theirs = published.function(specimen)
            results = {name: float(f"{found[name]:.4g}") for name in model.measures}
            results |= {
                f"{name}_over_dissertation": round(found[name] / theirs[name], 3)
                for name in model.measures
            }
            row = {"chip.size": size, **keys, **results, **inputs, "in_domain": not outside}
            rows.append(row | held_out_columns(ours.get("held_out")))
    return rows


def _within(usual: Sequence[float], span: Interval) -> list[float]:
    return sorted({*span, *(value for value in usual if span[0] < value < span[1])})


def _nominal(design: Design, code: str) -> Case:
    """The catalogue's part, moved into the design's space where it lies outside."""
    size, shared = SIZES[code], read_case(design.case, {"load.strain": TABLE_STRAIN})
    width, band = size.width * clip(1, design.outline), size.band * clip(1, design.band)
    moduli = (
        (shared.specimen.chip.material, design.ceramic_modulus),
        (shared.specimen.joint.solder, design.solder_modulus),
        (shared.specimen.board.material, design.board_modulus),
    )
    return shared.changed(
        {
            "chip.size": code,
            "chip.length": size.length * clip(1, design.outline),
            "chip.width": width,
            "chip.thickness": clip(size.thickness, design.chip_thickness),
            "chip.band": band,
            "pad.length": band * clip(2, design.pad_length),
            "pad.width": width * clip(1, design.pad_width),
            "board.width": design.widest_board,
            **{f"materials.{m.name}.modulus": clip(m.modulus, span) for m, span in moduli},
        }
    )
