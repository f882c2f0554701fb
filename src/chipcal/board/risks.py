"""The crack risk of a board's chips: as they lie, turned, and in their worst direction."""

from collections.abc import Sequence

from chipcal.board.results import BoardPart, BoardRisk
from chipcal.board.strains import StrainedChip
from chipcal.fem.models.plate.section import section_stiffness
from chipcal.inputs.case import Case
from chipcal.inputs.ignored import Reader, check_keys
from chipcal.models.stress import StressModel
from chipcal.notices import collecting, notify, repeat
from chipcal.risk.kinds import Kind
from chipcal.risk.part import model_readers
from chipcal.risk.parts_list import parts_risk
from chipcal.risk.results import ListedPart, PartsRisk
from chipcal.risk.uncertainty import accuracy_of
from chipcal.specimen import Load, Specimen


def chip_risks(
    chips: Sequence[StrainedChip], kinds: Sequence[Kind], model: StressModel, target: float
) -> BoardRisk:
    """Return the ranked parts and the board's chance. `kinds` number their lines as `chips` does.

    The same parts go through every load case, so each cracks if its worst one cracks it.
    """
    if not chips:
        notify("no-chips", "parts")
        return {
            "model": model.name,
            "probability": 0.0,
            "ppm": 0.0,
            "principal_ppm": 0.0,
            "target": target,
            "comparison": None,
            "score": None,
            "parts": [],
        }

    def under(trial: int) -> PartsRisk:
        return parts_risk(
            kinds, lambda _, n: (Load.of(chips[n].trials[trial]), None), model, target
        )

    with collecting() as notices:
        own = under(0)
    with collecting():
        turned, worst = under(1), under(2)
    # Half of a board's parts are compressed; `check_directions` speaks of those that matter.
    repeat(each for each in notices if each.code != "compressed")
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
    check_keys([kind.case for kind in kinds], readers)
    result: BoardRisk = {
        "model": own["model"],
        "probability": own["probability"],
        "ppm": own["ppm"],
        "principal_ppm": worst["ppm"],
        "target": target,
        "comparison": own["comparison"],
        "score": rows[0][parts[0]["ref"]]["score"],
        "parts": parts,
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
    return {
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
        **strained.record,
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
        **accuracy_of(own),
    }
