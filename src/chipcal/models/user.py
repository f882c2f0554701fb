"""Load a model from the user's own Python file."""

import contextlib
import inspect
import math
import os
import sys
import types
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

from chipcal.inputs.text import read_text
from chipcal.models.imports import OwnImports
from chipcal.models.interface import MEASURES, Factor, Function, Kind
from chipcal.specimen.errors import InputError, SolveError, refuse, suggest

_MAX_BYTES = 5_000_000


def own_function(model: object) -> tuple[str, Callable[..., Any]] | None:
    """Return the name and the function of a callable or of "FILE.py:FUNCTION", or else None."""
    if callable(model):
        return getattr(model, "__name__", "custom"), model
    name = os.fspath(model) if isinstance(model, str | os.PathLike) else ""
    file, _, function = name.rpartition(":")
    if file.lower().endswith(".py"):
        return name, load_function(Path(file), function)
    if name.lower().endswith(".py"):
        raise refuse("model", f"name the function too, as in {name}:model.")
    return None


def own_factors(function: Callable[..., Any]) -> tuple[Factor, ...]:
    """Return a function's further arguments that have float defaults."""
    try:
        _, *further = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return ()
    return tuple(Factor(p.name, p.default) for p in further if isinstance(p.default, float))


def guarded(name: str, function: Callable[..., Any], kind: Kind) -> Function:
    """Return a safe form of a user's function, which may print, raise or return anything."""
    measures, is_life = MEASURES[kind], kind == "life"

    def call(subject: object, **factors: float) -> dict[str, float]:
        try:
            with contextlib.redirect_stdout(sys.stderr):
                returned = function(subject, **factors)
        except InputError:
            raise
        except (Exception, SystemExit) as error:
            raise SolveError(f"{name} raised {type(error).__name__}: {error}") from error
        values = {}
        with contextlib.suppress(LookupError, TypeError, ValueError):
            values = {m: float(returned[m]) for m in measures if not is_life or m in returned}
        if not values:
            wanted = "a number for {}, {} or both" if is_life else "numbers for {} and {}"
            raise SolveError(f"{name} must return a mapping with {wanted.format(*measures)}.")
        if not all(math.isfinite(each) and (each > 0 or not is_life) for each in values.values()):
            raise SolveError(f"{name} returned {values}.")
        return values

    return call


def load_function(path: Path, name: str) -> Callable[..., Any]:
    """Run the file, as Python would import it, and return one of its functions."""
    # Compiled afresh: cached bytecode can outlive a quick edit, and this judges edits.
    source = read_text(path, _MAX_BYTES)
    module = types.ModuleType(f"chipcal_user_model_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    imports = OwnImports(path.resolve().parent)
    try:
        with imports.active(), contextlib.redirect_stdout(sys.stderr):
            exec(compile(source, str(path), "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise refuse(
            "model", f"{path} cannot be loaded: {type(error).__name__}: {error}"
        ) from error
    functions = {key: value for key, value in vars(module).items() if callable(value)}
    if name not in functions:
        hint = suggest(name, functions) if functions else ""
        raise refuse("model", f"{path} has no function {name!r}. {hint}")

    @wraps(functions[name], updated=())
    def function(*arguments: Any, **factors: float) -> Any:
        # It may import only when it is called.
        with imports.active():
            return functions[name](*arguments, **factors)

    return function
