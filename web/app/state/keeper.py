"""Saved work. Changes to a shared problem are kept apart, so a link never replaces one's own."""

import zlib
from contextlib import suppress
from typing import Protocol

from flowshop.model.errors import FlowshopError, InputError
from web.app.state.stored import dump_work, load_work
from web.app.state.work import Work

OWN = "flowshop.work"
LINK_PREFIX = "flowshop.link."
REPLACED = ".replaced"


class StorageError(FlowshopError):
    """The browser's storage is full or blocked."""


class Store(Protocol):
    """Each method may raise StorageError."""

    def keys_from(self, prefix: str) -> list[str]: ...
    def get(self, key: str) -> str | None: ...
    def set(self, key: str, text: str) -> None: ...
    def remove(self, key: str) -> None: ...


def key_of_link(fragment: str) -> str:
    return f"{LINK_PREFIX}{zlib.crc32(fragment.encode()):08x}"


class Keeper:
    """Saves one piece of work under `key`, and with it the last one that it replaced.

    What is there but cannot be opened, being newer or damaged, is never written over.
    """

    def __init__(self, store: Store, key: str = OWN) -> None:
        self.key = key
        self._store = store
        self._known: str | None = None

    def load(self) -> Work | None:
        text = self._store.get(self.key)
        work = None if text is None else load_work(text, "The work saved in this browser")
        self._known = text
        return work

    def save(self, work: Work) -> None:
        if self._store.get(self.key) != self._known:
            theirs = self.load()  # Another tab wrote it, perhaps of a newer version.
            if theirs and not theirs.example:
                self.set_aside(theirs)
        text = dump_work(work, with_files=True)
        try:
            self._store.set(self.key, text)
        except StorageError:
            self._store.remove(self.key + REPLACED)
            self._store.set(self.key, text)
        self._known = text

    def discard(self) -> None:
        self._store.remove(self.key)

    def set_aside(self, work: Work) -> None:
        """Keep work that is being replaced, if there is room, for Undo after a reload."""
        with suppress(StorageError, InputError):
            self.load()
            self._store.set(self.key + REPLACED, dump_work(work, with_files=True))

    def replaced(self) -> Work | None:
        with suppress(StorageError, InputError):
            if text := self._store.get(self.key + REPLACED):
                return load_work(text, "The replaced work")
        return None
