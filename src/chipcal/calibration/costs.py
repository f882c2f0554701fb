"""What using our value of a factor does to predicted stress, allowable strain and life."""

from collections.abc import Sequence

from chipcal.models.registry import ModelFunction, built_in_model
from chipcal.specimen import Specimen, build_specimen

Cost = dict[str, tuple[float, float]]

# The first is the part whose bend test gives the strength.
_PARTS = [(size, t) for size in ("0805", "0603", "1206", "1812") for t in (1.6, 0.8, 3.2)]


def usual_parts(fillet: str = "nominal") -> list[Specimen]:
    """Return the parts that a cost spans. Only the tested one keeps a nominal fillet."""
    return [
        build_specimen(
            {"chip.size": size, "board.thickness": thickness, "load.strain": 0.001}
            | ({"joint.fillet": fillet} if index else {})
        )
        for index, (size, thickness) in enumerate([_PARTS[0], *_PARTS])
    ]


def flex_cost(ratios: Sequence[float]) -> Cost:
    """Return the cost of multiplying the stresses of `usual_parts` by these ratios.

    The strength is multiplied as the tested part's stress is, so a common factor allows the same.
    """
    tested, *others = ratios
    return {
        "stress": (min(others) - 1, max(others) - 1),
        "allowable_strain": (tested / max(others) - 1, tested / min(others) - 1),
    }


def model_cost(ours: ModelFunction, theirs: ModelFunction, fillet: str = "nominal") -> Cost:
    return flex_cost(
        [ours(part)["stress"] / theirs(part)["stress"] for part in usual_parts(fillet)]
    )


def factor_cost(name: str, value: float) -> Cost:
    """Return the cost of changing one of the dissertation's factors."""
    published = built_in_model("dissertation")
    fillet = name if name in ("starved", "bulbous") else "nominal"
    return model_cost(published.with_factors({name: value}).function, published.function, fillet)


def thermal_cost(ratios: Sequence[float]) -> Cost:
    """Return the cost of multiplying the solder's shear stress by these ratios.

    Syed's life is inverse to the energy, which is that stress times a strain that no factor enters.
    """
    least, most = min(ratios), max(ratios)
    return {"stress": (least - 1, most - 1), "life": (1 / most - 1, 1 / least - 1)}
