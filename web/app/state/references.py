"""When a job or machine is renamed or removed, whatever refers to it follows."""

from dataclasses import replace

from flowshop.formats.grid import HEADING
from flowshop.formats.names import read_machine, read_name, spell_machine, spell_names, split_list
from web.app.state import changeovers, editing
from web.app.state.work import Cell, Work


def after_renaming(work: Work, cell: Cell, old_text: str) -> Work:
    """`cell` held `old_text` before it was typed over."""
    role = work.grid.columns[cell[1]].role
    old, new = old_text.strip(), work.text(cell).strip()
    if not old or not new or old == new:
        return work
    if cell[0] == HEADING:
        return _machine_renamed(work, read_machine(old)[0], new)
    if role == "job" and _count(work, read_name(new)) == 1:
        return _job_renamed(work, read_name(old), new)
    return work


def without_job(work: Work, row: int) -> Work:
    names = [read_name(work.text((row, column)).strip()) for column in work.columns_of("job")]
    work = editing.without_row(work, row)
    return _job_renamed(work, names[0], None) if any(names) else work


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
        return spell_names(filter(None, (new and read_name(new) if n == old else n for n in names)))

    if after := work.columns_of("after"):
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
    listed = (
        entry if read_machine(e)[0] == name else e for e in split_list(work.settings.machines)
    )
    return work.with_settings(replace(work.settings, machines=", ".join(filter(None, listed))))
