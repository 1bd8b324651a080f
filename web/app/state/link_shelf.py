"""Changes to shared problems, which are saved apart and must not pile up for ever.

Beyond the newest few, changes are dropped only on a visit after the one on which the user was told.
"""

import json
from contextlib import suppress
from typing import NamedTuple

from flowshop.model.errors import InputError
from web.app.state.keeper import LINK_PREFIX, REPLACED, Store
from web.app.state.stored import load_work
from web.app.state.work import Work

INDEX = "flowshop.links"
FORMAT = 1
MOST_KEPT = 8


class _Index(NamedTuple):
    """`keys` has the one last opened last. The user has been `told` of some that they will go."""

    keys: list[str]
    told: list[str]


def tidy(store: Store, opened: str | None, *, is_new_visit: bool) -> list[Work]:
    """Returns the changes that the next visit will drop, of which the user must now be told."""
    index = _read(store)
    if index is None:
        return []
    stored = sorted({key.removesuffix(REPLACED) for key in store.keys_from(LINK_PREFIX)})
    keys = [key for key in stored if key not in index.keys] + [k for k in index.keys if k in stored]
    keys = [key for key in keys if key != opened] + ([opened] if opened else [])
    doomed, told = [], []
    for key in keys[:-MOST_KEPT]:
        text = store.get(key)
        if text is None or (is_new_visit and key in index.told):
            store.remove(key)
            store.remove(key + REPLACED)
            keys.remove(key)
            continue
        with suppress(InputError):  # What a newer version has saved is left to that version.
            doomed.append(load_work(text, "Saved work"))
            told.append(key)
    if keys:
        store.set(INDEX, json.dumps({"format": FORMAT, "keys": keys, "told": told}))
    return doomed


def _read(store: Store) -> _Index | None:
    """None if a newer version keeps the index."""
    with suppress(ValueError, TypeError, KeyError):
        index = json.loads(store.get(INDEX) or "")
        if index["format"] > FORMAT:
            return None
        return _Index(list(map(str, index["keys"])), list(map(str, index["told"])))
    return _Index([], [])
