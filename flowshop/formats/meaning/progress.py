"""A column of status, and half-given actual times, as what has happened to each step."""

from flowshop.formats.meaning.columns import RawColumn
from flowshop.formats.meaning.survey import Survey
from flowshop.formats.phrases import some
from flowshop.formats.spelling.names import split_choices
from flowshop.formats.spelling.values import FLAGS, NOTHING
from flowshop.formats.spelling.vocabulary import words_of
from flowshop.formats.spelling.words import DONE, NOT_BEGUN, RUNNING
from flowshop.model.text import cite, fold

_STATES = {
    fold(word): state
    for state, words in {"done": DONE, "running": RUNNING, "open": NOT_BEGUN}.items()
    for word in words.split(",")
}
_HELD_BACK = ("cancel", "hold", "block", "storn", "gesperrt", "annul", "partial", "partly")


def settle_progress(found: Survey, jobs: dict[str, list[int]], now: str, *, by_step: bool) -> None:
    """What is not said to have happened at some time is taken to have happened just `now`."""
    for column in found.having("status")[1:]:
        column.role = "ignore"
    given = found.having("status", "actual_start", "actual_end", "actual_done")
    states = [""] * found.height
    for column in found.having("status"):
        states = _states(column, found, jobs, by_step)
    if not any(states) and not found.having("actual_start", "actual_end", "actual_done"):
        return
    starts, ends, made = (_cells(found, f"actual_{part}") for part in ("start", "end", "done"))
    for row, state in enumerate(states):
        if state == "done":
            ends[row] = ends[row] or now or starts[row] or "0"
        if made[row] == "0" and not starts[row]:
            made[row] = ""
        if state or ends[row] or made[row]:
            starts[row] = starts[row] or ends[row] or now or "0"
    parts = {"actual_start": starts, "actual_end": ends, "actual_done": made}
    for column in found.having("machine")[:1] if by_step else ():
        # It no longer matters which of its machines a finished step took.
        ran_on = zip(_cells(found, "actual_machine"), column.cells, ends, strict=True)
        parts["actual_machine"] = [
            said or "".join(split_choices(text)[:1] if end else ()) for said, text, end in ran_on
        ]
    for role, cells in parts.items():
        source = (found.having(role) or given)[0]
        found.added.append(source.derived(role, cells, source.title if source.role == role else ""))
    found.use(found.having("status"))
    if "running" in states and not any(
        column.role in ("actual_start", "actual_done") for column in given
    ):
        found.remarks.notes.append(
            "A running step is taken to need all its time still. "
            "A column Started or Pieces done would shorten it."
        )


def _cells(found: Survey, role: str) -> list[str]:
    given = next((column.cells for column in found.having(role)), [""] * found.height)
    return ["" if text in NOTHING else text for text in given]


def _states(
    column: RawColumn, found: Survey, jobs: dict[str, list[int]], by_step: bool
) -> list[str]:
    """For each row "done", "running" or nothing. A column that says neither is only a note."""
    said = " ".join(words_of(column.title))
    yes = _STATES.get(said) if column.holds_flags else None

    def state_of(text: str) -> str | None:
        if yes:
            return yes if FLAGS[text.lower()] else "open"
        return _STATES.get(fold(text).replace("-", " ").replace("_", " "))

    known = {text: state_of(text) for text in dict.fromkeys(column.cells) if text not in NOTHING}
    begun = {text: state for text, state in known.items() if state in ("done", "running")}
    states = [begun.get(text) or "" for text in column.cells]
    most_running = 1 if by_step else 0
    unclear = [
        name
        for name, rows in jobs.items()
        if sum(states[row] == "running" for row in rows) > most_running
    ]
    for row in (row for name in unclear for row in jobs[name] if states[row] == "running"):
        states[row] = ""
    if unclear:
        found.remarks.notes.append(
            f"{column.label} does not say which step of {some(unclear)} is running, so all that "
            "are not done are planned."
        )
    unknown = [cite(text) for text, state in known.items() if state is None]
    if column.chosen:
        return states
    if not any(states):
        column.role = "ignore"
        if held := [text for text in unknown if any(word in text.lower() for word in _HELD_BACK)]:
            found.remarks.notes.append(
                f"Rows whose {column.label} is {some(held)} are planned like any other."
            )
    elif unknown:
        question = (
            f"{column.label} has {some(unknown)}, which is neither done nor running. "
            "Plan those rows in full?"
        )
        column.ask(
            found.remarks, question, {"plan them": "status", "plan all rows, done or not": "note"}
        )
    return states
