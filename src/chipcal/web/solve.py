"""The child process of an FE check: it reads case.toml in a folder and answers there."""

import sys
from pathlib import Path
from typing import Any

from chipcal.fem.chip import solve_with_field
from chipcal.inputs.case import read_case
from chipcal.models.registry import built_in_model
from chipcal.output.formats import json_text
from chipcal.report.findings import Picture
from chipcal.report.pictures import render_pictures
from chipcal.specimen import InputError, SolveError, Specimen


def _check(specimen: Specimen, dim: int, picture_file: Path) -> dict[str, Any]:
    solved = solve_with_field(specimen, dim, finest_field=1)
    outcome = {"state": "done", "dim": dim, "fe": solved["fe"]}
    if dim == 3:
        outcome["calibrated"] = built_in_model("calibrated").at(specimen)
    picture = Picture("field", "Stress along the chip", solved["field"], "sigma_xx")
    picture_file.write_bytes(render_pictures([picture])[0])
    return outcome


def main(folder: Path, dim: int) -> None:
    try:
        outcome = _check(read_case(folder / "case.toml").specimen, dim, folder / "field.png")
    except (InputError, SolveError) as error:
        outcome = {"state": "failed", "error": str(error)}
    (folder / "outcome.json").write_text(json_text(outcome), "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
