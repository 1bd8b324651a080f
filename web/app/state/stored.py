"""Work as JSON: the form in which it is saved and shared. Each format must open for good.

It holds the text of the cells, so a table with a fault in it is kept as well as a sound one.
"""

import base64
import json
from dataclasses import asdict, replace
from typing import Any

from flowshop.formats import Doubt, Options, Reply, Source
from flowshop.formats.grid import Column, Grid, Settings
from flowshop.formats.limits import MAX_CELLS
from flowshop.formats.reading import GRID_ROLES
from flowshop.model.errors import InputError
from flowshop.model.result import STANCES
from flowshop.solve import DEFAULT_TIME_LIMIT
from web.app.state import format_1
from web.app.state.work import MAX_SECONDS, Current, Origin, Work

FORMAT = 2
"""The newest format. Work is saved in the oldest that can hold it."""

_OPTION_TYPES = {"roles": dict, "sheet": str | int, "instance": str | int} | dict.fromkeys(
    ("header", "no_wait", "blocking", "any_route"), bool
)
_MOST_BYTES_KEPT = 300_000


class NewerError(InputError):
    """The text has a format that this version does not know yet."""


def dump_work(work: Work, *, with_files: bool = False) -> str:
    """The files that it came from are kept only for answering an open question another way."""
    stored: dict[str, Any] = {
        "format": 1 if format_1.holds(work) else FORMAT,
        **_stored_table(work.grid, work.settings),
        "method": work.method,
        "seconds": work.seconds,
        "example": work.example,
        "draft": work.draft and _stored_options(work.draft),
    }
    if work.exercise:
        stored["exercise"] = work.exercise
    if work.origin and work.origin.questions:
        stored |= _stored_questions(work.origin, with_files)
    if base := work.current:
        table = _stored_table(base.grid, base.settings) if work.is_trial else None
        stored["plan"] = {
            "operations": base.plan.operations(),
            "table": table,
            "replan": work.stance,
        }
    return json.dumps(stored, separators=(",", ":"))


def _stored_table(grid: Grid, settings: Settings) -> dict[str, Any]:
    return {
        "columns": [[column.title, column.role] for column in grid.columns],
        "rows": grid.rows,
        "settings": _changed(asdict(settings), asdict(Settings())),
    }


def _stored_questions(origin: Origin, with_files: bool) -> dict[str, Any]:
    files = origin.content if with_files and not isinstance(origin.content, Grid) else ()
    if sum(len(file.data) for file in files) > _MOST_BYTES_KEPT:
        files = ()
    return {
        "files": [[file.name, base64.b64encode(file.data).decode()] for file in files],
        "questions": [
            [each.question, [[a.label, _stored_options(a.options)] for a in each.answers]]
            for each in origin.questions
        ],
    }


def _stored_options(options: Options) -> dict[str, Any]:
    return _changed(asdict(options), asdict(Options()))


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
    work = Work(
        Grid(columns, rows),
        Settings(**settings),
        method=_typed(stored.get("method"), str | None),
        seconds=seconds,
        draft=None if stored.get("draft") is None else _options(stored["draft"]),
        example=_typed(stored.get("example", ""), str),
        exercise=_typed(stored.get("exercise"), str | None),
        origin=_origin(stored) if "questions" in stored else None,
    )
    return _with_plan(work, _typed(stored["plan"], dict)) if "plan" in stored else work


def _with_plan(work: Work, stored: dict[str, Any]) -> Work:
    from flowshop.model.plan import Plan  # The page starts sooner without it.

    base = work if stored["table"] is None else _work(_typed(stored["table"], dict))
    if stored["replan"] not in STANCES:
        raise ValueError
    current = Current(Plan.from_operations(stored["operations"]), base.grid, base.settings)
    return replace(work, current=current, stance=stored["replan"])


def _origin(stored: dict[str, Any]) -> Origin:
    """Without the files, all that can be done with a question is to confirm its first answer."""
    files = tuple(Source(_typed(n, str), base64.b64decode(data)) for n, data in stored["files"])
    questions = []
    for question, ways in stored["questions"]:
        answers = tuple(Reply(_typed(label, str), _options(options)) for label, options in ways)
        if not answers:
            raise ValueError
        questions.append(Doubt(_typed(question, str), answers if files else answers[:1]))
    return Origin(files, Options(), questions=tuple(questions))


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
