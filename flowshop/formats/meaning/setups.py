"""Columns of setup times that belong to one operation, whatever job came before."""

from collections.abc import Sequence

from flowshop.formats.account import Remarks
from flowshop.formats.meaning.columns import RawColumn, with_role
from flowshop.formats.reading import Role
from flowshop.formats.spelling.vocabulary import meaning

_MOST_SETUPS = 200
"""Each column of setups is compared with all others, so only the first take part."""


def time_of_setup(setup: RawColumn, columns: Sequence[RawColumn]) -> RawColumn | None:
    """The only column of durations, or the one that shares the title: "Saw setup", "Saw run"."""
    durations = with_role(columns, "duration")
    if len(durations) == 1:
        return durations[0]
    subject = _subject(setup)
    times = durations or with_role(columns, "time")
    return next((column for column in times if subject and _subject(column) == subject), None)


def settle_setups(columns: Sequence[RawColumn], remarks: Remarks) -> None:
    """A setup without a time to add it to may be a stage of its own."""
    taken: set[RawColumn | None] = {None}
    for number, column in enumerate(with_role(columns, "setup")):
        time = time_of_setup(column, columns) if number < _MOST_SETUPS else None
        if column.chosen or column.is_settled:
            continue
        if time and time not in taken:
            taken.add(time)
        elif with_role(columns, "duration"):
            column.role = "ignore"
        else:
            answers: dict[str, Role] = {"not used": "ignore", "a machine": "time"}
            question = f"{column.label} belongs to no one machine. Is it a machine itself?"
            column.ask(remarks, question, answers, first=column.meaning == "setup")


def _subject(column: RawColumn) -> list[str]:
    words = column.name_words
    common = ("on", "for", "set", "up", "run")
    return [w for w in words if w not in common and meaning(w) not in ("setup", "duration")]
