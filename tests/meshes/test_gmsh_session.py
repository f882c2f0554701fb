import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from chipcal.meshes.gmsh_session import load_gmsh
from chipcal.meshes.outline import Sizing, rectangle
from chipcal.meshes.triangulate import triangulate

SQUARE = [("square", rectangle(0, 1, 0, 1))]
SIZING = Sizing([((0.0, 0.0), 0.05, 0.3)])


class Disturbed(list):
    """Sources of size that call `disturb` the first time that gmsh asks for them."""

    def __init__(self, disturb):
        super().__init__(SIZING.sources)
        self.waiting = [disturb]

    def __iter__(self):
        if load_gmsh().isInitialized() and self.waiting:
            self.waiting.pop()()
        return super().__iter__()


def interrupt():
    raise KeyboardInterrupt


@pytest.mark.parametrize("disturb", [lambda: signal.raise_signal(signal.SIGINT), interrupt])
def test_ctrl_c_while_gmsh_calls_back_is_not_lost(disturb):
    # Batch workers and some shells ignore Ctrl-C.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            triangulate(SQUARE, Sizing(Disturbed(disturb)))
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert not load_gmsh().isInitialized()


@pytest.mark.slow
def test_a_callers_session_survives_and_does_not_change_the_mesh():
    with ThreadPoolExecutor(1) as thread:
        alone = thread.submit(triangulate, SQUARE, SIZING).result()
    options = {"Mesh.MeshSizeFactor": 0.3, "Mesh.RecombineAll": 1, "Mesh.MeshSizeFromPoints": 1}
    gmsh = load_gmsh()
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.model.add("theirs")
        gmsh.model.geo.addPoint(1, 2, 3, tag=7)
        gmsh.model.geo.synchronize()
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        models = gmsh.model.list()
        beside = triangulate(SQUARE, SIZING)
        assert gmsh.isInitialized()
        assert (gmsh.model.list(), gmsh.model.getCurrent()) == (models, "theirs")
        assert gmsh.model.getEntities() == [(0, 7)]
        assert {name: gmsh.option.getNumber(name) for name in options} == options
    finally:
        gmsh.finalize()
    assert np.array_equal(beside.points, alone.points)
    assert np.array_equal(beside.cells, alone.cells)


# gmsh resets the handlers only when it first starts, so this needs a new process.
AFTER_MESHING = """
import os, signal, threading
from chipcal.meshes.outline import Sizing, rectangle
from chipcal.meshes.triangulate import triangulate

signal.signal(signal.SIGTERM, lambda *_: print("handled"))
mesh = threading.Thread(target=triangulate, args=([("a", rectangle(0, 1, 0, 1))], Sizing((), 1)))
{run}
signal.raise_signal(signal.SIGTERM)
reader, writer = os.pipe()
os.close(reader)
try:
    os.write(writer, b"x")
except BrokenPipeError:
    print("survived")
"""


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="Windows has no SIGPIPE")
@pytest.mark.parametrize("run", ["mesh.run()", "mesh.start(); mesh.join()"])
def test_signal_handlers_are_left_as_they_were(run):
    script = AFTER_MESHING.format(run=run)
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (ran.returncode, ran.stdout.split(), ran.stderr) == (0, ["handled", "survived"], "")
