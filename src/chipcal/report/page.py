"""One self-contained HTML page from findings, and the CSV and JSON beside it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from chipcal.notices import NoticeRecord
from chipcal.output.formats import csv_text
from chipcal.records import library_versions, plain
from chipcal.report.drawing import specimen_drawing
from chipcal.report.findings import Column, Findings
from chipcal.report.html import data_address, template
from chipcal.report.pictures import render_pictures
from chipcal.report.plots import plot_svg
from chipcal.report.results import HeadlineRecord, StudyRecord
from chipcal.report.verdicts import VERDICTS, factor_words, percent


@dataclass(frozen=True)
class Section:
    """Findings under a heading. `name` is its anchor and the stem of its CSV files."""

    name: str
    title: str
    source: str
    findings: Findings


def html_page(title: str, sections: Sequence[Section], notices: Sequence[NoticeRecord] = ()) -> str:
    """Return the page. It opens with the sections' headlines, the specimen and their factors."""
    pictures = [picture for section in sections for picture in section.findings.pictures]

    @cache
    def plots() -> dict[int, str]:
        return {id(plot): plot_svg(plot) for each in sections for plot in each.findings.plots}

    images = dict(zip(map(id, pictures), render_pictures(pictures, plots), strict=True))
    return template(__package__, "report.html").render(
        title=title,
        sections=sections,
        notices=notices,
        headlines=headlines(sections),
        verdicts=VERDICTS,
        drawing=lambda: data_address("svg+xml", specimen_drawing("svg")),
        versions=library_versions(),
        cell=_cell,
        words=factor_words,
        percent=percent,
        plot_source=lambda plot: data_address("svg+xml", plots()[id(plot)].encode()),
        picture_source=lambda picture: data_address("png", images[id(picture)]),
    )


def csv_files(sections: Sequence[Section]) -> dict[str, str]:
    """Return each table's CSV by file name."""
    files = {}
    for section in sections:
        for index, table in enumerate(section.findings.tables):
            stem = f"{section.name}-{table.name}" if index else section.name
            files[f"{stem}.csv"] = csv_text(table.rows, [column.key for column in table.columns])
    return files


def section_record(section: Section) -> StudyRecord:
    """Return a section as JSON holds it."""
    findings = section.findings
    tables = {
        table.name: {"columns": {c.key: c.label for c in table.columns}, "rows": table.rows}
        for table in findings.tables
    }
    record: StudyRecord = plain(
        {
            "title": section.title,
            "source": section.source,
            "summary": findings.summary,
            "factors": [plain(f) | {"verdict": f.verdict} for f in findings.factors],
            "tables": tables,
            "assumptions": findings.assumptions,
            "inputs": findings.inputs,
        }
    )
    return record


def headlines(sections: Sequence[Section]) -> list[HeadlineRecord]:
    """Return the sections' findings in plain words."""
    return [
        {"study": section.name, "claim": found.claim, "evidence": found.evidence}
        for section in sections
        if (found := section.findings.headline)
    ]


def _cell(row: Mapping[str, Any], column: Column) -> str:
    value = plain(row.get(column.key))
    if value is None:
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return format(value, column.format or ("d" if isinstance(value, int) else ".4g"))
    return str(value)
