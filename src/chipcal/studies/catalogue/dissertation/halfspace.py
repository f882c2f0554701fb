"""Table 8: a rigid pad sheared on a board, against the half-space formula."""

from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from chipcal.analytic.springs import foundation_spring
from chipcal.batch import Runner
from chipcal.fem.models.footing import Footing, footing_field, half_space_stiffness, solve_footing
from chipcal.records import plain
from chipcal.report.findings import Column, Findings, Picture, Table, with_error
from chipcal.report.verdicts import Factor
from chipcal.specimen import MATERIALS
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex, unstated
from chipcal.studies.catalogue.dissertation.grip import grip_factor
from chipcal.studies.published import published, published_rows

_SIDE, _REACH = 1.27, 10.0
# Table 8's calculated stiffness follows from a 1.27 mm side and this Poisson's ratio.
_BOARD = replace(MATERIALS["FR-4"], poisson=0.3)
_THICKNESS = Column("thickness", "Board thickness, mm", "g")
_UNDERSIDES: tuple[Any, ...] = ("free", "fixed")
_LAYERS = (
    _THICKNESS,
    *with_error("free", "FE, free underside, N/mm", ".0f", ".2%"),
    *with_error("fixed", "FE, fixed underside, N/mm", ".0f", ".2%"),
    Column("formula", "Half-space formula, N/mm", ".0f"),
    Column("published_fe", "Published FE, N/mm"),
    Column("published_calculated", "Published formula, N/mm"),
)
_LIMITS = (
    Column("pad", "Pad"),
    Column("near", "k, smaller block", ".3f"),
    Column("far", "k, larger block", ".3f"),
    *with_error("limit", "k, half-space", ".3f", ".2%"),
    Column("independent", "Independent value", ".3f"),
    Column("gazetas", "Gazetas", ".2f"),
)
_PADS: dict[str, tuple[str, dict[str, Any]]] = {
    "disc": ("Disc, free to rise", {"shape": "disc", "bonded": False}),
    "square": ("Square, free to rise", {"bonded": False}),
    "bonded_square": ("Square, bonded", {}),
    "along": ("2 x 1, pushed along, free to rise", {"length": 2.0, "bonded": False}),
    "across": ("2 x 1, pushed across, free to rise", {"width": 2.0, "bonded": False}),
}


def run(runner: Runner) -> Findings:
    rows = published_rows("dissertation", "halfspace")
    layers = [
        Footing(_SIDE, _SIDE, row["thickness"], _REACH, _BOARD, underside=underside)
        for row in rows
        for underside in _UNDERSIDES
    ]
    solved = runner.map(partial(solve_footing, layer) for layer in layers)
    for (row, underside), fe in zip(product(rows, _UNDERSIDES), solved, strict=True):
        row |= {underside: fe["stiffness"], f"{underside}_error": fe["stiffness_error"]}
        row["formula"] = foundation_spring(_BOARD.shear_modulus, 0.3, _SIDE, _SIDE)
    table = Table("layers", "A bonded 1.27 mm square pad on a board (Table 8)", _LAYERS, rows)
    limits = _limits(runner)
    [field] = runner.map([partial(footing_field, layers[2], 0.01)])
    labels = {"free": "Free underside", "fixed": "Fixed underside", "formula": "9 G a / (2 - nu)"}
    labels |= {"published_fe": "Published FE"}
    caption = "k in K = k G a / (2 - nu), for nu = 0.18"

    def thinning(key: str) -> str:
        return f"{rows[0][key] / rows[-1][key] - 1:+.0%}"

    return Findings(
        summary=[
            f"On a half-space k is {limits['square']['limit']:.2f} for a square that is free to "
            f"rise and {limits['bonded_square']['limit']:.2f} for a bonded one, against Gazetas's "
            "9.",
            f"From the thickest board to the thinnest, the stiffness changes by {thinning('free')} "
            f"with a free underside and by {thinning('fixed')} with a fixed one. Table 8's changes "
            f"by {thinning('published_fe')}; it is "
            f"{flex.ratio_range(table, 'published_fe', 'free')} our free board's.",
        ],
        tables=[table, Table("limits", caption, _LIMITS, list(limits.values()))],
        plots=[table.plot("Shear stiffness of a rigid pad", _THICKNESS, "Stiffness, N/mm", labels)],
        factors=[_factor(runner, key, limits[key]) for key in ("square", "bonded_square")],
        pictures=[
            Picture("pad", "The pad pushed 0.01 mm on a free 1.6 mm board.", field, "von_mises")
        ],
        assumptions=[
            "Table 8 is headed 1.0 mm, but its 21980 N/mm follows from a 1.27 mm side, nu = 0.3 "
            "and G = 17000 / 2.6, so the first table uses those.",
            f"Table 8 does not state its supports. Ours is a square board clamped {_REACH:g} mm "
            "from the pad's centre. A free board has no limit in size: a wider one is softer.",
            "A bonded pad holds the surface level. One that is free to rise only drags it, as the "
            "classical solutions assume. a is the disc's radius, or a quarter of length plus "
            "width.",
            "The half-space is extrapolated from two clamped blocks, linearly in their inverse "
            "size, and from the two finest meshes. The error is that of the finest mesh.",
            "The independent values are exact for the disc and by boundary elements for the "
            "squares.",
        ],
        inputs={"layers": plain(layers)},
    )


def _pad(key: str) -> Footing:
    return replace(Footing(1.0, 1.0, 0, 0, MATERIALS["FR-4"]), **_PADS[key][1])


def _factor(runner: Runner, key: str, row: dict[str, Any]) -> Factor:
    pad, ratios = _pad(key), [board for *_, board in unstated.POISSON.values()]
    others = [replace(pad.material, poisson=ratio) for ratio in ratios]
    varied = "the board's Poisson's ratio, from {:g} to {:g}".format(*ratios)
    name = row["pad"].lower()
    return grip_factor(runner, name, pad, row["limit"], row["limit_error"], others, varied)


def _limits(runner: Runner) -> dict[str, dict[str, Any]]:
    material, pads = MATERIALS["FR-4"], [_pad(key) for key in _PADS]
    results = runner.map(partial(half_space_stiffness, pad) for pad in pads)
    rows = {}
    for (key, (label, _)), pad, result in zip(_PADS.items(), pads, results, strict=True):
        unit = foundation_spring(material.shear_modulus, material.poisson, pad.length, pad.width, 1)
        rows[key] = {
            "pad": label,
            **{name: result[name] / unit for name in ("near", "far", "limit")},
            "limit_error": result["limit_error"],
            "independent": published("dissertation")["limits"].get(key),
        }
        if pad.shape == "oblong":
            rows[key]["gazetas"] = _gazetas(pad) / unit
    return rows


def _gazetas(pad: Footing) -> float:
    """Gazetas's (1991) stiffness for a rectangle, which is 9 G a / (2 - nu) for a square."""
    shear, poisson = pad.material.shear_modulus, pad.material.poisson
    short, long = sorted((pad.length / 2, pad.width / 2))
    across: float = 2 * shear * long / (2 - poisson) * (2 + 2.5 * (short / long) ** 0.85)
    return across - 0.2 * shear * (long - short) / (0.75 - poisson) * (pad.length > pad.width)


STUDY = Study("A rigid pad on the board", f"{flex.SOURCE}, Table 8", 30, run)
