"""What has been released keeps working. interface.json only ever grows."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import interface
import pytest

import chipcal


def test_commands_options_functions_and_names():
    assert interface.lost("declared", interface.declared()) == []


def test_routes():
    assert interface.lost("routes", interface.routes()) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", [name for name in interface.released() if name in interface.SAMPLES]
)
def test_result_keys_and_files(name):
    assert interface.lost(name, interface.sample(name)) == []


def test_every_recorded_part_is_still_observed():
    recorded = {part for part in interface.released() if not part.startswith("study ")}
    assert recorded <= {"declared", "routes", *interface.SAMPLES}


@pytest.mark.slow
def test_a_study_written_from_the_first_guide_runs_where_that_guide_put_it(tmp_path):
    copy = shutil.copytree(Path(chipcal.__file__).parent, tmp_path / "chipcal")
    example = Path(__file__).with_name("pad_length.txt")
    shutil.copy(example, copy / "studies" / "catalogue" / "pad_length.py")
    command = [sys.executable, "-m", "chipcal", "run", "pad-length", "--jobs", "1", "--json"]
    study = json.loads(subprocess.check_output(command, cwd=tmp_path))["studies"]["pad-length"]
    alone = chipcal.solve({"pad.length": 1.2, "load.strain": 0.002}, dim=2)["fe"]["force"]
    assert study["tables"]["fe"]["rows"][-1] == {"length": 1.2, "force": pytest.approx(alone)}
    assert study["summary"][0] in (tmp_path / "out" / "report.html").read_text("utf-8")
