"""The crack risk of a board's chips: as they lie, turned, and in their worst direction."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from chipcal.board.results import BoardPart, BoardRisk, ChipStrains
from chipcal.fem.models.plate.section import section_stiffness
from chipcal.inputs.boards.layout import PlacedChip
from chipcal.inputs.case import Case
from chipcal.inputs.ignored import Reader, case_warnings
from chipcal.models.registry import Model
from chipcal.risk.kinds import Kind
from chipcal.risk.part import model_readers
from chipcal.risk.parts_list import parts_risk
from chipcal.risk.results import ListedPart, PartsRiskResult
from chipcal.specimen import Specimen


@dataclass(frozen=True)
class StrainedChip:
    """A chip, its `angle` as users count it, its strains, and what is `near` it."""

    chip: PlacedChip
    angle: float
    strains: ChipStrains
    near: str | None


def seen_angle(axis: complex, y_down: bool) -> float:
    """Return a direction in degrees from 0 to 180, anticlockwise as seen from the top."""
    return round(math.degrees(cmath.phase(axis.conjugate() if y_down else axis)), 4) % 180


def chip_risks(
    chips: Sequence[StrainedChip], kinds: Sequence[Kind], model: Model, target: float
) -> BoardRisk:
    """Return the ranked parts and the board's chance. `kinds` number their lines as `chips` does.

    The same parts go through every load case, so each cracks if its worst one cracks it.
    """
    if not chips:
        return {
            "model": model.name,
            "probability": 0.0,
            "ppm": 0.0,
            "principal_ppm": 0.0,
            "target": target,
            "comparison": None,
            "score": None,
            "parts": [],
            "warnings": ["parts: the board has no fitted ceramic chip, so none can crack."],
        }

    def under(key: Literal["strain", "turned_strain", "principal_strain"]) -> PartsRiskResult:
        loaded = [
            replace(
                kind,
                lines={
                    n: replace(line, changes={"load.strain": chips[n].strains[key]})
                    for n, line in kind.lines.items()
                },
            )
            for kind in kinds
        ]
        return parts_risk(loaded, None, model, target)

    own, turned, worst = under("strain"), under("turned_strain"), under("principal_strain")
    rows = [{row["ref"]: row for row in each["parts"]} for each in (own, turned, worst)]
    parts = [
        _part(chips[n], kind.case.specimen, *(each[line.ref] for each in rows))
        for kind in kinds
        for n, line in kind.lines.items()
    ]
    parts.sort(key=lambda part: (-part["probability"], -part["strain"]))
    for rank, part in enumerate(parts, 1):
        part["rank"] = rank
    readers = {name: _with_plate(reader) for name, reader in model_readers(model).items()}
    result: BoardRisk = {
        "model": own["model"],
        "probability": own["probability"],
        "ppm": own["ppm"],
        "principal_ppm": worst["ppm"],
        "target": target,
        "comparison": own["comparison"],
        "score": rows[0][parts[0]["ref"]]["score"],
        "parts": parts,
        # Half of a board's parts are compressed; `cautions` speaks of those that matter.
        "warnings": [each for each in own["warnings"] if not each.startswith("load.strain: this")]
        + case_warnings([kind.case for kind in kinds], readers),
    }
    if "bounds" in own:
        result["bounds"] = own["bounds"]
    if "mesh" in own:
        result["mesh"] = own["mesh"]
    return result


def _with_plate(reader: Reader) -> Reader:
    """A key that only the plate takes is used all the same."""

    def read(case: Case) -> object:
        return reader(case), section_stiffness(case.specimen.board).tolist()

    return read


def _part(
    strained: StrainedChip,
    specimen: Specimen,
    own: ListedPart,
    turned: ListedPart,
    worst: ListedPart,
) -> BoardPart:
    at, chip, pad = strained.chip.at, specimen.chip, specimen.pad
    part: BoardPart = {
        "rank": 0,
        "ref": own["ref"],
        "side": str(own["side"]),
        "x": round(at.real, 6),
        "y": round(at.imag, 6),
        "angle": strained.angle,
        "size": chip.size,
        "material": own["material"],
        "probability": own["probability"],
        "ppm": own["ppm"],
        "turned_ppm": turned["ppm"],
        "principal_ppm": worst["ppm"],
        **strained.strains,
        "allowable_strain": own["allowable_strain"],
        "force": own["force"],
        "stress": own["stress"],
        "strength": own["strength"],
        "comparison_probability": own["comparison_probability"],
        "near": strained.near,
        "length": chip.length,
        "width": chip.width,
        "thickness": chip.thickness,
        "pad_gap": pad.gap,
        "pad_length": pad.length,
        "pad_width": pad.width,
    }
    if "bounds" in own:
        part["bounds"] = own["bounds"]
    if "mesh" in own:
        part["mesh"] = own["mesh"]
    if "held_out" in own:
        part["held_out"] = own["held_out"]
    return part
