from collections.abc import Callable
from typing import Any

class JsException(Exception):  # noqa: N818
    name: str
    message: str

jsnull: Any

def create_once_callable(function: Callable[..., object], /) -> Any: ...
def create_proxy(value: object, /) -> Any: ...
def to_js(value: object, /, **options: object) -> Any: ...
