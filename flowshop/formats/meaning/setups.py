"""Columns of setup times that belong to one operation, whatever job came before."""

from collections.abc import Sequence

from flowshop.formats.meaning.columns import RawColumn, with_role
from flowshop.formats.reading import Remarks, Role
from flowshop.formats.spelling.values import split_unit
from flowshop.formats.spelling.vocabulary import meaning, words_of

_MOST_SETUPS = 200


def time_of_setup(setup: RawColumn, fields: Sequence[RawColumn]) -> RawColumn | None:
    """The only column of durations, or the one that shares the title: "Saw setup", "Saw run"."""
    durations = with_role(fields, "duration")
    if len(durations) == 1:
        return durations[0]
    subject = _subject(setup)
    times = durations or with_role(fields, "time")
    return next((field for field in times if subject and _subject(field) == subject), None)


def settle_setups(fields: Sequence[RawColumn], remarks: Remarks) -> None:
    """A setup without a time to add it to may be a stage of its own."""
    taken: set[RawColumn | None] = {None}
    for number, field in enumerate(with_role(fields, "setup")):
        time = time_of_setup(field, fields) if number < _MOST_SETUPS else None
        if field.chosen:
            continue
        if time and time not in taken:
            taken.add(time)
        elif with_role(fields, "duration"):
            field.role = "ignore"
        else:
            answers: dict[str, Role] = {"not used": "ignore", "a machine": "time"}
            question = f"{field.label} belongs to no one machine. Is it a machine itself?"
            field.offer(remarks, question, answers, first=field.meaning == "setup")


def _subject(field: RawColumn) -> list[str]:
    words = words_of(split_unit(field.title)[0])
    common = ("on", "for", "set", "up", "run")
    return [w for w in words if w not in common and meaning(w) not in ("setup", "duration")]
