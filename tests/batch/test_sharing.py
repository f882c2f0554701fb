"""Studies share one runner, so that no worker idles while one of them waits."""

import os
import signal
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from chipcal.batch import Runner
from chipcal.output.progress import Progress


def python(code):
    """A task that any worker can load."""
    return partial(subprocess.call, [sys.executable, "-c", code])


@pytest.mark.slow
def test_a_function_goes_on_while_another_waits(tmp_path):
    made = tmp_path / "made"
    waits = python(
        f"import os, time\nfor _ in range(6000):\n time.sleep(0.01)\n"
        f" if os.path.exists({str(made)!r}): raise SystemExit(7)"
    )
    makes = python(f"open({str(made)!r}, 'w').close()")
    with Runner(2, cache=False) as runner:
        found = runner.share([partial(runner.map, [task]) for task in (waits, makes)])
    assert found == [[7], [0]]


def test_a_task_that_two_functions_ask_for_is_run_once(tmp_path):
    log = tmp_path / "log"
    task = python(f"print('ran', file=open({str(log)!r}, 'a')); raise SystemExit(3)")
    with Runner(2, cache=False) as runner:
        assert runner.share([partial(runner.map, [task])] * 3) == [[3]] * 3
    assert log.read_text() == "ran\n"


def test_only_one_function_runs_at_a_time():
    steps = []

    def work():
        steps.append("in")
        time.sleep(0.05)
        steps.append("out")

    with Runner(3, cache=False) as runner:
        runner.share([work] * 3)
    assert steps == ["in", "out"] * 3


def test_a_fault_in_one_function_is_raised_and_ends_the_others_work():
    with pytest.raises(ZeroDivisionError), Runner(2, cache=False) as runner:
        runner.share([partial(runner.map, [python("import time; time.sleep(900)")]), lambda: 1 / 0])


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="needs process groups and signals")
def test_ctrl_c_ends_all_studies_and_their_workers(tmp_path):
    command = [sys.executable, "-m", "chipcal", "run", "--jobs", "2", "--no-cache"]
    restore = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    process = psutil.Popen(command, cwd=tmp_path, preexec_fn=restore, **options)
    next(line for line in process.stderr if "solved" in line)
    workers = [each for each in process.children() if "popen_loky" in " ".join(each.cmdline())]
    os.killpg(process.pid, signal.SIGINT)
    said = process.communicate(timeout=60)[1]
    assert (len(workers), process.returncode, "Traceback" in said) == (2, 130, False)
    assert not psutil.wait_procs(workers, timeout=10)[1]
    assert not any(tmp_path.rglob("*.html"))


def test_a_terminal_shows_no_rest_of_a_longer_line(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    status = Progress(True, "board-thickness")
    status(10, 20)
    status.begin("fillet", "Shape")
    status(2, 2)
    screen = []
    for line in capsys.readouterr().err.removesuffix("\n").split("\n"):
        shown = ""
        for drawn in line.split("\r"):
            shown = drawn + shown[len(drawn) :]
        screen.append(shown.partition("] ")[2].rstrip())
    assert screen == ["fillet: Shape", "fillet: 2 of 2 solved"]
