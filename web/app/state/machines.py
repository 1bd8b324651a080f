"""The machines under Settings: their counts, their own hours, and renaming or removing one."""

from dataclasses import replace

from flowshop.formats.grid import HEADING
from flowshop.formats.renaming import with_machines_renamed, without_machine
from flowshop.formats.spelling.names import read_machine, spell_machine, split_choices, split_list
from flowshop.model.errors import InputError
from flowshop.model.text import cite
from web.app.state import editing
from web.app.state.references import after_typing, machine_of
from web.app.state.shapes import holding
from web.app.state.work import Work


def machine_counts(work: Work) -> dict[str, int]:
    """By name. Routes and steps name their machines only if they can be read."""
    if columns := work.columns_of("time"):
        titles = (work.text((HEADING, column)).strip() for column in columns)
        counts = (read_machine(title) for title in titles if not split_choices(title))
        return {name: count for name, count in counts if name}
    try:
        return {machine.name: machine.count for machine in work.shop().machines}
    except InputError:
        return dict(map(read_machine, split_list(work.settings.machines)))


def with_count(work: Work, name: str, count: int) -> Work:
    for column in work.columns_of("time"):
        cell = HEADING, column
        if read_machine(work.text(cell).strip())[0] == name:
            changed = editing.with_block(work, cell, [[spell_machine(name, count)]])
            return after_typing(changed, cell, work.text(cell))
    counts = machine_counts(work) | {name: count}
    listed = ", ".join(spell_machine(*each) for each in counts.items())
    return work.with_settings(replace(work.settings, machines=listed))


def machine_details(work: Work) -> dict[str, dict[str, str]]:
    return {machine_of(entry): entry for entry in work.settings.machine_details}


def with_detail(work: Work, name: str, role: str, text: str) -> Work:
    details = machine_details(work)
    entry = details.get(name, {"machine": spell_machine(name)}) | {role: text}
    details[name] = {key: value for key, value in entry.items() if value}
    entries = tuple(each for each in details.values() if len(each) > 1)
    return work.with_settings(replace(work.settings, machine_details=entries))


def renamed(work: Work, old: str, new: str) -> Work:
    """Raises InputError if the table has a fault, or the name cannot be used."""
    shop = work.shop()
    if new != old and new in shop.machine_index:
        raise InputError(f"There is a machine named {cite(new)} already.")
    return replace(holding(work, with_machines_renamed(shop, {old: new}), work.shape), example="")


def removed(work: Work, name: str) -> Work:
    """Raises InputError if the table has a fault, or cannot do without the machine."""
    return replace(holding(work, without_machine(work.shop(), name), work.shape), example="")
