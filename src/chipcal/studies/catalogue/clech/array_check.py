"""The area array's derived stiffness beside finite elements."""

import math
from functools import partial
from typing import Any

from chipcal.analytic.area_array import assembly_stiffness
from chipcal.batch import Runner
from chipcal.fatigue.joint import read_array
from chipcal.fem.models.area_array import corner_stiffness
from chipcal.inputs.case import read_case
from chipcal.report.findings import Column, Table
from chipcal.report.verdicts import from_to
from chipcal.studies.catalogue.clech.experiments import field_factors
from chipcal.studies.catalogue.clech.vehicles import CBGA
from chipcal.studies.tasks import map_groups

# Joints a side, the part's thickness, whether the array is full, and the meshes. The last two
# are the CBGA itself, which takes gigabytes on the finer mesh.
_ARRAYS: tuple[tuple[int, float, bool, tuple[int, ...]], ...] = (
    (8, 2.4, False, (1, 2)),
    (8, 2.4, True, (1, 2)),
    (14, 2.4, False, (1, 2)),
    (14, 0.8, False, (1, 2)),
    (28, 2.4, False, (1,)),
    (28, 2.4, True, (1,)),
)


def array_check(runner: Runner) -> tuple[Table, str]:
    """Return the comparison for the CBGA and smaller parts like it, and a sentence on it."""
    keys = {key: value for key, value in CBGA.values.items() if not key.startswith("creep.")}
    rows: list[dict[str, Any]] = []
    tasks = []
    for count, thickness, full, meshes in _ARRAYS:
        outline = {"array.dnp": (count - 1) / math.sqrt(2), "array.thickness": thickness}
        array = read_array(read_case(keys | outline | {"joint.solder": "SAC"}))
        tasks.append([partial(corner_stiffness, array, full, divisions) for divisions in meshes])
        names = {"joints": count, "thickness": thickness, "rows": "full" if full else "outer row"}
        rows.append(names | {"derived": assembly_stiffness(array)})
    for row, (*coarser, finest) in zip(rows, map_groups(runner, tasks), strict=True):
        change = finest / coarser[-1] - 1 if coarser else None
        row |= {"fe": finest, "ratio": row["derived"] / finest, "mesh_change": change}
    ratios, cbga = [row["ratio"] for row in rows], rows[-1]["fe"]
    columns = [
        Column("joints", "Joints a side"),
        Column("thickness", "Part, mm"),
        Column("rows", "Joints"),
        Column("derived", "Derived, MPa", ".0f"),
        Column("fe", "FE, MPa", ".0f"),
        Column("ratio", "Derived / FE", ".2f"),
        Column("mesh_change", "Change from the coarser mesh", "+.1%"),
    ]
    factors, _ = field_factors(CBGA.changed("loop.stiffness", cbga))
    sentence = (
        f"The derived stiffness is {from_to(ratios)} times that of the corner joint in elastic 3D "
        f"models. The full CBGA's, on one coarse mesh, is {cbga:.0f} MPa, which gives factors of "
        f"{factors['trapezoid_factor']:.2f} and {factors['sine_factor']:.2f}."
    )
    return Table("array-fe", "Stiffness of an area array's corner joint", columns, rows), sentence
