"""The command, its files and its page."""

import base64
import csv
import io
import json
from xml.etree import ElementTree

import matplotlib.image
import meshio
import numpy as np
import pytest
from kicad_files import chip

import chipcal
from chipcal.board.strains import gauge_summary
from chipcal.fem.models.plate import solve

NAME = '=1+1<img src=x onerror="document.title=1">&\x07'
FIXTURE = """
[[support]]
edge = "left"
kind = "clamp"

[[case]]
name = "down </select><script>document.title=2</script>"
push = [{ edge = "right", force = 3 }]

[[case]]
name = "up"
push = [{ edge = "right", force = -1 }]
"""


@pytest.fixture
def run(cli, coupon, write, tmp_path):
    """A cantilever, whose first chip has about 840 microstrain and 330 ppm."""
    named = chip(NAME, "0805", 60, 40, 30, "B")
    board = coupon(chip("C1", "1206", 40, 60), named, chip("C3", "1206", 40, 40, 90))
    arguments = ["board", board, "--fixture", write("fixture.toml", FIXTURE), "--tolerance", "5%"]
    return lambda *more: cli(*arguments, "--out", tmp_path / "out", *more)


@pytest.mark.slow
def test_the_files_hold_the_result_and_names_stay_text(run, tmp_path):
    ran = run("--json")
    out, parts = tmp_path / "out", ran.json["parts"]
    stored = json.loads((out / "board.json").read_text("utf-8"))
    assert ran.status == 0 and stored["parts"] == parts and NAME in [part["ref"] for part in parts]
    assert (stored["format"], stored["format_version"]) == ("chipcal-board", 1)
    rows = list(csv.DictReader((out / "board.csv").read_text("utf-8").splitlines()))
    assert {row["ref"] for row in rows} == {"C1", "C3", "'" + NAME}
    assert [float(row["strain_2"]) for row in rows] == [part["strains"][1] for part in parts]
    mesh = meshio.read(out / "board.vtu")
    x, fields = mesh.points[:, 0], mesh.point_data
    assert fields["deflection_1"].max() == pytest.approx(
        ran.json["load_cases"][0]["deflection"], rel=1e-3
    )
    # Beam theory, away from the clamp.
    beam, clear = 6 * 3 * (120 - x) / (17000 * 40 * 1.6**2), x > 60
    assert fields["strain_top_1"][clear, 0] == pytest.approx(beam[clear], abs=0.02 * beam.max())
    assert fields["strain_bottom_2"] == pytest.approx(fields["strain_top_1"] / 3, abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("gates", "failed"),
    [
        (["--max-ppm", "1000", "--max-strain", "0.1 %"], []),
        (["--max-ppm", "100 ppm"], ["max ppm", "C1"]),
        (["--max-ppm", "1000", "--max-strain", "700 microstrain"], ["max strain", "C1"]),
    ],
)
def test_gates_set_the_status_and_fill_junit(cli, coupon, write, tmp_path, gates, failed):
    board = coupon(chip("C1", "1206", 40, 60), chip("C<2>", "0805", 100, 50))
    files = ["--fixture", write("fixture.toml", FIXTURE), "--junit", tmp_path / "gate.xml"]
    ran = cli("board", board, *files, "--tolerance", "5%", *gates)
    suite = ElementTree.parse(tmp_path / "gate.xml").getroot()
    assert ran.status == bool(failed) and ("FAILED" in ran.out) == bool(failed)
    assert [test.get("name") for test in suite if len(test)] == failed
    assert suite.findall("testcase")[-1].get("name") == "C<2>" and suite.get("failures") == str(
        len(failed)
    )
    assert "large components" in ran.out


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--max-strain", "500", "unit slip"),
        ("--max-ppm", "1 %", "max_ppm"),
        ("--max-ppm", "-1", "max_ppm"),
        ("--rectangle", "0,0,9,9", "has its own outline"),
        ("--tolerance", "0", "tolerance"),
    ],
)
def test_a_bad_option_is_refused_and_nothing_is_written(run, tmp_path, option, value, message):
    ran = run(option, value)
    assert ran.status == 2 and message in ran.err and not (tmp_path / "out").exists()


