"""Notices are data: a result does not depend on their wording, and every output shows one list."""

import ast
import html
import tomllib
from collections import Counter
from pathlib import Path
from string import Formatter
from xml.etree import ElementTree

import notice_table
import pytest
from hypothesis import given
from hypothesis import strategies as st

import chipcal
from chipcal.notices import Notice, collecting, grouped, notice_line, notify, reported
from chipcal.notices.wording import catalogue

SOURCE = Path(chipcal.__file__).parent
THIN = {"board.thickness": 0.5, "chip.size": "0603", "load.strain": 0.001}


@pytest.fixture(scope="module")
def nodes():
    trees = (ast.parse(file.read_text("utf-8")) for file in SOURCE.rglob("*.py"))
    return [node for tree in trees for node in ast.walk(tree)]


@pytest.mark.slow
def test_each_code_is_worded_once_and_is_in_use(nodes):
    files = (SOURCE / "notices" / "messages").glob("*.toml")
    tables = [table for file in files for table in tomllib.loads(file.read_text("utf-8")).values()]
    assert Counter(code for table in tables for code in table) == Counter(list(catalogue()))
    assert catalogue().keys() - {n.value for n in nodes if isinstance(n, ast.Constant)} == set()


@pytest.mark.slow
def test_each_call_gives_the_values_that_its_message_needs(nodes):
    calls = [
        node
        for node in nodes
        if isinstance(node, ast.Call)
        and ast.unparse(node.func) in ("notify", "Notice.of")
        and isinstance(node.args[0], ast.Constant)
    ]
    assert len(calls) > 100
    for call in calls:
        fields = Formatter().parse(catalogue()[call.args[0].value][1])
        needed = {name and name.partition("[")[0] for _, name, *_ in fields}
        # None stands for values that are spread from a mapping.
        given = {keyword.arg for keyword in call.keywords}
        assert None in given or needed <= {*given, "keys", None}, ast.unparse(call)


def test_the_manual_has_the_table_of_codes():
    assert notice_table.PAGE.read_text("utf-8").endswith(notice_table.table())


def test_a_range_is_reported_as_data():
    risk = chipcal.crack_risk(THIN)
    [notice] = [
        each
        for each in risk["notices"]
        if each["code"] == "out-of-range" and each["values"]["model"] == "applet"
    ]
    assert (notice["level"], notice["key"]) == ("warning", "board.thickness")
    assert [notice["values"][name] for name in ("value", "low", "high")] == [0.5, 0.7, 3.4]
    assert risk["warnings"] == [each["message"] for each in risk["notices"]]


def without_messages(value):
    if isinstance(value, dict):
        return {
            k: without_messages(v) for k, v in value.items() if k not in ("message", "warnings")
        }
    return [without_messages(each) for each in value] if isinstance(value, list) else value


@pytest.mark.slow
@pytest.mark.parametrize(
    "call",
    [
        lambda: chipcal.crack_risk(THIN | {"load.strain": -0.001}),
        lambda: chipcal.crack_risk(THIN, parts="bill.csv", placement="placement.pos"),
        lambda: chipcal.crack_risk(THIN, parts="parts.csv", log="gauge-log.csv"),
        lambda: chipcal.sweep(THIN, vary={"board.thickness": [0.3, 0.5, 1]}),
        lambda: chipcal.hysteresis_loop("resistor-2512.toml", field="cbga.toml"),
        lambda: chipcal.board_risk(
            "board/sensor.kicad_pcb", fixture="board/connector.toml", tolerance=0.2, max_ppm=10
        ),
        lambda: chipcal.run("case-studies", jobs=1)["studies"] | chipcal.crack_risk(THIN),
    ],
)
def test_rewording_every_message_changes_nothing_else(call, examples, monkeypatch):
    monkeypatch.chdir(examples)
    before = call()
    for code, (level, _) in catalogue().items():
        monkeypatch.setitem(catalogue(), code, (level, "Reworded."))
    after = call()
    assert after["warnings"] != before["warnings"]
    assert without_messages(after) == without_messages(before)


@pytest.mark.slow
def test_the_terminal_the_page_json_and_junit_show_one_list(cli, examples, tmp_path):
    board = examples / "board"
    ran = cli(
        *("board", board / "sensor.kicad_pcb", "--fixture", board / "connector.toml", "--json"),
        *("--tolerance", 0.2, "--out", tmp_path, "--junit", tmp_path / "board.xml"),
    )
    lines = [notice_line(each) for each in ran.json["notices"]]
    assert len(lines) > 3
    assert [line for line in ran.err.splitlines() if line.startswith(("warning", "note"))] == lines
    assert ElementTree.parse(tmp_path / "board.xml").findtext("system-out").splitlines() == lines
    page = html.unescape(next(tmp_path.glob("*.html")).read_text("utf-8"))
    assert [line for line in lines if line not in page] == []


@given(st.lists(st.tuples(st.sampled_from(["a", "b"]), st.floats(1e-6, 0.1)), min_size=1))
def test_grouping_loses_no_part_and_spans_every_value(found):
    notices = [Notice.of("other-side-worse", "side", gauge=g, strain=e) for g, e in found]
    merged = reported(grouped((f"C{n}", [each]) for n, each in enumerate(notices)))["notices"]
    assert len(merged) == len(dict(found))
    for notice in merged:
        own = {f"C{n}": e for n, (g, e) in enumerate(found) if g == notice["values"]["gauge"]}
        least, most = min(own.values()), max(own.values())
        assert notice["parts"] == list(own)
        span = {"least": least, "most": most} if least < most else least
        assert notice["values"]["strain"] == span


def test_a_users_text_is_no_format():
    message = Notice.of("single-gauge", "angle", gauge="{side} * a|b").message
    assert message.startswith("angle: '{side} * a|b' is a single gauge")


def test_a_call_inside_a_users_model_keeps_its_notices_to_itself():
    def model(specimen):
        assert chipcal.crack_risk(THIN)["notices"]
        return {"force": 1e4 * specimen.strain, "stress": 1e5 * specimen.strain}

    risk = chipcal.crack_risk({"load.strain": 0.001}, model=model)
    assert "out-of-range" not in [each["code"] for each in risk["notices"]]


def test_a_notice_is_reported_once():
    with collecting():
        for _ in range(2):
            notify("worst-gauge", "gauge")
        assert [each["level"] for each in reported()["notices"]] == ["note"]
