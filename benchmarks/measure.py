"""Time a whole process, and watch the memory of it and its children."""

import contextlib
import os
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil

TWO_THREADS = {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "2"}


@dataclass(frozen=True)
class Usage:
    seconds: float
    gigabytes: float
    output: str


# What a process took, and the measures that it found.
Run = tuple[Usage, dict[str, float]]


def measure(
    command: Sequence[str], folder: str, environment: Mapping[str, str] = TWO_THREADS
) -> Usage:
    """Run a command in a scratch folder. Memory is the peak of the sum over its processes."""
    with Path(folder, "output").open("w+") as output:
        started = time.perf_counter()
        process = psutil.Popen(
            command,
            cwd=folder,
            env=os.environ | environment,
            stdout=output,
            stderr=subprocess.DEVNULL,
        )
        peak, sampled = 0, started
        while (ended := os.wait4(process.pid, os.WNOHANG))[0] == 0:
            # Looking for children costs time that the process under test should have.
            if time.perf_counter() - sampled > 0.5:
                sampled = time.perf_counter()
                with contextlib.suppress(psutil.Error):
                    family = [process, *process.children(recursive=True)]
                    peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.02)
        seconds = time.perf_counter() - started
        if ended[1]:
            raise RuntimeError(f"{command} failed")
        output.seek(0)
        # Sampling can miss a brief peak, which the kernel's own figure, in kB, does not.
        return Usage(seconds, max(peak, 1024 * ended[2].ru_maxrss) / 1e9, output.read())


def median_of_three(command: Sequence[str], folder: str) -> Usage:
    return in_turns({"alone": lambda: (measure(command, folder), {})})["alone"][0]


def in_turns(runs: Mapping[str, Callable[[], Run]], turns: int = 3) -> dict[str, Run]:
    """Return the median of each. They take turns, so that a slow minute slows all alike."""
    found = [[run() for run in runs.values()] for _ in range(turns)]
    return {
        name: sorted(own, key=lambda run: run[0].seconds)[turns // 2]
        for name, own in zip(runs, zip(*found, strict=True), strict=True)
    }


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))
