"""A calibrated model's errors on unseen parts like the one in hand."""

from collections.abc import Sequence

from chipcal.models.results import HeldOut, PartsLike
from chipcal.specimen import Specimen


def spans(length: Sequence[float], board_thickness: Sequence[float], specimen: Specimen) -> bool:
    """Say whether a specimen lies in both intervals, each of which leaves out its upper end."""
    return (
        length[0] <= specimen.chip.length < length[1]
        and board_thickness[0] <= specimen.board.thickness < board_thickness[1]
    )


def errors_for(entries: Sequence[PartsLike], specimen: Specimen) -> HeldOut | None:
    """Return the errors of the first entry that spans the specimen."""
    for each in entries:
        if spans(each["length"], each["board_thickness"], specimen):
            return {
                "parts": str(each["parts"]),
                "cases": int(each["cases"]),
                "force_rms": float(each["force_rms"]),
                "force_worst": float(each["force_worst"]),
                "stress_rms": float(each["stress_rms"]),
                "stress_worst": float(each["stress_worst"]),
            }
    return None


def held_out_sentence(model: str, errors: HeldOut) -> str:
    return (
        f"On {errors['cases']} unseen cases ({errors['parts']}), {model} is within "
        f"{errors['force_worst']:.1%} of FE in force and {errors['stress_worst']:.1%} in stress; "
        f"RMS {errors['force_rms']:.1%} and {errors['stress_rms']:.1%}."
    )


def held_out_columns(errors: HeldOut | None) -> dict[str, float]:
    """Return the worst errors as cells of a table's row."""
    if errors is None:
        return {}
    return {
        "held_out_force_error": errors["force_worst"],
        "held_out_stress_error": errors["stress_worst"],
    }
