"""The browser's global scope, whose values have no static types."""

from typing import Any

def __getattr__(name: str) -> Any: ...
