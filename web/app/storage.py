"""The browser's local storage, with its failures put into words."""

from collections.abc import Iterator
from contextlib import contextmanager

from js import window
from pyodide.ffi import JsException

from web.app.state.keeper import StorageError

_WAY_ON = "To keep it, choose Export, then Problem."


class LocalStore:
    def keys_from(self, prefix: str) -> list[str]:
        with _explained():
            keys = map(window.localStorage.key, range(window.localStorage.length))
            return [key for key in keys if key.startswith(prefix)]

    def get(self, key: str) -> str | None:
        with _explained():
            return window.localStorage.getItem(key) or None

    def set(self, key: str, text: str) -> None:
        with _explained():
            window.localStorage.setItem(key, text)

    def remove(self, key: str) -> None:
        with _explained():
            window.localStorage.removeItem(key)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (JsException, AttributeError) as error:  # Some browsers block it by making it null.
        full = getattr(error, "name", "") == "QuotaExceededError"
        cause = "This browser's storage is full" if full else "This browser blocks storage"
        raise StorageError(f"{cause}, so your work will not survive a reload. {_WAY_ON}") from None
