"""Trials of what could turn our stress's trend with the fillet into the dissertation's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from chipcal.batch import Runner
from chipcal.fem.chip import corner_peak, solve_level
from chipcal.fem.models.chip.probes import ROOM, elastic_probes, yielding_probes
from chipcal.meshes.layout import lay_out
from chipcal.meshes.outline import polygon_area
from chipcal.meshes.section import fillet_curve, joint_patches
from chipcal.report.findings import Column, Table
from chipcal.specimen import Specimen
from chipcal.specimen.materials import MELTING_POINTS
from chipcal.specimen.plasticity import SNPB
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.catalogue.dissertation.unstated import Reading
from chipcal.studies.tasks import map_groups

FILLETS = ("starved", "nominal", "bulbous")
OURS, WETS_SHARE = "Our fillets", "The fillet wets the share J"
YIELDING, COOLING = "Solder that yields", "Cooling from soldering, no bend"
_WETTED = Reading(wets_share=True)
_MEASURES = {
    "small": "A window a quarter the size",
    "large": "A window twice the size",
    "inboard": "A window clear of the termination",
    "outboard": "A window over the termination",
    "max_stress": "The worst window anywhere",
}
_STRESSES = tuple(Column(name, f"{name.capitalize()}, MPa", ".1f") for name in FILLETS)
_CHANGE = Column("change", "Change in stress", "+.0%")
_COLUMNS = (
    Column("varied", "Varied"),
    Column("trial", "Trial"),
    *_STRESSES,
    _CHANGE,
    Column("mesh_change", "Moved by the last mesh", ".1%"),
    Column("force_change", "Change in force", "+.0%"),
)

Solved = Sequence[Mapping[str, Any]]
Task = Callable[[Specimen, int], "partial[Any]"]


def fillet_trials(runner: Runner, specimens: Sequence[Specimen]) -> tuple[Table, Table]:
    """Return every trial on the three fillets, and the stress at the mid-plane taken apart."""

    def solve(task: Task, levels: Sequence[int] = (1, 2)) -> Sequence[Solved]:
        return map_groups(runner, ([task(each, level) for each in specimens] for level in levels))

    def wetted(function: Callable[..., Any], *first: Any) -> Task:
        return lambda each, level: partial(function, each, *first, level, bare=_WETTED.bare(each))

    def whole(function: Callable[..., Any], *first: Any) -> Task:
        return lambda each, level: partial(function, each, *first, level)

    def cooled(each: Specimen, level: int) -> "partial[Any]":
        specimen = each.loaded("delta_t", ROOM - MELTING_POINTS["SnPb"])
        return partial(yielding_probes, specimen, SNPB, level)

    ours, share = solve(whole(elastic_probes)), solve(wetted(elastic_probes))
    rows = [_row("Nothing", OURS, ours), _row("The toe", WETS_SHARE, share)]
    for (varied, trial), change in _SHAPES.items():
        found = solve(lambda each, n, to=change: partial(elastic_probes, to(each), n))  # type: ignore[misc]
        rows.append(_row(varied, trial, found))
    plane_strain = solve(lambda each, level: partial(elastic_probes, each, level, True))
    rows.append(_row("The model", "Plane strain", plane_strain))
    for ending, solved, tasks in (("", ours, whole), (", share J wetted", share, wetted)):
        solid = solve(tasks(solve_level, 3), (0, 1))
        peaks = solve(tasks(corner_peak, flex.DISSERTATION_MESH), (0,))
        rows += [
            _row("The model", f"3D, 40 mm board{ending}", solid),
            *(_row("The measure", name + ending, solved, key) for key, name in _MEASURES.items()),
            _row("The measure", f"The 0.025 mm peak{ending}", peaks, "peak")
            | {"mesh_change": None},
            _row("The physics", YIELDING + ending, solve(tasks(yielding_probes, SNPB), (0, 1))),
        ]
    rows.append(_row("The physics", COOLING, solve(cooled, (0, 1)), "max_stress"))
    order = list(dict.fromkeys(row["varied"] for row in rows))
    rows.sort(key=lambda row: order.index(row["varied"]))
    parts = [
        _row("", f"{name}: {words}", solved, key)
        for name, solved in ((OURS, ours), (WETS_SHARE, share))
        for key, words in (("axial", "force over area"), ("bending", "from the chip's bending"))
    ]
    trials = Table("trials", "From starved to bulbous, with one thing changed", _COLUMNS, rows)
    caption = "The stress under the middle of the chip, taken apart"
    return trials, Table("parts", caption, (Column("trial", "Part"), *_STRESSES, _CHANGE), parts)


def _row(varied: str, trial: str, solved: Sequence[Solved], key: str = "stress") -> dict[str, Any]:
    coarse, fine = solved[0], solved[-1]

    def change(found: Solved, name: str) -> float:
        return float(found[-1][name] / found[0][name] - 1)

    return {
        "varied": varied,
        "trial": trial,
        **{name: each[key] for name, each in zip(FILLETS, fine, strict=True)},
        "change": change(fine, key),
        "mesh_change": abs(change(fine, key) - change(coarse, key)),
        "force_change": change(fine, "force") if "force" in fine[0] else None,
    }


def _shortened(specimen: Specimen) -> Specimen:
    length = specimen.pad.length - _WETTED.bare(specimen)
    return replace(specimen, pad=replace(specimen.pad, length=length))


def _with_joint(specimen: Specimen, **changes: Any) -> Specimen:
    return replace(specimen, joint=replace(specimen.joint, **changes))


def _settled(specimen: Specimen) -> Specimen:
    """The same solder, in the shape that its surface tension gives it."""
    at = lay_out(specimen, 2)
    solder = joint_patches(at, fillet_curve(specimen, at, 16))[:2]
    volume = specimen.chip.width * sum(polygon_area(np.array(each.shape)) for each in solder)
    return _with_joint(specimen, fillet="equilibrium", fillet_height=1.0, volume=volume)


_SHAPES: dict[tuple[str, str], Callable[[Specimen], Specimen]] = {
    ("The toe", "The pad ends at the share J"): _shortened,
    ("The shape", "Only the height grows"): partial(_with_joint, fillet="nominal"),
    ("The shape", "Only the curve fills out"): partial(_with_joint, fillet_height=0.7),
    ("The shape", "Equilibrium fillets of the same volumes"): _settled,
}
