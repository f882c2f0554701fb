"""Say where a plate, or the strain along a chip, does not tell the whole truth."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from chipcal.board.results import BoardResult
from chipcal.fem.models.plate.loading import Loading
from chipcal.inputs.parts.chips import listed
from chipcal.meshes.mesh import Array

# Within this many board thicknesses of a contact, a solid board's strain is not a plate's.
NEAR = 2.0
ASSUMPTIONS = (
    "The stiffness of large components, heat sinks and shields is left out. They take strain from "
    "beneath them, and add some around their edges.",
    "The board is a linear plate under a static load, and a chip feels only the strain along it.",
)
# A chance that is this many times larger is worth a word.
_FAR_LARGER = 3.0


def nearest_contacts(
    places: Array, loadings: Sequence[Loading], thickness: float
) -> list[str | None]:
    """Return for each place the name of a support or push that is too near, or None."""
    contacts = list(dict.fromkeys(each for loading in loadings for each in loading.contacts))
    tree = shapely.STRtree([contact.shape for contact in contacts])
    pairs = tree.query_nearest(shapely.points(places), NEAR * thickness, all_matches=False)
    found = dict(pairs.T.tolist())
    return [contacts[found[n]].name if n in found else None for n in range(len(places))]


def clear_places(region: Polygon, loadings: Sequence[Loading], thickness: float) -> Array:
    """Return places to judge the mesh by, on a board with no chip and no gauge."""
    left, low, right, high = region.bounds
    x, y = np.meshgrid(np.linspace(left, right, 14), np.linspace(low, high, 14))
    inside = shapely.contains_xy(region.buffer(-thickness), x, y)
    places = np.column_stack([x[inside], y[inside]])
    return places[[name is None for name in nearest_contacts(places, loadings, thickness)]]


def cautions(result: BoardResult, near_gauges: list[str], tolerance: float) -> list[str]:
    """Return the warnings that follow from a solved board."""
    plate, warnings = result["plate"], []
    if not result["converged"]:
        warnings.append(
            f"tolerance: the strains' estimated error is {plate['error']:.2%} on the finest mesh "
            f"that could be tried, not under {tolerance:.2%}. Each part's strain_error says where."
        )
    for case in result["load_cases"]:
        if abs(case["deflection"]) > plate["thickness"]:
            warnings.append(
                f"{case['name']}: the deflection of {abs(case['deflection']):.3g} mm passes the "
                f"board's thickness, {plate['thickness']:g} mm. Unless it bends like a beam, the "
                "board then stretches too, which a linear plate leaves out."
            )
        pushes = (each for each in case["contacts"] if each["kind"] == "push")
        if idle := [each["name"] for each in pushes if not each["force"]]:
            warnings.append(f"{case['name']}: the board moves clear of {listed(idle)}.")
    near = {
        "parts": [part["ref"] for part in result["parts"] if part["near"]],
        "gauges": near_gauges,
    }
    warnings += [
        f"{what}: too near a load or support for plate theory, within "
        f"{NEAR * plate['thickness']:.3g} mm, so the strain is rough: {listed(names)}."
        for what, names in near.items()
        if names
    ]
    return warnings + _other_directions(result)


def _other_directions(result: BoardResult) -> list[str]:
    parts, warnings = result["parts"], []
    if result["principal_ppm"] > max(_FAR_LARGER * result["ppm"], 1.0):
        gains = np.array([part["principal_ppm"] - part["ppm"] for part in parts])
        named = [parts[n]["ref"] for n in np.argsort(-gains) if gains[n] >= 0.1 * gains.max()]
        warnings.append(
            "parts: the models take only the strain along a chip, but a bend across it or a twist "
            "can stress an 0805 or a larger chip as much. With each chip's largest strain in any "
            f"direction, the board's chance is {result['principal_ppm']:,.0f} ppm, most of it "
            f"from {listed(named)}."
        )
    gate = [limit["limit"] for limit in result["limits"] if limit["name"] == "strain"]
    squeezed = [
        part["ref"]
        for part in parts
        if -min(part["strains"]) > min([part["allowable_strain"] or np.inf, *gate])
    ]
    if squeezed:
        warnings.append(
            "parts: compressed by more than the tension that they are allowed, which neither the "
            f"models nor --max-strain count: {listed(squeezed)}."
        )
    return warnings
