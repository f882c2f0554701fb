"""The `chipcal` command, also run as `python -m chipcal`. The two front ends meet only here."""

import typer

from chipcal.cli.app import application, run_application
from chipcal.web.command import command as serve


def build_app() -> typer.Typer:
    return application({"serve": serve})


def main(arguments: list[str] | None = None) -> None:
    run_application(build_app(), arguments)


if __name__ == "__main__":
    main()
