"""A draft put together as a shop."""

from collections.abc import Sequence
from typing import cast, get_args

from flowshop.formats.building.changeovers import matrices_in, with_changeovers
from flowshop.formats.building.jobs import JobReader
from flowshop.formats.building.settings import SettingError, calendar_of, reading_setting, unit_of
from flowshop.formats.building.small_tables import (
    add_machine_details,
    entries_frame,
    outside_machines,
    read_links,
)
from flowshop.formats.building.values import Conventions, ValueReader
from flowshop.formats.draft import Draft
from flowshop.formats.fields import LINK_DETAILS, MACHINE_DETAILS
from flowshop.formats.limits import check_changeovers
from flowshop.formats.reading import CHOICES, Options
from flowshop.formats.spelling.names import in_natural_order, read_machine, split_list
from flowshop.model.errors import CycleError, InputError
from flowshop.model.given import instant
from flowshop.model.job import Job
from flowshop.model.machine import Machine
from flowshop.model.shop import Lateness, Objective, Shop, check_objective
from flowshop.model.text import cite


def build_shop(draft: Draft, options: Options | None = None) -> Shop:
    """The shop, or an error that names the cell or setting. `options` are the base of a doubt."""
    frame, settings, scale = draft.jobs, draft.settings, _scale(draft, options or Options())
    with reading_setting("objective"):
        check_objective(settings.objective or "makespan")
    if settings.lateness not in get_args(Lateness):
        raise SettingError("Lateness must be counted in working or clock time.", "lateness")
    with reading_setting("now"):
        now = instant(scale.moment(settings.now.strip() or "0"), "It", signed=False)
    with reading_setting("machines"):
        listed = _listed_machines(settings.machines)
    if not frame.indices("time", "route", "duration"):
        raise InputError("The table has no column of times or routes.")

    values, outside = ValueReader(scale, listed), set[str]()
    reader = JobReader(frame, settings, values, outside)
    own_details = entries_frame(settings.machine_details, MACHINE_DETAILS)
    for table in (*draft.machines, own_details):
        outside.update(outside_machines(table, values))
    jobs = reader.jobs()
    if not jobs:
        raise InputError("The table has no jobs.")

    first = values.machines if frame.indices("time") else [machine.name for machine in listed]
    machines = {n: values.machines.get(n) or Machine(n) for n in [*first, *machines_named(jobs)]}
    for table in draft.machines:
        add_machine_details(table, machines, values)
    with reading_setting("machine_details"):
        add_machine_details(own_details, machines, values)
    for name, most in values.most_used.items():
        # A crew whose size is not given is as small as it can be.
        if name not in values.machines and machines[name] == Machine(name):
            machines[name] = Machine(name, count=most)
    machines = with_changeovers(machines, jobs, draft.changeovers, scale)
    with reading_setting("changeovers"):
        machines = with_changeovers(machines, jobs, matrices_in(settings.changeovers), scale)

    if draft.links or settings.links:
        values.step_counts = {job.name: len(job.operations) for job in jobs}
    links = [link for table in draft.links for link in read_links(table, values)]
    with reading_setting("links"):
        links += read_links(entries_frame(settings.links, LINK_DETAILS), values)
    try:
        shop = Shop(
            tuple(jobs),
            tuple(machines.values()),
            name=settings.name,
            unit=scale.unit,
            calendar=scale.calendar,
            objective=cast(Objective, settings.objective or "makespan"),
            any_order=settings.any_order,
            now=now,
            links=tuple(links),
            lateness=cast(Lateness, settings.lateness),
        )
    except CycleError as cycle:
        raise reader.located(cycle) from None
    check_changeovers(shop)
    return shop


def machines_named(jobs: Sequence[Job]) -> list[str]:
    """The machines that the jobs visit, in their natural order, then what else they name."""
    steps = {id(step): step for job in jobs for step in job.operations}.values()
    visited = dict.fromkeys(name for step in steps for name in step.machines)
    others = [name for step in steps for name in step.uses]
    others += (step.actual.machine for step in steps if step.actual and step.actual.machine)
    return list(dict.fromkeys([*in_natural_order(visited), *others]))


def _scale(draft: Draft, options: Options) -> Conventions:
    settings = draft.settings
    if settings.date_order not in ("", *CHOICES["date_order"]):
        raise SettingError("The date order must be day-first or month-first.", "date_order")
    order = draft.date_order()
    return Conventions(
        unit_of(settings), calendar_of(settings, order, options), draft.mark, order, options
    )


def _listed_machines(text: str) -> list[Machine]:
    machines: dict[str, Machine] = {}
    for name, count in map(read_machine, split_list(text)):
        if name in machines:
            raise InputError(f"{cite(name)} is listed twice.")
        machines[name] = Machine(name, count=count)
    return list(machines.values())
