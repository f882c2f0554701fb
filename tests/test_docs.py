"""The examples in the README, the docs and --help.

Lines in sh blocks and python blocks run, in order, from a folder with a copy of examples/.
Commands in text blocks take minutes or never end, so they are only parsed.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest
import typer

import chipcal
from chipcal.__main__ import build_app
from chipcal.inputs.keys import KEYS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMANDS = typer.main.get_command(build_app()).commands


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def arguments(line):
    return shlex.split(line, comments=True)[1:]


def parse_only(line):
    name, *rest = arguments(line)
    return COMMANDS[name].make_context(name, rest)


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples_run_and_its_links_lead_somewhere(page, cli):
    text = page.read_text("utf-8")
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language == "python":
            exec(compile(block, page.name, "exec"), {})
        if language == "toml" and "[load]" in block:
            Path("case.toml").write_text(block, "utf-8")
            assert chipcal.read_case("case.toml").specimen.load
        for line in block.replace("\\\n", " ").splitlines():
            line = line.removeprefix(".venv/bin/")
            if language == "sh" and line.startswith("make "):
                # CI runs these targets themselves.
                assert f"\n{arguments(line)[0]}:" in (ROOT / "Makefile").read_text("utf-8")
            elif language == "sh":
                assert line.startswith("chipcal "), line
                ran = cli(*arguments(line))
                assert ran.status == int("# exits with 1" in line), f"{line}\n{ran.err}"
            elif language in ("text", "yaml") and (
                found := re.search(r"(?:^|run: )(chipcal .*)", line)
            ):
                assert parse_only(found[1])
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / target).exists()


@pytest.mark.slow
@pytest.mark.parametrize("name", COMMANDS)
def test_help_shows_an_example_that_runs(name, cli):
    assert "Example: chipcal" in cli(name, "--help").out
    example = " ".join(COMMANDS[name].help.partition("Example: ")[2].split())
    assert parse_only(example)
    if name != "serve":
        assert cli(*arguments(example)).status == 0


def test_the_references_name_every_key_option_and_function():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    options = {flag for command in COMMANDS.values() for p in command.params for flag in p.opts}
    names = [*(key.partition(".")[2] for key in KEYS), *chipcal.__all__]
    assert [name for name in [*names, *options] if name not in manual] == []
    assert all(getattr(chipcal, name).__doc__ for name in chipcal.__all__)


@pytest.mark.slow
def test_the_tutorial_quotes_what_its_commands_give():
    page, case = (ROOT / "docs" / "tutorial.md").read_text("utf-8"), "examples/tutorial.toml"
    assert Path(case).read_text("utf-8").partition("\n\n")[2] in page
    solved = chipcal.solve(case, model="calibrated")
    usual = chipcal.crack_risk(case, model="calibrated", target=1e-4)
    corner = chipcal.read_case(case, {"chip.band": 0.25, "chip.thickness": 1.3})
    risks = usual, usual["comparison"], chipcal.crack_risk(corner, model="fe", target=1e-4)
    found = [
        *(solved["fe"]["force"], solved["fe"]["max_stress"], solved["closed_form"]["stress"]),
        *(usual["ppm"], *(1e6 * risk["allowable"]["strain"] for risk in risks)),
    ]
    quoted = [float(number) for number in re.findall(r"\*\*(\d[\d.]*) ", page)]
    # Three digits are quoted, and another gmsh may tip the last.
    assert quoted == pytest.approx(found, rel=0.005)
