"""Run the page's FE checks in the background: one at a time, each in a process of its own."""

import contextlib
import json
import os
import secrets
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

import psutil

from chipcal.inputs.case import Case

MAX_SECONDS = 600
MAX_KEPT = 8


class Checks:
    """Started checks by id. A check is a mapping whose `state` is running, done or failed."""

    def __init__(self, seconds: float = MAX_SECONDS) -> None:
        self._seconds = seconds
        self._slot = threading.Lock()
        self._checks: dict[str, dict[str, Any]] = {}
        self._process: subprocess.Popen[bytes] | None = None
        self._thread: threading.Thread | None = None

    def start(self, case: Case, dim: int) -> str | None:
        """Return a new check's id, or None while another is running."""
        if not self._slot.acquire(blocking=False):
            return None
        name = secrets.token_hex(8)
        kept = list(self._checks.items())[1 - MAX_KEPT :]
        self._checks = dict([*kept, (name, {"state": "running"})])
        self._thread = threading.Thread(target=self._run, args=(name, case, dim), daemon=True)
        self._thread.start()
        return name

    def get(self, name: str) -> dict[str, Any] | None:
        return self._checks.get(name)

    def stop(self) -> None:
        """End the running check, if any, and wait until it has cleared up."""
        while self._thread and self._thread.is_alive():
            self._kill()
            self._thread.join(0.1)

    def _kill(self) -> None:
        process = self._process
        if process and process.poll() is None:
            with contextlib.suppress(psutil.Error):
                for child in psutil.Process(process.pid).children(recursive=True):
                    child.kill()
            process.kill()

    def _run(self, name: str, case: Case, dim: int) -> None:
        outcome = {"state": "failed", "error": "The solver stopped without an answer."}
        try:
            with tempfile.TemporaryDirectory(prefix="chipcal-") as folder:
                outcome = self._solve(Path(folder), case, dim) or outcome
        except OSError as error:
            outcome["error"] = f"The solver could not be run: {error.strerror}."
        finally:
            self._checks[name] = outcome
            self._slot.release()

    def _solve(self, folder: Path, case: Case, dim: int) -> dict[str, Any] | None:
        (folder / "case.toml").write_text(case.to_toml(), "utf-8")
        # -P keeps the working folder off the child's import path.
        command = [sys.executable, "-P", "-m", "chipcal.web.solve", str(folder), str(dim)]
        # Its own scratch files go in the folder too, so that none outlives a kill.
        environment = {**os.environ, "TMPDIR": str(folder)}
        self._process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, env=environment, start_new_session=True
        )
        try:
            self._process.wait(self._seconds)
        except subprocess.TimeoutExpired:
            self._kill()
            self._process.wait()
            error = f"Stopped after {self._seconds:g} s. Download the case and use chipcal solve."
            return {"state": "failed", "error": error}
        if self._process.returncode:
            return None
        outcome = json.loads((folder / "outcome.json").read_text("utf-8"))
        picture = folder / "field.png"
        return dict(outcome, picture=picture.read_bytes() if picture.exists() else None)
