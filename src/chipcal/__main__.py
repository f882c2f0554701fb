"""The `chipcal` command, also run as `python -m chipcal`. The two front ends meet only here."""

import atexit
import gc
import sys

import typer

from chipcal.cli.app import application, run_application
from chipcal.web.command import command as serve


def build_app() -> typer.Typer:
    return application({"serve": serve})


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:
        # The libraries' objects live as long as the process, so searching them often is wasted.
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
        # The solver's threads need Python's lock often and briefly, so must not wait long.
        sys.setswitchinterval(1e-4)
    run_application(build_app(), arguments)


if __name__ == "__main__":
    main()
