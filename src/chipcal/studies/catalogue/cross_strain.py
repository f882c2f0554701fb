"""What strain across a chip, and twist, add to the strain along it."""

from functools import partial
from itertools import product
from typing import Any

from chipcal.batch import Runner
from chipcal.fem.models.chip.biaxial import worst_stresses
from chipcal.report.findings import Column, Findings, Plot, Series, Table
from chipcal.report.verdicts import from_to
from chipcal.specimen import MATERIALS, build_specimen
from chipcal.studies.catalogue import Study
from chipcal.studies.tasks import map_groups

SIZES = ("0402", "0603", "0805", "1206", "1812", "2220")
BOARDS = ("FR-4", "FR-4 woven")
LEVELS = (1, 2)
_NU = MATERIALS["FR-4"].poisson
_MEAN, _HALF = (1 - _NU) / 2, (1 + _NU) / 2
# Strain along, across and in shear. The largest principal strain of each is 1.
STATES = {
    "along": ("Bent along the chip", (1.0, -_NU, 0.0)),
    "dome": ("Bent both ways alike", (1.0, 1.0, 0.0)),
    "saddle": ("Bent the other way across", (1.0, -1.0, 0.0)),
    "diagonal": ("Bent at 45 degrees", (_MEAN, _MEAN, 2 * _HALF)),
    "across": ("Bent across the chip", (-_NU, 1.0, 0.0)),
    "twist": ("Twisted", (0.0, 0.0, 2.0)),
}


def run(runner: Runner) -> Findings:
    parts = list(product(BOARDS, SIZES))
    specimens = [
        build_specimen({"chip.size": size, "pad.land": "nominal", "board.material": board})
        for board, size in parts
    ]
    states = tuple(state for _, state in STATES.values())
    tasks = ([partial(worst_stresses, each, n, states) for n in LEVELS] for each in specimens)
    rows = [_row(part, *fe) for part, fe in zip(parts, map_groups(runner, tasks), strict=True)]
    others = list(STATES)[1:]
    columns = [Column("board", "Board"), Column("size", "Size")]
    columns.append(Column("stress", "Bent along by 1000 microstrain, MPa", ".1f"))
    columns += [Column(name, STATES[name][0], ".2f") for name in others]
    columns.append(Column("change", "Largest change from the coarser mesh", ".2f"))
    caption = "Worst stress, as a ratio to that of a chip bent along by the same principal strain"
    plain = rows[: len(SIZES)]
    widths = [specimen.chip.width for specimen in specimens[: len(SIZES)]]
    curves = [Series(STATES[name][0], widths, [row[name] for row in plain]) for name in others]

    def span(*names: str) -> str:
        return from_to([row[name] for row in rows for name in names])

    return Findings(
        [
            "The models of a crack take the board's strain along the chip, and no other. With "
            f"that strain kept, a bend across the chip gives {span('dome', 'saddle')} times the "
            "stress.",
            "Turning a chip does less than those models say. Against a chip that lies along the "
            f"bend, one at 45 degrees has {span('diagonal')} of the stress, where they give "
            f"{_MEAN:.2f}. One across the bend has {span('across')} of it, and a twisted one "
            f"{span('twist')}, where they give none.",
        ],
        [Table("fe", caption, columns, rows)],
        [Plot("Stress by the direction of the bend, on FR-4", "Chip width, mm", "Ratio", curves)],
        assumptions=[
            "Elastic 3D FE of X7R chips on nominal lands, on a board 1.575 mm thick, 40 mm wide.",
            "The stress is the largest principal one of a mean over a window, anywhere on the "
            "ceramic. The window spans half of the chip's width, since a twist loads the two "
            "halves in opposite senses.",
            "Strengths are measured with the bend along the chip. A stress in another direction "
            "meets other flaws and the electrodes in another way, so equal stress need not mean "
            "equal risk.",
        ],
    )


def _row(part: tuple[str, str], coarse: list[float], fine: list[float]) -> dict[str, Any]:
    ratios, earlier = ([value / found[0] for value in found] for found in (fine, coarse))
    return {
        "board": part[0],
        "size": part[1],
        "stress": 1e-3 * fine[0],
        **dict(zip(list(STATES)[1:], ratios[1:], strict=True)),
        "change": max(abs(a - b) for a, b in zip(ratios, earlier, strict=True)),
    }


STUDY = Study("Strain across a chip, and twist", "Not in the dissertation", 94, run, slow=True)
