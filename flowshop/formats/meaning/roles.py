"""A role for each column, from its heading and its cells."""

from collections.abc import Sequence

from flowshop.formats.account import Remarks
from flowshop.formats.meaning.columns import RawColumn, spare, undecided, with_role
from flowshop.formats.meaning.headings import read_headings
from flowshop.formats.meaning.job_names import find_names, looks_like_ids
from flowshop.formats.meaning.pairs import ask_about_extra, find_pairs
from flowshop.formats.meaning.rows import counts_up
from flowshop.formats.meaning.setups import settle_setups
from flowshop.formats.meaning.totals import adds_up
from flowshop.formats.phrases import column_letter
from flowshop.formats.reading import Role
from flowshop.formats.spelling.values import is_amount
from flowshop.formats.spelling.vocabulary import names_machine, series_of, words_of

_SYMBOLS: dict[str, Role] = {"r": "release", "rd": "release", "d": "due", "w": "weight"}


def assign_roles(
    columns: Sequence[RawColumn], headed: bool, machines: int | None, remarks: Remarks
) -> None:
    """Give every column a role, the user's choices first. `machines` is their stated number."""
    for key, role in remarks.options.roles.items():
        for column in columns_for(key, columns):
            column.role, column.chosen = role, True
    if any(column.chosen for column in with_role(columns, "job")):
        for column in with_role(columns, "job"):
            column.role = "job" if column.chosen else "ignore"
    read_headings(columns, remarks)
    find_pairs(columns, headed, machines, remarks)
    find_names(columns, headed, remarks)
    paired = bool(with_role(columns, "machine"))
    for column in undecided(columns):
        is_index = headed and not column.title and counts_up(column.cells)
        column.role = "time" if not paired and not is_index and _holds_times(column) else "ignore"
    times = with_role(columns, "time")
    for column in times if len(times) > 1 else ():
        # Beside other times, "Machine" holds machines' numbers, and we cannot tell what for.
        if column.meaning == "machine" and not column.chosen and not series_of(column.title):
            column.role = "ignore"
    _look_again(columns)
    for column in with_role(columns, "time")[machines:] if machines and not headed else ():
        ask_about_extra(column, f"The size line gives only {machines} machines.", remarks)
    _doubt_symbols(columns, remarks)
    _doubt_times(columns, headed, remarks)
    settle_setups(columns, remarks)


def columns_for(key: str, columns: Sequence[RawColumn]) -> list[RawColumn]:
    """Those that a key of the options' roles means: by heading, or in the main table by place."""
    text = str(key).strip().casefold()
    return [column for column in columns if column.title.casefold() == text] or [
        column
        for column in columns
        if column.key != column.title
        and text.removeprefix("#") in (str(column.number + 1), column_letter(column.number).lower())
    ]


def _look_again(columns: Sequence[RawColumn]) -> None:
    """For want of times, less likely columns will do."""
    if not with_role(columns, "time", "duration"):
        for column in spare(columns):
            if (
                column.meaning in (None, "step") or series_of(column.title)
            ) and column.holds_routes:
                column.role = "route"
    if not with_role(columns, "time", "duration", "route"):
        for column in spare(columns):
            # A pivot table heads every machine "Sum of Saw".
            if column.meaning == "total" and len(words_of(column.title)) > 2:
                column.role = "time"


def _holds_times(column: RawColumn) -> bool:
    if column.meaning in ("job", "id", "step"):
        return False
    if not column.values:
        return bool(column.title) and any(column.cells)  # Dashes: a machine that no job visits.
    if column.is_numeric or (series_of(column.title) == "machine" and not column.holds_routes):
        return True
    if len(column.title) == 1 and column.title.isalpha() and not column.holds_routes:
        return True
    return names_machine(column.title) and any(map(is_amount, column.values))


def _doubt_symbols(columns: Sequence[RawColumn], remarks: Remarks) -> None:
    """The textbooks' r, d and w, unless the machines are lettered too."""
    times = with_role(columns, "time")
    numbered = _are_numbered(times)
    lettered = {"a", "b"} <= {column.title.lower() for column in times}
    for column in times[1:] if not numbered else times:
        role = None if column.chosen or column.is_settled else _SYMBOLS.get(column.title.lower())
        if role and (numbered or (column.title.islower() and not lettered)):
            answers: dict[str, Role] = {f"the {role} column": role, "a machine": "time"}
            column.ask(remarks, f"Is {column.label} a machine?", answers)


def _are_numbered(times: Sequence[RawColumn]) -> bool:
    return sum(series_of(column.title) in ("machine", "duration") for column in times) > 1


def _doubt_times(columns: Sequence[RawColumn], headed: bool, remarks: Remarks) -> None:
    """Second thoughts on the few columns of numbers that may not be a machine's."""
    times = with_role(columns, "time")
    unsure = [
        f
        for f in times
        if not (f.chosen or f.is_settled or names_machine(f.title) or f.title[:1] == '"')
    ]
    if len(times) > 2 and (
        times[-1] in unsure or ("+" in times[-1].title and not times[-1].chosen)
    ):
        *parts, last = times
        if adds_up([column.cells for column in parts], last.cells):
            question = f"Is {last.label}, the sum of the others, a total or a machine?"
            last.ask(remarks, question, {"a total": "ignore", "a machine": "time"})
    numbered = _are_numbered(times)
    unsure = [
        column
        for column in with_role(unsure, "time")
        if column.title and not series_of(column.title)
    ]
    for column in unsure if headed and len(unsure) <= 3 <= len(times) else ():
        others = [other for other in times if other is not column]
        is_id = (
            len(column.cells) > 2 and len(column.cells[0]) > 2 and looks_like_ids(column, others)
        )
        question = f"Is {column.label} a machine?"
        if is_id or numbered or (len(unsure) == 1 and _stands_out(column, others)):
            answers: dict[str, Role] = {"a machine": "time", "not used": "ignore"}
            column.ask(remarks, question, answers, first=not is_id and column.meaning is None)


def _stands_out(column: RawColumn, others: Sequence[RawColumn]) -> bool:
    """Unlike the machines beside it: headed "Hours", all 0 or 1, or with longer numbers."""
    longest = max((len(text) for other in others for text in other.values), default=0)
    is_large = all(text.isdigit() and len(text) > longest for text in column.values)
    return column.meaning == "duration" or set(column.values) == {"0", "1"} or is_large
