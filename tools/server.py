"""A plain file server on this machine only. It adds no header that a static host would lack."""

import contextlib
import functools
import os
import threading
import time
from collections.abc import Iterator
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from tools.project import BuildError

HOST = "127.0.0.1"
USUAL_PORT = 8000


class _Handler(SimpleHTTPRequestHandler):
    # Python asks the system for media types, and Windows often has these wrong.
    extensions_map = {  # noqa: RUF012
        ".css": "text/css",
        ".js": "text/javascript",
        ".mjs": "text/javascript",
        ".wasm": "application/wasm",
    }

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # The visitor left in mid-download.
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        """Stays quiet."""


class _Server(ThreadingHTTPServer):
    # On Windows this option would let two servers share a port.
    allow_reuse_address = os.name != "nt"
    request_queue_size = 64


@contextlib.contextmanager
def serving(folder: Path, port: int = 0) -> Iterator[str]:
    """Serves the folder in the background, and gives its address. Port 0 is any free one."""
    with _Server((HOST, port), functools.partial(_Handler, directory=str(folder))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://{HOST}:{server.server_port}/"
        finally:
            server.shutdown()


def serve(folder: Path, port: int | None) -> None:
    """Serves until interrupted."""
    with contextlib.ExitStack() as stack:
        try:
            address = stack.enter_context(serving(folder, USUAL_PORT if port is None else port))
        except (OSError, OverflowError) as error:
            if port is not None:
                raise BuildError(f"Cannot serve on port {port}: {error}") from error
            address = stack.enter_context(serving(folder))
        print(f"Serving at {address} (Ctrl-C stops)", flush=True)
        while True:
            time.sleep(1)
