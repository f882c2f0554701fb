"""What a woven laminate does to the chip's force and stress, and to the foundation factor."""

from dataclasses import replace
from functools import partial
from typing import Any

from chipcal.analytic.springs import foundation_spring, laminate_foundation_modulus
from chipcal.batch import Runner
from chipcal.fem.models.footing import Footing, half_space_stiffness
from chipcal.report.findings import Column, Findings, Headline, Plot, Series, Table, with_error
from chipcal.report.verdicts import Factor, changes, percent
from chipcal.specimen import MATERIALS, build_specimen
from chipcal.specimen.laminate import LAMINATE_KEYS
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.catalogue.dissertation.grip import grip_factor

_WOVEN = MATERIALS["FR-4 woven"]
_ISOTROPIC = replace(_WOVEN, laminate=None)
_PAD = Footing(1.0, 1.0, 0, 0, _WOVEN)
# How far weaves differ from that one, which no source for these formulas describes.
_WEAVES = 0.3
# Each board, by the constants that it takes from the weave. The others follow from isotropy.
_BOARDS = {
    "Isotropic": (),
    "Soft in shear in its plane": ("shear_modulus",),
    "Soft through its thickness": ("modulus_through", "poisson_through"),
    "Soft in shear through it": ("shear_modulus_through",),
    "FR-4 woven": LAMINATE_KEYS,
}
_COLUMNS = (
    Column("model", "FE model"),
    Column("board", "Board"),
    *flex.FE_COLUMNS,
    Column("force_change", "Force against isotropic", "+.1%"),
    Column("stress_change", "Window stress", "+.1%"),
    Column("max_stress_change", "Max stress", "+.1%"),
)
_FOUNDATION = (
    Column("board", "Half-space"),
    Column("pad", "Pad"),
    *with_error("factor", "k", ".3f", ".2%"),
    Column("exact", "Exact", ".3f"),
)


def run(runner: Runner) -> Findings:
    cases = {name: _case(constants) for name, constants in _BOARDS.items()}
    specimens = [build_specimen(case) for case in cases.values()]
    rows: list[dict[str, Any]] = []
    for dim, model in ((3, "3D, 40 mm board"), (2, "2D strip")):
        solved = flex.solve_all(runner, specimens, dim)
        for name, fe in zip(cases, solved, strict=True):
            moved = {
                f"{key}_change": fe[f"fe_{key}"] / solved[0][f"fe_{key}"] - 1
                for key in ("force", "stress", "max_stress")
            }
            rows.append({"model": model, "board": name, **fe, **moved})
    solid, strip = rows[: len(cases)], rows[-1]
    woven, worst = solid[-1], min(solid[1:-1], key=lambda row: row["force_change"])
    pads = _foundations(runner)
    plain, soft, _ = pads
    isotropic, *others = solid
    bars = []
    for key, label in (("force", "Force"), ("stress", "Window stress")):
        heights = [100 * row[f"{key}_change"] for row in others]
        errors = [100 * (row[f"fe_{key}_error"] + isotropic[f"fe_{key}_error"]) for row in others]
        bars.append(Series(label, [row["board"] for row in others], heights, "bars", errors))
    return Findings(
        summary=[
            f"At the same modulus in its plane, the weave changes the chip's force by "
            f"{woven['force_change']:+.0%} and its window stress by {woven['stress_change']:+.0%}. "
            f"A board that is only {worst['board'].lower()} changes the force by "
            f"{worst['force_change']:+.0%}, the most of the three. On a 2D strip the weave "
            f"changes them by {strip['force_change']:+.0%} and {strip['stress_change']:+.0%}.",
            f"The foundation factor k of a bonded square pad falls from {plain['factor']:.2f} to "
            f"{soft['factor']:.2f}. The closed forms take {flex.PUBLISHED['gazetas']:g} for any "
            "board.",
        ],
        tables=[
            Table("fe", "The reference chip at a surface strain of 0.002", _COLUMNS, rows),
            Table("foundation", "k in K = k G a / (2 - nu), for a rigid pad", _FOUNDATION, pads),
        ],
        plots=[Plot("Against an isotropic board, 3D", "Board", "Change, %", bars)],
        factors=[_factor(runner, soft)],
        headline=Headline(
            f"A real, woven board pulls {'less' if woven['force_change'] < 0 else 'more'} than the "
            "uniform one that the formulas assume.",
            f"With the same stiffness along the board, the weave changes the chip's force by "
            f"{changes([woven['force_change']])} and its stress by "
            f"{changes([woven['max_stress_change']])}. The dissertation has no input for it.",
        ),
        assumptions=[
            f"Every board has a modulus of {_WOVEN.modulus:g} MPa and a Poisson's ratio of "
            f"{_WOVEN.poisson:g} in its plane. The weave has a shear modulus of "
            f"{_WOVEN.shear_modulus:g} MPa there. Through its thickness it has a modulus of "
            f"{_WOVEN.modulus_through:g} MPa, a shear modulus of {_WOVEN.shear_modulus_through:g} "
            f"MPa and a Poisson's ratio of {_WOVEN.poisson_through:g}. These are typical inputs to "
            "FE, not measurements. The chip and its joint are the reference case's.",
            "K is the pad's stiffness in shear and a is half its side, or its radius. G is "
            "E / 2(1 + nu) with the constants in the plane, as the closed forms take it.",
            "The exact value is for a laminate that is alike in every direction of its plane "
            "(Fabrikant, 1989), which a weave is not. It checks the method.",
            flex.STRIP,
            flex.SOLID,
            flex.WINDOW,
        ],
        inputs=flex.inputs(specimens),
    )


def _factor(runner: Runner, row: dict[str, Any]) -> Factor:
    soft = ("shear_modulus", "modulus_through", "shear_modulus_through")
    others = [
        _WOVEN.changed({name: (1 + share) * getattr(_WOVEN, name) for name in soft})
        for share in (-_WEAVES, _WEAVES)
    ]
    name = "square, bonded, on FR-4 woven"
    varied = f"the weave's three soft moduli, by {percent(_WEAVES)} either way"
    return grip_factor(runner, name, _PAD, row["factor"], row["factor_error"], others, varied)


def _case(constants: tuple[str, ...]) -> dict[str, Any]:
    taken = {
        f"materials.board.{key}": getattr(_WOVEN, key) for key in ("modulus", "poisson", *constants)
    }
    return {"load.strain": 0.002, "board.material": "board", **taken}


def _foundations(runner: Runner) -> list[dict[str, Any]]:
    shear, poisson = _WOVEN.isotropic_shear_modulus, _WOVEN.poisson
    round_ = _WOVEN.changed({"shear_modulus": shear})
    disc = replace(_PAD, material=round_, shape="disc", bonded=False)
    pads = replace(_PAD, material=_ISOTROPIC), _PAD, disc
    solved = runner.map(partial(half_space_stiffness, pad) for pad in pads)
    rows: list[dict[str, Any]] = [
        {"board": "Isotropic", "pad": "Square, bonded"},
        {"board": "FR-4 woven", "pad": "Square, bonded"},
        {"board": "Soft only through its thickness", "pad": "Disc, free to rise"},
    ]
    unit = foundation_spring(shear, poisson, 1.0, 1.0, 1)
    for row, fe in zip(rows, solved, strict=True):
        row |= {"factor": fe["limit"] / unit, "factor_error": fe["limit_error"]}
    rows[-1]["exact"] = 8 * laminate_foundation_modulus(round_) / shear
    return rows


STUDY = Study("A woven laminate", "Not in the dissertation", 92, run)
