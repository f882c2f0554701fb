"""Which of the gap, the pad's length and its width matter to a chip's stress, by size."""

from collections.abc import Mapping
from typing import Any

from chipcal.batch import Runner
from chipcal.report.findings import Column, Findings, Plot, Series, Table
from chipcal.report.verdicts import changes
from chipcal.specimen import Specimen, build_specimen
from chipcal.specimen.lands import LANDS
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.dissertation import flex

SIZES = ("0402", "0603", "0805", "1206", "1812", "2220")
_SHARED = {"load.strain": 0.001, "joint.standoff": 0.05, "board.thickness": 1.6}
_STEP = 0.2
# A smaller change in stress than this, beyond the mesh's error, is not worth a new footprint.
_MATTERS = 0.05
_DIMENSIONS = {"gap": "gap", "length": "pad length", "width": "pad width"}

_EFFECTS = (
    Column("size", "Size"),
    Column("dimension", "Dimension"),
    Column("smaller", f"Max stress if {_STEP:.0%} smaller", "+.1%"),
    Column("larger", f"if {_STEP:.0%} larger", "+.1%"),
    Column("change_error", "error", ".1%"),
    Column("force_smaller", "Force if smaller", "+.1%"),
    Column("force_larger", "if larger", "+.1%"),
    Column("matters", "Matters"),
)
_CASES = (
    Column("size", "Size"),
    Column("land", "Land"),
    *(Column(key, f"{name.capitalize()}, mm", ".4g") for key, name in _DIMENSIONS.items()),
    *flex.FE_COLUMNS,
    Column("calibrated_stress", "calibrated, MPa", ".1f"),
    Column("calibrated_off", "against max stress", "+.0%"),
)


def run(runner: Runner) -> Findings:
    specimens = {(size, land): each for size in SIZES for land, each in _lands(size).items()}
    solved = flex.solve_all(runner, list(specimens.values()), 3)
    rows: dict[tuple[str, str], dict[str, Any]] = {}
    for ((size, land), specimen), fe in zip(specimens.items(), solved, strict=True):
        pad = {key: getattr(specimen.pad, key) for key in _DIMENSIONS}
        row = rows[size, land] = {"size": size, "land": land, **pad, **fe}
        row |= flex.closed_form("calibrated", specimen, "calibrated")
        row["calibrated_off"] = row["calibrated_stress"] / row["fe_max_stress"] - 1
    table = Table("fe", "3D FE at a surface strain of 0.001", _CASES, list(rows.values()))
    moved = [_effect(rows, size, name) for size in SIZES for name in _DIMENSIONS.values()]
    effects = Table("effects", "One dimension changed on the nominal land", _EFFECTS, moved)
    bars = [
        Series(land.capitalize(), SIZES, table.where("land", land).values("fe_max_stress"), "bars")
        for land in LANDS
    ]
    spans = [
        rows[size, "most"]["fe_max_stress"] / rows[size, "least"]["fe_max_stress"] - 1
        for size in SIZES
    ]
    worst = max(
        (row for row in rows.values() if row["land"] in LANDS),
        key=lambda row: abs(row["calibrated_off"]),
    )
    return Findings(
        summary=[
            *(_verdict(effects, name) for name in _DIMENSIONS.values()),
            f"From IPC-7351's least land to its most, the max stress changes by "
            f"{changes(spans)}. On those three lands the calibrated closed form is off by "
            f"up to {changes([worst['calibrated_off']])}, for the {worst['size']}.",
        ],
        tables=[effects, table],
        plots=[
            *(_effects_plot(effects, way) for way in ("smaller", "larger")),
            Plot("The standard lands", "Size", "Max stress, MPa", bars),
        ],
        assumptions=[
            "Each chip is the catalogue's X7R, with a 0.05 mm SnPb joint and a straight fillet, on "
            "1.6 mm of isotropic FR-4.",
            "One edge of the pad moves at a time. The gap moves the inner edge and the length the "
            "outer one, so a wider gap leaves a shorter pad.",
            "The fillet keeps its height and reaches the pad's end, so a longer pad also holds "
            "more solder.",
            f"A dimension matters if either change moves the max stress by over {_MATTERS:.0%} "
            "plus the two meshes' errors. It is unsure if those errors could decide.",
            flex.SOLID,
            flex.WINDOW,
        ],
        inputs=flex.inputs(list(specimens.values())),
    )


def _lands(size: str) -> dict[str, Specimen]:
    case = {**_SHARED, "chip.size": size}
    found = {land: build_specimen(case | {"pad.land": land}) for land in LANDS}
    pad = found["nominal"].pad
    for way, share in (("smaller", -_STEP), ("larger", _STEP)):
        moves = {
            "gap": {
                "pad.gap": (1 + share) * pad.gap,
                "pad.length": pad.length - share * pad.gap / 2,
            },
            "pad length": {"pad.length": (1 + share) * pad.length},
            "pad width": {"pad.width": (1 + share) * pad.width},
        }
        for name, change in moves.items():
            found[f"{way} {name}"] = build_specimen(case | {"pad.land": "nominal"} | change)
    return found


def _effect(rows: Mapping[tuple[str, str], Any], size: str, name: str) -> dict[str, Any]:
    nominal, effect = rows[size, "nominal"], {}
    changed = {way: rows[size, f"{way} {name}"] for way in ("smaller", "larger")}
    for way, row in changed.items():
        effect[way] = row["fe_max_stress"] / nominal["fe_max_stress"] - 1
        effect[f"force_{way}"] = row["fe_force"] / nominal["fe_force"] - 1
    error = nominal["fe_max_stress_error"] + max(
        row["fe_max_stress_error"] for row in changed.values()
    )
    excess = max(abs(effect[way]) for way in changed) - _MATTERS
    matters = "yes" if excess > error else "no" if excess < -error else "unsure"
    return {"size": size, "dimension": name, **effect, "change_error": error, "matters": matters}


def _verdict(effects: Table, name: str) -> str:
    own = effects.where("dimension", name)
    said = {"yes": "matters for", "unsure": "may matter for", "no": "does not matter for"}
    clauses = [
        f"{words} {', '.join(sizes)}"
        for verdict, words in said.items()
        if (sizes := own.where("matters", verdict).values("size"))
    ]
    smaller, larger = (changes(own.values(way)) for way in ("smaller", "larger"))
    return (
        f"The {name} {'; it '.join(clauses)}. Made {_STEP:.0%} smaller it changes the max stress "
        f"by {smaller}, and made as much larger by {larger}."
    )


def _effects_plot(effects: Table, way: str) -> Plot:
    series = []
    for name in _DIMENSIONS.values():
        own = effects.where("dimension", name).rows
        moved, errors = ([100 * row[key] for row in own] for key in (way, "change_error"))
        series.append(Series(name.capitalize(), SIZES, moved, "bars", errors))
    return Plot(f"One dimension {_STEP:.0%} {way}", "Size", "Change in max stress, %", series)


STUDY = Study("Land patterns", "IPC-7351B's lands; not in the dissertation", 94, run, slow=True)
