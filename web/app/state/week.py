"""The current plan, and the changes to the work that a week brings."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from flowshop.formats import Role
from flowshop.formats.carrying import PART
from flowshop.formats.grid.columns import spell_moment
from flowshop.formats.spelling.names import spell_name
from flowshop.model.errors import InputError
from flowshop.model.given import Instant
from flowshop.model.plan import Plan
from flowshop.model.result import Result
from flowshop.model.text import cite
from web.app.state import editing, machines, shapes
from web.app.state.work import Current, Work

Step = tuple[str, int]
"""A job's name, and one of its steps from 0."""

Texts = Mapping[Role, str]

RUSH_WEIGHT = 10
CUSTOMER = re.compile("(?i)customer|client|kunde")

_NOT_COPIED = ("after", "needs", "release", "due", "deadline", "weight", "pin_", "actual_")


def adopted(work: Work, result: Result) -> Work:
    """The result becomes the current plan, made for the table as it is."""
    plan = Plan.of(result.problem, result.schedule)
    stance = "calm" if work.stance == "best" else work.stance
    current = Current(plan, work.grid, work.settings)
    return replace(work, current=current, stance=stance, method=None, example="")


def thrown_away(work: Work) -> Work:
    if work.current is None:
        return work
    return replace(work, grid=work.current.grid, settings=work.current.settings, origin=None)


def as_fact(work: Work, change: Callable[[Work], Work]) -> Work:
    """What has happened is no what-if, so it is also made to the table of the current plan."""
    changed = change(work)
    if work.current is None:
        return changed
    base = change(thrown_away(work)) if work.is_trial else changed
    return replace(changed, current=Current(work.current.plan, base.grid, base.settings))


def with_step_texts(work: Work, texts: Mapping[Step, Texts]) -> Work:
    """The texts in these steps' cells, with a row for each step and any columns that they need."""
    if not texts:
        return work
    if work.shape != "steps":
        work = shapes.retyped(work, "steps")
    rows = {(name, step - 1): row for row, (_, name, step) in work.steps.items()}
    return _with_texts(work, {rows[step]: texts[step] for step in texts if step in rows})


def with_job_texts(work: Work, name: str, texts: Texts) -> Work:
    """A job's own cells stand in its first row."""
    first, *others = _rows_of(work, name)
    return _with_texts(work, {first: texts} | dict.fromkeys(others, dict.fromkeys(texts, "")))


def with_rush_order(work: Work, name: str, like: str, texts: Texts, customer: str = "") -> Work:
    """A new job with the steps and the part of another, and these texts in its own columns."""
    if name in work.shop().job_index:
        raise InputError(f"There is a job named {cite(name)} already.")

    def copied(row: int, index: int, is_first: bool) -> str:
        column = work.grid.columns[index]
        if column.role == "job":
            return spell_name(name) if is_first else ""
        if column.role == "note" and CUSTOMER.search(column.title):
            return spell_name(customer) if is_first and customer else ""
        is_own = column.role == "note" and not PART.search(column.title)
        return "" if is_own or column.role.startswith(_NOT_COPIED) else work.text((row, index))

    rows = tuple(
        tuple(copied(row, index, not turn) for index in range(len(work.grid.columns)))
        for turn, row in enumerate(_rows_of(work, like))
    )
    return with_job_texts(
        work.with_grid(replace(work.grid, rows=work.grid.rows + rows)), name, texts
    )


def with_period(
    work: Work, names: Iterable[str], role: Role, period: tuple[Instant, Instant]
) -> Work:
    """One more stretch of downtime or overtime for each of these machines."""
    for name in names:
        known = machines.machine_details(work).get(name, {}).get(role, "")
        text = "; ".join(filter(None, [known, " to ".join(map(spell_moment, period))]))
        work = machines.with_detail(work, name, role, text)
    return work


def _rows_of(work: Work, name: str) -> list[int]:
    if work.shape == "steps":
        return work.job_rows[name]
    return shapes.rows_by_job(work)[work.shop().job_index[name]]


def _with_texts(work: Work, texts: Mapping[int, Texts]) -> Work:
    for role in dict.fromkeys(role for each in texts.values() for role in each if each[role]):
        if not work.columns_of(role):
            work = editing.with_detail(work, role)[0]
    rows, width = list(work.grid.rows), len(work.grid.columns)
    position = {column.role: index for index, column in enumerate(work.grid.columns)}
    for row, by_role in texts.items():
        cells = [*rows[row], *[""] * (width - len(rows[row]))]
        for role in by_role.keys() & position.keys():
            cells[position[role]] = by_role[role]
        rows[row] = tuple(cells)
    return work.with_grid(replace(work.grid, rows=tuple(rows)))
