"""When a job or machine is renamed or removed, whatever refers to it follows."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace

from flowshop.formats.fields import JOB_DETAILS
from flowshop.formats.grid import HEADING
from flowshop.formats.spelling.events import spell_event, split_event
from flowshop.formats.spelling.names import (
    read_machine,
    read_name,
    spell_machine,
    spell_names,
    split_list,
)
from flowshop.model.errors import InputError
from web.app.state import changeovers, editing
from web.app.state.work import Cell, Work


def after_typing(work: Work, cell: Cell, old_text: str) -> Work:
    """`cell` held `old_text` before it was typed over."""
    role = work.grid.columns[cell[1]].role
    old, new = old_text.strip(), work.text(cell).strip()
    if old and new and old != new:
        if cell[0] == HEADING and role == "time":
            return _machine_renamed(work, read_machine(old)[0], new)
        if role == "job" and _count(work, read_name(new)) == 1 and not _count(work, read_name(old)):
            work = _job_renamed(work, read_name(old), new)
            return _links_renamed(work, read_name(old), read_name(new))
    if cell[0] == HEADING or not work.settings.links:
        return work
    return relinked(editing.with_block(work, cell, [[old_text]]), work)


def without_row(work: Work, row: int) -> Work:
    """Without a job, or one of its steps. The job's name and details stay with its other steps."""
    rows = work.job_rows[work.steps[row][1]] if work.shape == "steps" and row in work.steps else []
    if len(rows) < 2:
        return without_job(work, row)
    heir, shorter = next(other for other in rows if other != row), work
    for column in work.columns_of("job", *JOB_DETAILS):
        if not work.text((heir, column)).strip():
            shorter = editing.with_block(shorter, (heir, column), [[work.text((row, column))]])
    if row + 1 in work.steps and not shorter.text((row + 1, 0)).strip():
        shorter = editing.with_block(shorter, (row + 1, 0), [[work.text((row, 0))]])
    return relinked(work, editing.without_rows(shorter, [row]), [row])


def without_job(work: Work, row: int) -> Work:
    """Without the job that has this row."""
    rows = [row]
    names = [read_name(work.text((row, column)).strip()) for column in work.columns_of("job")]
    if work.shape == "steps" and row in work.steps:
        names = [work.steps[row][1]]
        rows = work.job_rows[names[0]]
    work = relinked(work, editing.without_rows(work, set(rows)), rows)
    return _job_renamed(work, names[0], None) if any(names) else work


def relinked(before: Work, after: Work, removed: Sequence[int] = ()) -> Work:
    """Links count steps, so they follow their rows. One whose row is no step now is dropped."""
    if not before.settings.links:
        return after
    row_of = {(name, step): row for row, (_, name, step) in before.steps.items()}

    def moved(name: str, step: int | None) -> tuple[str, int | None] | None:
        if step is None:
            return None if name in before.job_rows and name not in after.job_rows else (name, None)
        if (name, step) not in row_of:
            return name, step
        row = row_of[name, step]
        now = None if row in removed else after.steps.get(row - bisect_left(removed, row))
        return now[1:] if now and now[2] else None

    return _with_events(after, moved)


def _links_renamed(work: Work, old: str, new: str) -> Work:
    return _with_events(work, lambda name, step: (new if name == old else name, step))


def _with_events(
    work: Work, moved: Callable[[str, int | None], tuple[str, int | None] | None]
) -> Work:
    def followed(text: str) -> str | None:
        try:
            job, step, side = split_event(text.strip())
        except InputError:
            return text
        now = moved(read_name(job), step)
        if now is None:
            return None
        return text if now == (read_name(job), step) else spell_event(*now, side)

    links = []
    for link in work.settings.links:
        ends = {key: followed(link[key]) for key in ("from", "to") if key in link}
        if None not in ends.values():
            links.append(link | {key: text or "" for key, text in ends.items()})
    return replace(work, settings=replace(work.settings, links=tuple(links)))


def without_column(work: Work, position: int) -> Work:
    column = work.grid.columns[position]
    work = editing.without_column(work, position)
    name = read_machine(column.title.strip())[0]
    if column.role != "time" or not name:
        return work
    text = changeovers.without_machine(work.settings.changeovers, name)
    return _relisted(work.with_settings(replace(work.settings, changeovers=text)), name, "")


def _count(work: Work, name: str) -> int:
    column = work.columns_of("job")[0]
    return sum(read_name(row[column].strip()) == name for row in work.grid.rows if row[column:])


def _job_renamed(work: Work, old: str, new: str | None) -> Work:
    if _count(work, old):
        return work  # Another job has that name, and keeps the references.

    def followed(text: str) -> str:
        names = [read_name(item) for item in split_list(text)]
        if old not in names:
            return text
        if new is None:
            return spell_names(name for name in names if name and name != old)
        return spell_names(read_name(new) if name == old else name for name in names if name)

    if after := work.columns_of("after", "needs"):
        rows = tuple(
            tuple(followed(text) if k in after else text for k, text in enumerate(row))
            for row in work.grid.rows
        )
        work = work.with_grid(replace(work.grid, rows=rows))
    text = changeovers.with_job_renamed(work.settings.changeovers, old, new)
    return work.with_settings(replace(work.settings, changeovers=text))


def _machine_renamed(work: Work, old: str, title: str) -> Work:
    new, count = read_machine(title)
    if not new:
        return work
    text = changeovers.with_machine_renamed(work.settings.changeovers, old, new)
    work = work.with_settings(replace(work.settings, changeovers=text))
    return _relisted(work, old, spell_machine(new, count))


def _relisted(work: Work, name: str, entry: str) -> Work:
    """The list of machines and their details, with `entry` for the machine; without it if empty."""
    settings, new = work.settings, spell_machine(read_machine(entry)[0])
    listed = (entry if read_machine(e)[0] == name else e for e in split_list(settings.machines))
    details = tuple(
        each | {"machine": new} if machine_of(each) == name else each
        for each in settings.machine_details
        if entry or machine_of(each) != name
    )
    machines = ", ".join(filter(None, listed))
    return work.with_settings(replace(settings, machines=machines, machine_details=details))


def machine_of(details: dict[str, str]) -> str:
    return read_name(details.get("machine", ""))
