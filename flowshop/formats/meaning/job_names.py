"""Finds the column that names the jobs, if there is one."""

import re
from collections.abc import Sequence
from itertools import pairwise

from flowshop.formats.meaning.columns import RawColumn, undecided, with_role
from flowshop.formats.meaning.rows import is_corner
from flowshop.formats.reading import Remarks
from flowshop.formats.spelling.names import Directory
from flowshop.formats.spelling.vocabulary import names_machine, series_of, words_of
from flowshop.model.errors import InputError


def find_names(fields: Sequence[RawColumn], headed: bool, remarks: Remarks) -> None:
    if with_role(fields, "job"):
        return
    free = undecided(fields)
    said = [f for kind in ("job", "id") for f in free if f.meaning == kind and f.values]
    said.sort(key=lambda field: not _says_job(field))
    if said:
        _best_of(said, fields).role = "job"
        return
    if free and free[0] is fields[0]:
        if _holds_words(fields[0]):
            fields[0].role = None if _is_step(fields) else "job"
        else:
            _weigh_numbers(fields, headed, remarks)
    words = [
        f
        for f in free
        if f.values and not (f.is_numeric or f.holds_routes or names_machine(f.title))
    ]
    if words and not with_role(fields, "job") and words[0].is_distinct and not words[0].is_dated:
        words[0].role = "job"
    first = fields[0]
    spare = first.role == "ignore" and not (first.chosen or first.is_numeric or first.is_dated)
    if spare and first.is_distinct and not with_role(fields, "job", "machine"):
        first.role = "job"  # "Customer" or "Description", for want of other names.


def _says_job(field: RawColumn) -> bool:
    return words_of(field.title)[:1] == ["job"]


def _best_of(said: list[RawColumn], fields: Sequence[RawColumn]) -> RawColumn:
    """Of several columns of names: the one that "after" refers to, or one without repeats."""
    wanted = [text for field in with_role(fields, "after") for text in field.values[:20]]
    for field in said if wanted and len(said) > 1 else ():
        directory = Directory(set(field.cells), "job")
        try:
            if all(map(directory.find_all, wanted)):
                return field
        except InputError:
            continue
    machines = with_role(fields, "machine")
    if _says_job(said[0]) or len(said) == 1:
        return said[0]
    if len(machines) == 1:
        # A job has several operations, and seldom two on one machine, as a product has.
        shared = [f for f in said if not (f.is_distinct or "" in f.cells or _counts_steps(f))]
        rivals = shared if said[0] in shared else said[:1]
        return max(rivals, key=lambda f: len(set(zip(f.cells, machines[0].cells, strict=True))))
    return next((field for field in said if field.is_distinct), said[0])


def _counts_steps(field: RawColumn) -> bool:
    """An "Order" that changes from each row to the next is the order of the steps."""
    return field.is_numeric and all(one != other for one, other in pairwise(field.cells))


def _holds_words(field: RawColumn) -> bool:
    """Numbers with one word among them are more likely mistyped times than names."""
    if series_of(field.title) == "machine" or (field.is_numeric and names_machine(field.title)):
        return False
    return not field.is_numeric or sum(t[0].isalpha() for t in field.values) * 2 >= len(
        field.values
    )


def _is_step(fields: Sequence[RawColumn]) -> bool:
    """Whether the first column is part of a route like the next: their machines overlap."""
    if not fields[0].holds_routes or any(field.is_numeric for field in fields):
        return False
    machines = [{re.sub(r"[\d.,]+\)?$", "", text[:80]) for text in f.values} for f in fields[:2]]
    return series_of(fields[0].values[0]) != "job" and not machines[0].isdisjoint(machines[-1])


def _weigh_numbers(fields: Sequence[RawColumn], headed: bool, remarks: Remarks) -> None:
    """Whether the numbers in the first column are job numbers or a machine's times."""
    first, rest = fields[0], fields[1:]
    if not rest or (names_machine(first.title) and not is_corner(first.title)):
        return
    cornered = headed and (not first.title or is_corner(first.title))
    if cornered or with_role(fields, "machine") or any(f.holds_routes for f in rest[:1]):
        first.role = "job"
    elif looks_like_ids(first, rest):
        if not headed and not rest[0].is_numeric and rest[0].is_distinct:
            first.role, rest[0].role = "ignore", "job"
            return
        jobs = len(first.cells)
        odd_one_out = headed and all(names_machine(field.title) for field in undecided(rest))
        if len(rest) > 1 and (odd_one_out or (jobs > 3 and not headed)):
            first.role = "job"
            return
        likely = len(first.cells[0]) > 2 or (len(rest) > 1 and jobs + len(rest) > 4) or jobs > 5
        question = f"Does {first.label} hold job numbers, or times?"
        first.offer(remarks, question, {"job numbers": "job", "times": "time"}, first=likely)


def looks_like_ids(field: RawColumn, others: Sequence[RawColumn]) -> bool:
    """Numbers that count up, or long ones of one length that dwarf the others."""
    if len(field.cells) < 2 or not all(t.isdecimal() and len(t) < 20 for t in field.cells):
        return False
    numbers = list(map(int, field.cells))
    if numbers == list(range(numbers[0], numbers[0] + len(numbers))):
        return numbers[0] <= 1 or numbers[0] > 99 or len(numbers) > 4
    longest = max((len(text) for f in others if f.is_numeric for text in f.values), default=0)
    lengths = set(map(len, field.cells))
    return field.is_distinct and len(lengths) == 1 and min(lengths) >= max(3, longest + 2)
