"""The function behind `chipcal board`."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from chipcal.board.cases import board_case, with_possible_pads
from chipcal.board.cautions import ASSUMPTIONS, cautions, clear_places, nearest_contacts
from chipcal.board.files import NAMES, write_results
from chipcal.board.gates import junit_xml, read_gates
from chipcal.board.loadings import place_fixture
from chipcal.board.results import PLATE_TOLERANCE, BoardResult
from chipcal.board.risks import StrainedChip, chip_risks, seen_angle
from chipcal.board.sources import read_sources
from chipcal.board.strains import chip_strains, gauge_result
from chipcal.board.summary import load_case_records, plate_record
from chipcal.fem.models.plate.solve import PlateModel, largest_strain
from chipcal.inputs.boards.curves import xy
from chipcal.inputs.boards.fixture import FixtureSource, read_fixture
from chipcal.inputs.case import CaseSource, read_chip_case
from chipcal.solving import Solving
from chipcal.models.registry import ModelSource
from chipcal.output.files import require_writable, write_files
from chipcal.risk.kinds import sort_into_kinds
from chipcal.risk.part import DEFAULT_TARGET, parse_target
from chipcal.risk.results import DEFAULT_TOLERANCE
from chipcal.risk.solving import flex_model
from chipcal.risk.strengths import StrengthSource
from chipcal.sources import keeping_sources
from chipcal.specimen import InputError
from chipcal.specimen.errors import refuse, require_within
from chipcal.specimen.loads import MAX_STRAIN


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
    names = list(held.cases)
    sources = read_sources(board, rectangle, gauges, names, columns, footprints)
    region, loadings, of_fixture = place_fixture(held, sources.layout)
    base, of_case = board_case(given, sources.layout)
    chips, of_outline = sources.on(region)
    chips, of_pads = with_possible_pads(chips, base)
    kinds = sort_into_kinds([chip.line for chip in chips], base, strength, Path(board).parent)
    if out is not None:
        require_writable(Path(out), NAMES)

    laminate = base.specimen.board
    places = xy(np.array([chip.at for chip in chips] + [gauge.at for gauge in sources.gauges]))
    if not len(places):
        places = clear_places(region, loadings, laminate.thickness)
    try:
        solution = PlateModel(region, laminate).solve(loadings, places, tolerance)
    except InputError as error:
        raise InputError(f"{held.source}: {error}", error.key) from None
    if (peak := largest_strain(solution.strains).max(initial=0)) > MAX_STRAIN:
        raise refuse("fixture", f"strains the board by {peak:.3g}. Forces are in N, lengths in mm.")
    near = nearest_contacts(places, loadings, laminate.thickness)
    strained = []
    for n, chip in enumerate(chips):
        axis, strains = chip_strains(chip, solution.strains[:, n], solution.errors[:, n], names)
        strained.append(
            StrainedChip(chip, seen_angle(axis, sources.layout.y_down), strains, near[n])
        )
    risk = chip_risks(strained, kinds, chosen, allowed)
    limits, measured = gates.judge(risk), list(enumerate(sources.gauges, len(chips)))
    result: BoardResult = {
        **risk,
        "load_cases": load_case_records(loadings, solution, risk["parts"]),
        "gauges": [gauge_result(gauge, solution.strains[:, n], names) for n, gauge in measured],
        "plate": plate_record(region, laminate, solution),
        "converged": solution.error <= tolerance,
        "limits": limits,
        "passed": all(limit["passed"] for limit in limits),
        "assumptions": list(ASSUMPTIONS),
        "files": sources.files,
    }
    result["warnings"] = [
        *(*sources.warnings, *of_outline, *of_pads, *of_case, *of_fixture),
        *cautions(result, [gauge.name for n, gauge in measured if near[n]], tolerance),
        *(note.replace("tolerance:", "chip_tolerance:") for note in notes),
        *risk["warnings"],
    ]
    if out is not None:
        write_results(Path(out), result, base, region, loadings, solution, sources.layout.y_down)
    if junit is not None:
        write_files(Path(junit).parent, {Path(junit).name: junit_xml(result)})
    return result