@pytest.mark.slow
def test_a_missed_tolerance_fails(run, monkeypatch, tmp_path):
    monkeypatch.setattr(solve, "_MAX_MESHES", 1)
    ran = run("--tolerance", "0.0001", "--junit", tmp_path / "gate.xml")
    assert ran.status == 1 and "[plate-not-converged]" in ran.err
    assert ElementTree.parse(tmp_path / "gate.xml").find("testcase/failure") is not None


@pytest.mark.slow
def test_no_result_replaces_an_input(cli, coupon, write):
    fixture = write("fixture.toml", FIXTURE)
    ran = cli("board", coupon(), "--fixture", fixture, "--junit", fixture, "--tolerance", "0.5")
    assert ran.status == 2 and fixture.read_text() == FIXTURE


def test_the_gauges_summary_gives_the_scale_that_fits():
    gauges = [{"measured": 0.8 * each, "computed": each} for each in (1e-3, -1e-3)]
    assert "by 200 microstrain RMS" in gauge_summary(gauges) and "0.80 times" in gauge_summary(
        gauges
    )


def pixels(browser, side):
    [shown] = [
        e for e in browser.find_elements("css selector", f"#{side} image") if e.is_displayed()
    ]
    address = shown.get_dom_attribute("href")
    image = matplotlib.image.imread(io.BytesIO(base64.b64decode(address.partition(",")[2])))
    return image[..., 0]


@pytest.mark.slow
def test_the_page_in_a_browser(run, browser, tmp_path):
    from selenium.webdriver.support.select import Select

    result = run("--json", "--max-ppm", "100").json
    browser.get((tmp_path / "out" / "board.html").as_uri())

    def find(selector):
        return browser.find_elements("css selector", selector)

    assert browser.title == "Flex cracks: coupon.kicad_pcb" and not find("img")
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert f"{result['ppm']:.0f} ppm" in find("#headline")[0].text and find(".verdict.failed")
    rows = find("#parts tbody tr")
    assert "C1" in rows[0].text and "Turn it." in rows[0].text and NAME[:-1] in rows[1].text
    assert (len(find("#top .chip")), len(find("#bottom .chip"))) == (2, 1)

    # C1 is a fifth of the way along and three quarters of the way down. C3 stands upright.
    [outline], [red], [upright] = find("#top .outline"), find("#top .over"), find("#top .chip.low")
    box, own = outline.rect, red.rect
    assert (own["x"] + own["width"] / 2 - box["x"]) / box["width"] == pytest.approx(0.2, abs=0.01)
    assert (own["y"] + own["height"] / 2 - box["y"]) / box["height"] == pytest.approx(
        0.75, abs=0.01
    )
    assert own["width"] > own["height"] and upright.rect["height"] > upright.rect["width"]
    red.click()
    assert find("tr.chosen") == rows[:1]
    rows[1].click()
    marker, marked = find("#bottom .marker")[0].rect, find("#bottom .chip")[0].rect
    assert (
        marker["y"] < marked["y"] < marker["y"] + marker["height"]
        and find("tr.chosen") == rows[1:2]
    )

    # Strain darkens the map: towards the clamp, and on the side that the load case stretches.
    worst = pixels(browser, "top")
    assert worst[:, :100].mean() < 0.3 < 0.8 < worst[:, -100:].mean()
    Select(find("#case")[0]).select_by_index(2)
    assert pixels(browser, "bottom").mean() < np.mean(pixels(browser, "top")) - 0.05
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []


@pytest.mark.slow
def test_a_placement_files_board_is_drawn_with_y_upwards(browser, write, tmp_path):
    rows = write("a.csv", "Ref,Package,X,Y,Rot,Side\nC1,1206,10,30,30,top\n")
    fixture = {"support": {"edge": "upper", "kind": "clamp"}, "push": {"edge": "lower", "force": 5}}
    chipcal.board_risk(rows, rectangle=(0, 0, 50, 40), fixture=fixture, out=tmp_path, tolerance=0.1)
    browser.get((tmp_path / "board.html").as_uri())
    box, own, clamp = (
        browser.find_element("css selector", f"#top .{name}").rect
        for name in ("outline", "chip", "support")
    )
    assert (own["y"] + own["height"] / 2 - box["y"]) / box["height"] == pytest.approx(
        0.25, abs=0.01
    )
    assert clamp["y"] == pytest.approx(box["y"], abs=3)
    # The chip's own x axis must point up the screen.
    assert browser.execute_script("return document.querySelector('.chip').getScreenCTM().b") < 0
