import pytest

from chipcal import inspect_file


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("gauge-log.csv", "strain log"),
        ("chamber-log.csv", "temperature log"),
        ("parts.csv", "parts list"),
        ("bill.csv", "parts list"),
        ("placement.pos", "placement file"),
        ("bend-test.csv", "bend test"),
        ("pad-designs.csv", "table of cases"),
        ("reference.toml", "case"),
    ],
)
def test_a_files_kind_is_told_by_its_columns(examples, name, kind):
    read = inspect_file(examples / name)
    assert (read["kind"], read["problem"]) == (kind, None)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("gauge-log.csv", "risk capacitor-1206.toml --log {}"),
        ("bill.csv", "risk capacitor-1206.toml --parts {}"),
        ("bend-test.csv", "fit {} --case capacitor-1206.toml"),
        ("chamber-log.csv", "loop cbga.toml --set cycle.profile={}"),
        ("chamber-log.csv", "life capacitor-1005m.toml --set cycle.profile={}"),
        ("pad-designs.csv", "sweep reference.toml --table {} --model applet"),
    ],
)
def test_a_command_says_what_inspect_does(cli, examples, monkeypatch, name, command):
    monkeypatch.chdir(examples)
    arguments = command.format(name).split()
    [read], shown = cli(*arguments, "--json").json["files"], cli("inspect", name, "--json").json
    assert read | {"path": name} == {key: shown[key] for key in read}
    assert f"{name} as a {read['kind']}. {read['rows_used']} rows used." in cli(*arguments).out


def test_roles_units_and_rows(cli, write):
    text = "Title\nScan,Date Time,Temp (°F),Note\x1b[2J\n1,2024-05-02 14:00,32,\n"
    ran = cli(
        "inspect", write("log.csv", text + "2,2024-05-02 14:01,,Door\n3,2024-05-02 14:05,50,\n")
    )
    lines = [" ".join(line.split()) for line in ran.out.splitlines()]
    assert {"Scan counter", "Temp (°F) temperature °F", "2 rows used."} <= set(lines)
    assert "row 4" in ran.out and "\x1b" not in ran.out


def test_a_question_still_shows_the_columns_and_an_option_answers_it(cli, write):
    path = write("test.csv", "deflection (mm),status\n2,1\n3,1\n4,0\n")
    ran = cli("inspect", path)
    assert ran.status == 2 and "deflection (mm)" in ran.out and "--cracked" in ran.err
    assert "2 of 3 parts cracked" in cli("inspect", path, "--cracked", "1").out


def test_a_refused_file_keeps_only_the_notices_of_its_table(write):
    log = "time (s),Aux,G (ue)\n0,7,1\n1,3,{}\n2,5,4\n\nTime,Code\n61,101\n62,102\n"
    for cell, codes in (("900", ["table-unread", "not-a-gauge"]), ("OVER", ["table-unread"])):
        read = inspect_file(write("log.csv", log.format(cell)))
        assert [notice["code"] for notice in read["notices"]] == codes


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--kind", "bend", "--unit", "ue"], "different kinds of file"),
        (["--kind", "log"], "kind"),
        (["--set", "chip.size=0805"], "does not change how a table is read"),
        (["--column", "G1"], "write NAME=VALUE"),
    ],
)
def test_bad_options(cli, examples, options, message):
    ran = cli("inspect", examples / "gauge-log.csv", *options)
    assert ran.status == 2 and message in ran.err
