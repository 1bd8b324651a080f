"""Finds the column that names the jobs, if there is one."""

import re
from collections.abc import Sequence
from itertools import pairwise

from flowshop.formats.account import Remarks
from flowshop.formats.meaning.columns import RawColumn, undecided, with_role
from flowshop.formats.meaning.rows import is_corner
from flowshop.formats.spelling.names import Directory
from flowshop.formats.spelling.vocabulary import names_machine, series_of, words_of
from flowshop.model.errors import InputError


def find_names(columns: Sequence[RawColumn], headed: bool, remarks: Remarks) -> None:
    if with_role(columns, "job"):
        return
    free = undecided(columns)
    said = [f for kind in ("job", "id") for f in free if f.meaning == kind and f.values]
    said.sort(key=lambda column: not _says_job(column))
    if said:
        _best_of(said, columns).role = "job"
        return
    if free and free[0] is columns[0]:
        if _holds_words(columns[0]):
            columns[0].role = None if _is_step(columns) else "job"
        else:
            _weigh_numbers(columns, headed, remarks)
    words = [
        f
        for f in free
        if f.values and not (f.is_numeric or f.holds_routes or names_machine(f.title))
    ]
    if words and not with_role(columns, "job") and words[0].is_distinct and not words[0].is_dated:
        words[0].role = "job"
    first = columns[0]
    spare = first.role == "ignore" and not (first.chosen or first.is_numeric or first.is_dated)
    if spare and first.is_distinct and not with_role(columns, "job", "machine"):
        first.role = "job"  # "Customer" or "Description", for want of other names.


def _says_job(column: RawColumn) -> bool:
    return words_of(column.title)[:1] == ["job"]


def _best_of(said: list[RawColumn], columns: Sequence[RawColumn]) -> RawColumn:
    """Of several columns of names: the one that "after" refers to, or one without repeats."""
    wanted = [text for column in with_role(columns, "after") for text in column.values[:20]]
    for column in said if wanted and len(said) > 1 else ():
        directory = Directory(set(column.cells), "job")
        try:
            if all(map(directory.find_all, wanted)):
                return column
        except InputError:
            continue
    machines = with_role(columns, "machine")
    if _says_job(said[0]) or len(said) == 1:
        return said[0]
    if len(machines) == 1:
        # A job has several operations, and seldom two on one machine, as a product has.
        shared = [f for f in said if not (f.is_distinct or "" in f.cells or _counts_steps(f))]
        rivals = shared if said[0] in shared else said[:1]
        return max(rivals, key=lambda f: len(set(zip(f.cells, machines[0].cells, strict=True))))
    return next((column for column in said if column.is_distinct), said[0])


def _counts_steps(column: RawColumn) -> bool:
    """An "Order" that changes from each row to the next is the order of the steps."""
    return column.is_numeric and all(one != other for one, other in pairwise(column.cells))


def _holds_words(column: RawColumn) -> bool:
    """Numbers with one word among them are more likely mistyped times than names."""
    if series_of(column.title) == "machine" or (column.is_numeric and names_machine(column.title)):
        return False
    words = sum(text[0].isalpha() for text in column.values)
    return not column.is_numeric or words * 2 >= len(column.values)


def _is_step(columns: Sequence[RawColumn]) -> bool:
    """Whether the first column is part of a route like the next: their machines overlap."""
    if not columns[0].holds_routes or any(column.is_numeric for column in columns):
        return False
    machines = [{re.sub(r"[\d.,]+\)?$", "", text[:80]) for text in f.values} for f in columns[:2]]
    return series_of(columns[0].values[0]) != "job" and not machines[0].isdisjoint(machines[-1])


def _weigh_numbers(columns: Sequence[RawColumn], headed: bool, remarks: Remarks) -> None:
    """Whether the numbers in the first column are job numbers or a machine's times."""
    first, rest = columns[0], columns[1:]
    if not rest or (names_machine(first.title) and not is_corner(first.title)):
        return
    if first.meaning == "duration" and not any(column.is_numeric for column in undecided(rest)):
        return
    cornered = headed and (not first.title or is_corner(first.title))
    if cornered or with_role(columns, "machine") or any(f.holds_routes for f in rest[:1]):
        first.role = "job"
    elif looks_like_ids(first, rest):
        if not headed and not rest[0].is_numeric and rest[0].is_distinct:
            first.role, rest[0].role = "ignore", "job"
            return
        jobs = len(first.cells)
        odd_one_out = headed and all(names_machine(column.title) for column in undecided(rest))
        if len(rest) > 1 and (odd_one_out or (jobs > 3 and not headed)):
            first.role = "job"
            return
        likely = len(first.cells[0]) > 2 or (len(rest) > 1 and jobs + len(rest) > 4) or jobs > 5
        question = f"Does {first.label} hold job numbers, or times?"
        first.ask(remarks, question, {"job numbers": "job", "times": "time"}, first=likely)


def looks_like_ids(column: RawColumn, others: Sequence[RawColumn]) -> bool:
    """Numbers that count up, or long ones of one length that dwarf the others."""
    if len(column.cells) < 2 or not all(t.isdecimal() and len(t) < 20 for t in column.cells):
        return False
    numbers = list(map(int, column.cells))
    if numbers == list(range(numbers[0], numbers[0] + len(numbers))):
        return numbers[0] <= 1 or numbers[0] > 99 or len(numbers) > 4
    longest = max((len(text) for f in others if f.is_numeric for text in f.values), default=0)
    lengths = set(map(len, column.cells))
    return column.is_distinct and len(lengths) == 1 and min(lengths) >= max(3, longest + 2)
