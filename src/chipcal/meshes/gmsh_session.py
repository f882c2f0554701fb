"""Run a job in a fresh gmsh, and leave the process as it was.

gmsh's state is global, starting it resets signal handlers, and an exception is lost if it is
raised while gmsh calls back into Python.
"""

import ctypes
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

from chipcal.specimen import SolveError

Result = TypeVar("Result")

PACKAGES = "libglu1-mesa libgl1 libgomp1 libxcursor1 libxft2 libxinerama1 libxrender1"
_MISSING = (
    "gmsh cannot be loaded ({error}). Finite elements need it; the closed forms do not. On Debian "
    f"or Ubuntu: sudo apt-get install {PACKAGES}. On ARM Linux also install python3-gmsh, and make "
    "the virtual environment with --system-site-packages."
)
_IN_USE = threading.Lock()
# More than any system's struct sigaction takes.
_ACTION_BYTES = 512


def load_gmsh() -> Any:
    """Return the gmsh module, or say which system packages it needs."""
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise SolveError(_MISSING.format(error=error)) from None
    return gmsh


def run_in_gmsh(job: Callable[[Any], Result]) -> Result:
    """Return `job(gmsh)`. The job and its result must pickle, and hold none of gmsh's memory."""
    gmsh = load_gmsh()
    with _IN_USE:
        if not gmsh.isInitialized():
            return _run_here(gmsh, job)
    # The caller has a session open. Its options cannot all be read, so none can be put back.
    return _run_in_child(job)


def _run_here(gmsh: Any, job: Callable[[Any], Result]) -> Result:
    with _signals_deferred():
        with _handlers_kept():
            gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            gmsh.option.setNumber("General.Terminal", 0)
            gmsh.option.setNumber("General.NumThreads", 1)
            return job(gmsh)
        except Exception as error:  # gmsh raises nothing more specific
            raise SolveError(f"gmsh could not make the mesh: {error}") from error
        finally:
            with _handlers_kept():
                gmsh.finalize()


def _run_in_child(job: Callable[[Any], Result]) -> Result:
    child = subprocess.run(
        [sys.executable, "-P", "-c", f"from {__name__} import _serve; _serve()"],
        input=pickle.dumps(job),
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
    )
    if child.returncode:
        lines = child.stderr.decode(errors="replace").splitlines()
        reason = lines[-1] if lines else f"exit status {child.returncode}"
        raise SolveError(f"gmsh failed in a process of its own: {reason}")
    result: Result = pickle.loads(child.stdout)
    return result


def _serve() -> None:
    """The child's side. Whatever gmsh prints must not mix with the result."""
    with os.fdopen(os.dup(1), "wb") as out:
        os.dup2(2, 1)
        pickle.dump(run_in_gmsh(pickle.load(sys.stdin.buffer)), out)


@contextmanager
def _signals_deferred() -> Iterator[None]:
    """Hold back Python's handlers, such as Ctrl-C's, until what they raise cannot be lost."""
    # Handlers run in the main thread only, so in no callback of another.
    in_main = threading.current_thread() is threading.main_thread()
    installed = {n: signal.getsignal(n) for n in signal.valid_signals() if in_main}
    handlers = {n: handler for n, handler in installed.items() if callable(handler)}
    arrived: dict[Any, Any] = {}
    try:
        with _handlers_kept(), ExitStack() as stack:
            for number, handler in handlers.items():
                stack.callback(signal.signal, number, handler)
                signal.signal(number, arrived.__setitem__)
            yield
    finally:
        for caught, frame in arrived.items():
            handlers[caught](caught, frame)


@contextmanager
def _handlers_kept() -> Iterator[None]:
    """Put back what C code changes. `signal` cannot see that, nor act outside the main thread."""
    if os.name != "posix":
        yield
        return
    sigaction = ctypes.CDLL(None).sigaction
    saved = {n: ctypes.create_string_buffer(_ACTION_BYTES) for n in signal.valid_signals()}
    saved = {n: action for n, action in saved.items() if sigaction(n, None, action) == 0}
    try:
        yield
    finally:
        for number, action in saved.items():
            sigaction(number, action, None)
