"""Work as JSON: the form in which it is saved and shared. Each format must open for good.

It holds the text of the cells, so a table with a fault in it is kept as well as a sound one.
"""

import json
from dataclasses import asdict
from typing import Any

from flowshop.formats import Options
from flowshop.formats.grid import Column, Grid, Settings
from flowshop.formats.limits import MAX_CELLS
from flowshop.formats.reading import GRID_ROLES
from flowshop.model.errors import InputError
from flowshop.solve import DEFAULT_TIME_LIMIT
from web.app.state import format_1
from web.app.state.work import MAX_SECONDS, Work

FORMAT = 2
"""The newest format. Work is saved in the oldest that can hold it."""

_OPTION_TYPES = {"header": bool, "roles": dict, "sheet": str | int, "instance": str | int}


class NewerError(InputError):
    """The text has a format that this version does not know yet."""


def dump_work(work: Work) -> str:
    stored = {
        "format": 1 if format_1.holds(work) else FORMAT,
        "columns": [[column.title, column.role] for column in work.grid.columns],
        "rows": work.grid.rows,
        "settings": _changed(asdict(work.settings), asdict(Settings())),
        "method": work.method,
        "seconds": work.seconds,
        "example": work.example,
        "draft": work.draft and _changed(asdict(work.draft), asdict(Options())),
    }
    return json.dumps(stored, separators=(",", ":"))


def load_work(text: str, subject: str) -> Work:
    """`subject` opens the message of an error, as in "This link"."""
    try:
        stored = json.loads(text)
        version = _typed(stored["format"], int)
        if 1 <= version <= FORMAT:
            return _work(stored) if version > 1 else format_1.upgraded(_work(stored))
    except (ValueError, TypeError, KeyError, RecursionError):
        version = 0
    if version > FORMAT:
        raise NewerError(
            f"{subject} is from a newer version of flowshop (format {version}). "
            "Reload the page to get the newest version."
        )
    raise InputError(f"{subject} is damaged and cannot be opened.")


def _work(stored: dict[str, Any]) -> Work:
    columns = tuple(Column(_typed(title, str), role) for title, role in stored["columns"])
    rows = tuple(tuple(_typed(row, list)) for row in _typed(stored["rows"], list))
    seconds = _typed(stored.get("seconds", DEFAULT_TIME_LIMIT), int | float)
    sound = (
        0 < len(rows) * len(columns) <= MAX_CELLS
        and all(column.role in (*GRID_ROLES, "ignore") for column in columns)
        and all(len(row) <= len(columns) for row in rows)
        and all(type(text) is str for row in rows for text in row)
        and 0 < seconds <= MAX_SECONDS
    )
    if not sound:
        raise ValueError
    defaults = asdict(Settings())
    settings: dict[str, Any] = {
        name: _entries(value) if defaults[name] == () else _typed(value, type(defaults[name]))
        for name, value in _typed(stored.get("settings", {}), dict).items()
    }
    return Work(
        Grid(columns, rows),
        Settings(**settings),
        method=_typed(stored.get("method"), str | None),
        seconds=seconds,
        draft=None if stored.get("draft") is None else _options(stored["draft"]),
        example=_typed(stored.get("example", ""), str),
    )


def _entries(stored: object) -> list[dict[str, str]]:
    entries = (_typed(entry, dict).items() for entry in _typed(stored, list))
    return [{role: _typed(text, str) for role, text in entry} for entry in entries]


def _options(stored: object) -> Options:
    given = _typed(stored, dict).items()
    return Options(**{name: _typed(value, _OPTION_TYPES.get(name, str)) for name, value in given})


def _typed(value: Any, kind: Any) -> Any:
    if not isinstance(value, kind):
        raise TypeError
    return value


def _changed(values: dict[str, Any], defaults: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value != defaults[name]}
