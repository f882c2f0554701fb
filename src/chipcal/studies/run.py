"""Regenerate studies and write their report."""

import os
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from chipcal.fem.export.mesh_files import write_vtu
from chipcal.fem.fields import Field
from chipcal.notices import collecting, notify, reported
from chipcal.output.files import require_writable, staging
from chipcal.output.formats import json_text
from chipcal.output.progress import Progress
from chipcal.records import header
from chipcal.report.page import Section, csv_files, headlines, html_page, section_record
from chipcal.solving import Solving
from chipcal.specimen import SolveError
from chipcal.specimen.errors import require_choice
from chipcal.studies.catalogue import Study, UnavailableError, all_studies
from chipcal.studies.results import RunResult


@collecting()
def run(
    studies: Iterable[str] | str = (),
    *,
    out: str | os.PathLike[str] | None = None,
    include_slow: bool = False,
    vtu: bool = False,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    progress: bool = False,
) -> RunResult:
    """Run the named studies, or all that are not slow, and return what results.json holds.

    A study that cannot run is listed under `skipped` or `failed`; the others go on.

    Args:
        studies: their names, as `chipcal run --list` gives them.
        out: a folder for report.html, STUDY.csv and results.json.
        include_slow: whether to run the slow studies too.
        vtu: whether to write the pictured fields too.
        jobs, cache, scheduler, progress: as in `sweep`.
    """
    known = all_studies()
    asked = [name.strip().lower() for name in ([studies] if isinstance(studies, str) else studies)]
    for name in asked:
        require_choice("study", name, known)
    if out is not None:
        require_writable(Path(out))

    chosen = {name: known[name] for name in known if not asked or name in asked or include_slow}
    status = Progress(progress)
    with Solving(jobs=jobs, cache=cache, scheduler=scheduler).runner(status) as runner:
        # A study says in its own findings what its reader must know.
        @collecting()
        def attempt(name: str, study: Study) -> Section | UnavailableError | SolveError:
            if study.slow and name not in asked and not include_slow:
                return UnavailableError("It is slow. Name it, or add --all.")
            status.begin(name, study.title)
            try:
                return Section(name, study.title, study.source, study.run(runner))
            except (UnavailableError, SolveError) as error:
                return error

        ends = runner.share([partial(attempt, *item) for item in chosen.items()])
    named = dict(zip(chosen, ends, strict=True))
    sections = [end for end in ends if isinstance(end, Section)]
    skipped = {name: str(end) for name, end in named.items() if isinstance(end, UnavailableError)}
    failed = {name: str(end) for name, end in named.items() if isinstance(end, SolveError)}

    for code, reasons in (("study-left-out", skipped), ("study-failed", failed)):
        for name, reason in reasons.items():
            notify(code, study=name, reason=reason)
    records = {section.name: section_record(section) for section in sections}
    result: RunResult = {
        **header("results"),
        "findings": headlines(sections),
        "studies": records,
        "skipped": skipped,
        "failed": failed,
        **reported(),
    }
    # With nothing to show, an earlier report is worth more than an empty one.
    if out is not None and sections:
        status.say("writing the report")
        _write(Path(out), sections, result, vtu)
    return result


def _write(folder: Path, sections: list[Section], result: RunResult, vtu: bool) -> None:
    page = html_page("chipcal: closed forms beside finite elements", sections, result["notices"])
    files = {"report.html": page, "results.json": json_text(result), **csv_files(sections)}
    # The files of studies that were not run this time are still theirs.
    fields = [
        f"{section.name}-{p.name}.vtu" for section in sections for p in section.findings.pictures
    ]
    with staging(folder, ["results.json", *fields]) as scratch:
        for name, text in files.items():
            (scratch / name).write_text(text, "utf-8")
        for section in sections if vtu else ():
            for picture in section.findings.pictures:
                field = Field.from_plain(picture.field)
                write_vtu(scratch / f"{section.name}-{picture.name}.vtu", field)
