"""The same meshes solved by chipcal and by CalculiX."""

from functools import partial
from typing import Any

from chipcal.batch import Runner
from chipcal.fem.export.calculix import HOW_TO_INSTALL, find_ccx
from chipcal.fem.export.cross_check import cross_check
from chipcal.records import plain
from chipcal.report.findings import Column, Findings, Plot, Table
from chipcal.specimen import build_specimen
from chipcal.studies.catalogue import Study, UnavailableError

_BEND = {"load.strain": 0.002}
_HARD = {"chip.size": "1206", "chip.material": "alumina", "joint.standoff": 0.01}
_HARD |= {"joint.fillet": "starved", "pad.width": 1.8, "board.thickness": 0.8}
# A name, the case, dimensions, mesh level and plane strain.
_CASES: tuple[tuple[str, dict[str, Any], int, int, bool], ...] = (
    ("3D reference", _BEND, 3, 1, False),
    ("3D alumina 1206, 10 um joint", _BEND | _HARD, 3, 0, False),
    ("3D heated 100 K", {"load.delta_t": 100.0, "chip.material": "alumina"}, 3, 0, False),
    ("2D plane strain", _BEND, 2, 2, True),
    ("2D plane stress", _BEND, 2, 2, False),
)
_DIFFERENCES = {"force_difference": "Force", "stress_difference": "Window stress"}
_DIFFERENCES |= {"displacement_difference": "Displacement"}
_COLUMNS = (
    Column("case", "Case"),
    Column("dofs", "Unknowns", ","),
    Column("force", "Our force, N", ".6g"),
    Column("ccx_force", "CalculiX, N", ".6g"),
    Column("stress", "Our window stress, MPa", ".6g"),
    Column("ccx_stress", "CalculiX, MPa", ".6g"),
    *(Column(key, f"{name} difference", ".0e") for key, name in _DIFFERENCES.items()),
)


def run(runner: Runner) -> Findings:
    if find_ccx() is None:
        raise UnavailableError(HOW_TO_INSTALL)
    specimens = [build_specimen(case[1]) for case in _CASES]
    results = runner.map(
        partial(cross_check, specimen, *case[2:])
        for specimen, case in zip(specimens, _CASES, strict=True)
    )
    rows: list[dict[str, Any]] = [
        {"case": case[0], **result} for case, result in zip(_CASES, results, strict=True)
    ]
    table = Table("differences", "Relative differences on identical meshes", _COLUMNS, rows)

    def worst(dim: str) -> float:
        chosen = [row for row in rows if row["case"].startswith(dim)]
        return float(max(row[key] for row in chosen for key in _DIFFERENCES))

    series = table.curves("case", _DIFFERENCES, "points")
    return Findings(
        summary=[
            f"The largest relative difference in force, window stress or any displacement is "
            f"{worst('3D'):.0e} in 3D and {worst('2D'):.0e} in 2D. CalculiX prints seven digits."
        ],
        tables=[table],
        plots=[Plot("chipcal against CalculiX", "Case", "Relative difference", series, log_y=True)],
        assumptions=[
            "CalculiX runs, unedited, the deck that chipcal export writes. The meshes are coarse: "
            "this checks assembly, solver and measures, not the discretisation.",
            "A displacement's difference is relative to the largest displacement.",
            "CalculiX expands plane elements into thin solids, so its plane stress is approximate.",
        ],
        inputs={"specimens": plain(specimens)},
    )


STUDY = Study("Cross-check with CalculiX", "The same meshes in an established FE code", 100, run)
