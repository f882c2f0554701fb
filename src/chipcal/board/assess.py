"""The function behind `chipcal board`."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from chipcal.board.files import NAMES, write_results
from chipcal.board.gates import junit_xml, read_gates
from chipcal.board.model import BoardModel
from chipcal.board.results import PLATE_TOLERANCE, BoardResult
from chipcal.board.sources import read_sources
from chipcal.inputs.boards.fixture import FixtureSource, read_fixture
from chipcal.inputs.case import CaseSource, read_chip_case
from chipcal.solving import Solving
from chipcal.models.registry import ModelSource
from chipcal.output.files import require_writable, write_files
from chipcal.risk.part import DEFAULT_TARGET, parse_target
from chipcal.risk.results import DEFAULT_TOLERANCE
from chipcal.risk.solving import flex_model
from chipcal.risk.strengths import StrengthSource
from chipcal.sources import keeping_sources
from chipcal.specimen.errors import require_within


@keeping_sources()
def board_risk(
    board: str | os.PathLike[str],
    *,
    fixture: FixtureSource,
    case: CaseSource | None = None,
    rectangle: str | Sequence[float | str] | None = None,
    gauges: str | os.PathLike[str] | None = None,
    model: ModelSource = "applet",
    strength: StrengthSource = None,
    target: float | str = DEFAULT_TARGET,
    max_ppm: float | str | None = None,
    max_strain: float | str | None = None,
    columns: Mapping[str, str] | None = None,
    footprints: Mapping[str, str] | None = None,
    tolerance: float = PLATE_TOLERANCE,
    chip_tolerance: float = DEFAULT_TOLERANCE,
    out: str | os.PathLike[str] | None = None,
    junit: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    progress: bool = False,
) -> BoardResult:
    """Return the strain and the crack risk of every chip on a board that a fixture bends.

    `board` is a .kicad_pcb file, or a placement file with the two corners of its `rectangle`.
    `fixture` is a TOML file, or a mapping of the same form. `case` gives what the board's file does
    not, such as the solder and the laminate; its `board.*` keys override the file's. `gauges` is a
    table of readings to set beside the computed strains.

    The result ranks the `parts`, and `probability` is the chance that any cracks. `passed` says
    whether that is within `max_ppm`, and each part's strain within `max_strain`.

    The plate is refined to `tolerance`. `model`, `strength`, `target`, `columns` and `footprints`
    are those of `crack_risk`, whose tolerance is `chip_tolerance` here.
    """
    require_within("tolerance", tolerance, 1e-4, 0.5)
    given, allowed = read_chip_case({} if case is None else case), parse_target(target)
    gates, held = read_gates(max_ppm, max_strain), read_fixture(fixture)
    chosen, notes = flex_model(model, Solving(chip_tolerance, jobs, cache, scheduler, progress))
    layout, readings, files = read_sources(
        board, rectangle, gauges, list(held.cases), columns, footprints
    )
    asked = BoardModel(layout, given, chosen, strength, allowed, keep=0)
    if out is not None:
        require_writable(Path(out), NAMES)
    result, solution = asked.ask(held, gauges=readings, gates=gates, tolerance=tolerance)
    result["files"] = files
    result["warnings"] += [note.replace("tolerance:", "chip_tolerance:") for note in notes]
    if out is not None:
        write_results(Path(out), result, asked.case, solution, layout.y_down)
    if junit is not None:
        write_files(Path(junit).parent, {Path(junit).name: junit_xml(result)})
    return result
