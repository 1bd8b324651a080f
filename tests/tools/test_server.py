from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import pytest

from tools.project import BuildError, write_files
from tools.server import serve, serving


def test_modules_and_webassembly_get_the_types_that_browsers_insist_on(tmp_path):
    types = {"a.mjs": "text/javascript", "a.js": "text/javascript", "a.wasm": "application/wasm"}
    write_files(tmp_path, dict.fromkeys(types, b""))
    with serving(tmp_path) as address:
        for name, expected in types.items():
            with build_opener(ProxyHandler({})).open(address + name) as response:
                assert response.headers["Content-Type"] == expected


def test_a_port_that_was_asked_for_and_is_taken_is_named(tmp_path):
    with serving(tmp_path) as address:
        port = urlsplit(address).port
        with pytest.raises(BuildError, match=f"port {port}"):
            serve(tmp_path, port)
