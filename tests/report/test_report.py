import io
import json
import pickle
import re
import subprocess
from unittest.mock import Mock

import meshio
import pytest
from matplotlib.image import imread

import chipcal
from chipcal.fem.chip import chip_field
from chipcal.report import pictures
from chipcal.report.findings import Column, Findings, Headline, Picture, Plot, Series, Table
from chipcal.report.page import Section, csv_files, html_page
from chipcal.report.scene import Scene
from chipcal.report.verdicts import Factor
from chipcal.specimen import build_specimen

pytestmark = pytest.mark.slow


def test_users_text_stays_text():
    names = ["<script>alert(1)</script>", "=1+1", "$a^$"]
    table = Table("t", names[0], [Column("name", names[0])], [{"name": name} for name in names])
    plot = Plot(names[0], names[2], "y", [Series(names[2], names, [1, 2, 3], "bars")])
    words = dict.fromkeys(("basis", "meaning", "equation", "unstated", "better_form"), names[0])
    factor = Factor(names[0], 1, 2, 0, **words, misfit=1, cost={names[0]: (0, 1)})
    found = Findings(names, [table], [plot], [factor], headline=Headline(names[0], names[0]))
    section = Section("s", names[0], "", found)
    assert "<script" not in html_page(names[0], [section])
    assert "\n'=1+1\n" in csv_files([section])["s.csv"]


def test_a_run_writes_one_self_contained_report_with_its_numbers(cli, tmp_path, monkeypatch):
    ran = cli("run", "fillet", "--out", tmp_path, "--vtu", "--json", "--jobs", 1)
    results = json.loads((tmp_path / "results.json").read_text())
    assert (ran.status, ran.json) == (0, results)
    assert {"gmsh", "scikit-fem"} <= results["versions"].keys()
    study, page = results["studies"]["fillet"], (tmp_path / "report.html").read_text("utf-8")
    assert study["inputs"]["specimens"][0]["joint"]["fillet"] == "starved"
    force = study["tables"]["fe"]["rows"][1]["fe_force"]
    assert f"{force:.4g}" in page
    assert str(force) in (tmp_path / "fillet.csv").read_text()
    places = [page.index(each) for each in ('id="findings"', 'id="specimen"', 'id="factors"')]
    assert [*places, page.index("<section")] == sorted([*places, page.index("<section")])
    [finding] = results["findings"]
    assert finding["claim"] in page
    monkeypatch.setattr("chipcal.studies.run.run", lambda *_, **__: results)
    printed = cli("run", "fillet").out
    assert finding["claim"] in printed
    for factor in study["factors"]:
        [line] = [line for line in printed.splitlines() if line.startswith(factor["meaning"])]
        [row] = [row for row in page.splitlines() if f">{factor['meaning']}<" in row]
        assert all(f">{cell}<" in row for cell in re.split(r"\s{2,}", line))
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]{1,9})', page)
    )
    assert "sigma_xx" in meshio.read(tmp_path / "fillet-starved.vtu").point_data


def test_without_ccx_the_other_studies_run(monkeypatch):
    monkeypatch.setattr("chipcal.studies.catalogue.calculix.find_ccx", lambda: None)
    results = chipcal.run(["calculix", "case-studies"])
    assert "apt-get install calculix-ccx" in results["skipped"]["calculix"]
    assert list(results["studies"]) == ["case-studies"]


@pytest.mark.parametrize("dim", [2, 3])
def test_a_crash_of_opengl_falls_back_on_a_section(monkeypatch, dim):
    def crash(command, **_):
        raise subprocess.CalledProcessError(-11, command)

    monkeypatch.setattr(pictures.subprocess, "run", crash)
    field = chip_field(build_specimen({"load.strain": 0.002, "board.width": 2}), dim, 0)
    for image in pictures.render_pictures(
        [Picture("a", "", field), Picture("b", "", field, "sigma_xx")]
    ):
        coloured = imread(io.BytesIO(image))[..., :3].std(axis=2) > 0.03
        assert coloured.mean() > 0.2


def test_each_scene_is_composed_once(monkeypatch):
    monkeypatch.setattr(pictures, "compose", compose := Mock(wraps=pictures.compose))
    monkeypatch.setattr("chipcal.report.pictures.pickle.dumps", dumps := Mock(wraps=pickle.dumps))
    field = chip_field(build_specimen({"load.strain": 0.002}), 2, 0)
    [image] = pictures.render_pictures([Picture("a", "", field, "sigma_xx")])
    [handed_to_the_child] = dumps.call_args.args[0]
    assert image.startswith(b"\x89PNG")
    assert (compose.call_count, type(handed_to_the_child)) == (1, Scene)
