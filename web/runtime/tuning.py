"""Shipped as Pyodide's `sitecustomize`, so it runs before the 200 imports of the start."""

import gc
import zipimport
from typing import Any

# The start makes many objects and hardly any garbage, and so does reading a large table.
gc.set_threshold(20_000)

_read_module = zipimport._get_module_code  # type: ignore[attr-defined]
_found: dict[tuple[object, str], Any] = {}


def _read_module_once(importer: object, name: str) -> Any:
    """zipimport unpacks a module when it finds it, and again when it loads it."""
    key = (importer, name)
    if key in _found:
        return _found.pop(key)
    _found[key] = _read_module(importer, name)
    return _found[key]


zipimport._get_module_code = _read_module_once  # type: ignore[attr-defined]
