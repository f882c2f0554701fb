"""What the runner does when memory, disk or workers run short."""

import os
import subprocess
import sys
import threading
from functools import partial

import pytest

import chipcal
from chipcal.batch import Runner, cluster, local
from chipcal.batch.cache import Cache
from chipcal.fem.chip import solve_with_field
from chipcal.fem.solvers import memory
from chipcal.specimen import build_specimen

CASE = {"load.strain": 0.002}


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CHIPCAL_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.mark.slow
def test_a_solve_that_memory_cut_short_is_not_kept(monkeypatch):
    with monkeypatch.context() as short:
        short.setattr(memory, "free_memory", lambda: 10_000_000)
        assert not chipcal.solve(CASE, dim=2, tolerance=0.002)["fe"]["converged"]
    assert chipcal.solve(CASE, dim=2, tolerance=0.002)["fe"]["converged"]


def test_nor_is_one_that_comes_with_its_field(cache, monkeypatch):
    monkeypatch.setattr(memory, "free_memory", lambda: 10_000_000)
    with Runner() as runner:
        [found] = runner.map([partial(solve_with_field, build_specimen(CASE), 2, 0.002)])
    assert not found["fe"]["converged"]
    assert not cache.exists()


@pytest.mark.parametrize(("gigabytes", "jobs"), [(0.2, 1), (7, 4), (200, 32)])
def test_the_default_number_of_jobs_fits_the_memory(monkeypatch, gigabytes, jobs):
    monkeypatch.setattr(local, "cpu_count", lambda: 32)
    monkeypatch.setattr(local, "free_memory", lambda: 1e9 * gigabytes)
    assert local.default_jobs() == jobs


def test_the_cache_drops_what_was_used_longest_ago_and_only_its_own(cache, monkeypatch):
    keys = [f"{n:064x}" for n in range(5)]
    for key in keys:
        Cache().write(key, "x" * 95_000)
    others = [cache / "notes.json", cache / f".partial-{0:016x}"]
    for file in others:
        file.write_text("x" * 10)
    for age, file in enumerate([*(cache / f"{key}.json" for key in keys), *others]):
        os.utime(file, (1000 - age, 1000 - age))
    monkeypatch.setenv("CHIPCAL_CACHE_MB", "0.3")
    assert Cache().read(keys[4])
    chipcal.solve(CASE, dim=2)
    assert [key for key in keys if Cache().read(key)] == [keys[0], keys[1], keys[4]]
    assert [file.exists() for file in others] == [True, False]


def test_a_run_keeps_its_own_cases_over_the_limit(cache, monkeypatch):
    monkeypatch.setenv("CHIPCAL_CACHE_MB", "0")
    chipcal.solve(CASE, dim=2)
    assert len(list(cache.iterdir())) == 1
    monkeypatch.setenv("CHIPCAL_CACHE_MB", "lots")
    with pytest.raises(chipcal.InputError, match="CHIPCAL_CACHE_MB"):
        chipcal.solve(CASE, dim=2)


@pytest.mark.slow
@pytest.mark.parametrize("lost", ["workers", "scheduler"])
def test_a_deserted_cluster_is_given_up(monkeypatch, lost):
    from distributed import LocalCluster

    monkeypatch.setattr(cluster, "_WORKER_SECONDS", 1)
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 2)
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    outcomes = []
    with LocalCluster(n_workers=1, threads_per_worker=1, silence_logs=50, **options) as dask:

        def desert(done, total):
            if done == 1:
                dask.scale(0) if lost == "workers" else dask.close()

        def run():
            with Runner(cache=False, scheduler=dask.scheduler_address, progress=desert) as runner:
                tasks = (
                    partial(subprocess.call, [sys.executable, "-c", f"{n}"]) for n in range(99)
                )
                outcomes.extend(runner.attempt(tasks))

        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        thread.join(120)
    errors = [str(outcome.error) for outcome in outcomes if outcome.error]
    assert len(outcomes) == 99 > len(errors) > 0
    assert all("cluster" in error for error in errors)


@pytest.mark.slow
def test_no_child_imports_from_the_working_folder(examples, tmp_path):
    for name in ("pickle", "random", "numpy", "pyvista"):
        (tmp_path / f"{name}.py").write_text("open('imported', 'w')\nraise SystemExit(1)\n")
    start = [sys.executable, "-P", "-m", "chipcal"]
    case = [examples / "reference.toml", "--dim", "2"]
    for command in (
        ["solve", *case, "--out", "out"],
        ["sweep", *case, "--vary", "pad.length=0.9,1.1", "--jobs", "2"],
    ):
        subprocess.run([*start, *command], cwd=tmp_path, check=True, capture_output=True)
    assert not (tmp_path / "imported").exists()
