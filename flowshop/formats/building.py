"""A frame, settings and changeover matrices put together as a shop."""

from collections.abc import Sequence
from typing import cast

from flowshop.formats.changeovers import matrices_in, with_changeovers
from flowshop.formats.frame import Frame
from flowshop.formats.jobs import JobReader
from flowshop.formats.limits import check_changeovers
from flowshop.formats.names import in_natural_order, read_machine, split_list
from flowshop.formats.reading import DecimalMark, Options
from flowshop.formats.scale import Scale
from flowshop.formats.settings import Settings, calendar_of, date_order_of, reading_setting, unit_of
from flowshop.formats.table import Table
from flowshop.model.errors import CycleError, InputError
from flowshop.model.machine import Machine
from flowshop.model.shop import Objective, Shop, check_objective
from flowshop.model.text import cite


def build_shop(
    frame: Frame,
    settings: Settings,
    *,
    matrices: Sequence[Table] = (),
    mark: DecimalMark | None = None,
    options: Options | None = None,
) -> Shop:
    """The shop, or an error that names the cell or setting. `options` are the base of a doubt."""
    options = options or Options()
    order = date_order_of(settings, {text: None for _, text in frame.texts("release", "due")})
    scale = Scale(unit_of(settings), calendar_of(settings, order, options), mark, order, options)
    with reading_setting("objective"):
        check_objective(settings.objective or "makespan")
    with reading_setting("machines"):
        listed = _listed_machines(settings.machines)
    if not frame.indices("time", "route", "duration"):
        raise InputError("The table has no column of times or routes.")
    reader = JobReader(frame, scale, listed)
    jobs = reader.jobs()
    if not jobs:
        raise InputError("The table has no jobs.")

    visited = dict.fromkeys(step.machine for job in jobs for step in job.operations)
    first = [machine.name for machine in listed]
    names = [*(reader.machines if frame.indices("time") else first), *in_natural_order(visited)]
    machines = {name: reader.machines.get(name) or Machine(name) for name in names}
    machines = with_changeovers(machines, jobs, matrices, scale)
    with reading_setting("changeovers"):
        machines = with_changeovers(machines, jobs, matrices_in(settings.changeovers), scale)
    try:
        shop = Shop(
            tuple(jobs),
            tuple(machines.values()),
            name=settings.name,
            unit=scale.unit,
            calendar=scale.calendar,
            objective=cast(Objective, settings.objective or "makespan"),
            any_order=settings.any_order,
        )
    except CycleError as cycle:
        raise reader.located(cycle) from None
    check_changeovers(shop)
    return shop


def _listed_machines(text: str) -> list[Machine]:
    machines: dict[str, Machine] = {}
    for name, count in map(read_machine, split_list(text)):
        if name in machines:
            raise InputError(f"{cite(name)} is listed twice.")
        machines[name] = Machine(name, count=count)
    return list(machines.values())
