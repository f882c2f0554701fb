"""The function behind `chipcal serve`."""

import contextlib
import ipaddress
import logging
import socket
import sys

from werkzeug.serving import WSGIRequestHandler, make_server

from chipcal.specimen.errors import refuse, require_within
from chipcal.web.app import create_app
from chipcal.web.checks import Checks


class _Handler(WSGIRequestHandler):
    # A silent client must not hold a thread for ever.
    timeout = 30


def serve(*, host: str = "127.0.0.1", port: int = 8000) -> None:
    """Serve the calculator until interrupted, printing its address. Port 0 takes a free one."""
    require_within("port", port, 0, 65535)
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        # Bound here because werkzeug would exit on its own if the port were taken.
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        reason = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise refuse(
            "port", f"cannot listen on {host}:{port}: {reason}. Choose another --port or --host."
        ) from None
    address, port = listener.getsockname()[:2]
    local = ipaddress.ip_address(address).is_loopback
    if not local:
        print("warning: host: anyone who can reach this machine can use it.", file=sys.stderr)
    logging.getLogger("werkzeug").setLevel(logging.WARNING)
    checks = Checks()
    app = create_app(checks, ["localhost", host.lower(), address] if local else None)
    with listener:
        server = make_server(host, port, app, True, request_handler=_Handler, fd=listener.fileno())
        shown = f"[{host}]" if ":" in host else host
        print(f"The calculator is at http://{shown}:{port}/ (Ctrl+C stops it)", flush=True)
        try:
            with contextlib.suppress(KeyboardInterrupt):
                server.serve_forever()
        finally:
            checks.stop()
