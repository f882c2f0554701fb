"""`chipcal run`: regenerate the studies."""

import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from chipcal.cli import groups, options
from chipcal.cli.console import print_table, show
from chipcal.notices import reported
from chipcal.report.verdicts import Factor, factor_words
from chipcal.studies.results import RunResult

_COLUMNS = ("factor", "published", "ours", "range", "verdict")
_WIDTH = 96


def command(
    studies: Annotated[list[str] | None, typer.Argument(metavar="[STUDY]...")] = None,
    out: options.OutFolder = Path("out"),
    include_slow: Annotated[bool, typer.Option("--all", help="Run the slow studies too.")] = False,
    names: Annotated[bool, typer.Option("--list", help="List the studies and stop.")] = False,
    vtu: Annotated[bool, typer.Option("--vtu", help="Write the pictured fields too.")] = False,
    *,
    workers: groups.Workers,
    as_json: options.Json = False,
) -> None:
    """Regenerate published studies: report.html, STUDY.csv and results.json.

    Example: chipcal run standoff fillet --out out
    """
    from chipcal.studies.catalogue import all_studies
    from chipcal.studies.run import run

    if names:
        titles = {name: s.title + " (slow)" * s.slow for name, s in all_studies().items()}
        show({"studies": titles, **reported(())}, as_json, _list_studies)
        return
    result = run(
        studies or (),
        out=out,
        include_slow=include_slow,
        vtu=vtu,
        **workers.arguments(),
        progress=True,
    )
    show(result, as_json, lambda result: _describe(result, out))
    if result["failed"] or not result["studies"]:
        raise typer.Exit(1)


def _list_studies(result: Mapping[str, Any]) -> None:
    for name, title in result["studies"].items():
        print(f"{name:20}{title}")


def _describe(result: RunResult, out: Path) -> None:
    for number, found in enumerate(result["findings"], start=1):
        # No line ends between a number and its percent sign.
        lines = textwrap.fill(found["evidence"].replace(" %", "\0%"), _WIDTH).replace("\0", " ")
        evidence = textwrap.indent(lines, "   ")
        print(f"{number}. {found['claim']}\n{evidence}\n")
    records: list[Mapping[str, Any]] = [
        factor for study in result["studies"].values() for factor in study["factors"]
    ]
    said = [
        factor_words(Factor(**{key: value for key, value in record.items() if key != "verdict"}))
        for record in records
    ]
    if said:
        print_table(_COLUMNS, ([words[key] for key in _COLUMNS] for words in said), numbers=False)
    if result["studies"]:
        print(f"\nReport: {out / 'report.html'}")
