"""`chipcal serve`: the command that starts the page."""

import signal
from typing import Annotated

from typer import Option


def command(
    host: Annotated[
        str, Option(help="Address to listen on. The default serves only this machine.")
    ] = "127.0.0.1",
    port: Annotated[int, Option(help="Port to listen on; 0 takes a free one.")] = 8000,
) -> None:
    """Serve the flex crack calculator as a web page.

    Example: chipcal serve --port 8000
    """
    from chipcal.web.server import serve

    # Being told to stop also ends a running FE check, as Ctrl+C does.
    earlier = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        serve(host=host, port=port)
    finally:
        signal.signal(signal.SIGTERM, earlier)
