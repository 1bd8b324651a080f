"""Tuesday's export continues Monday's work: its settings, pins, progress and plan are kept."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from flowshop.formats import Options, Reading, Source
from flowshop.formats.building.settings import calendar_settings
from flowshop.formats.carrying import carried, comings_and_goings, routings_of
from flowshop.formats.grid import Column, Settings, grid_text, shop_to_grid
from flowshop.formats.meaning.assumptions import NO_START
from flowshop.formats.sources import cells_of, interpret
from flowshop.model.errors import InputError
from flowshop.model.shop import Shop
from web.app.state.work import Work

_ROUTINGS = "the routings that you had"
_KEPT = "The settings, pins and progress of the jobs that were here before are kept."


def continued(
    reading: Reading, read: Callable[[Options], Reading], options: Options, earlier: Work
) -> Reading | None:
    """None if this is another shop, with none of the same jobs or none of the same machines."""
    try:
        old = earlier.shop()
    except InputError:
        return None
    new = reading.shop
    shares_jobs = old.job_index.keys() & new.job_index.keys()
    if not (shares_jobs and old.machine_index.keys() & new.machine_index.keys()):
        return None
    if not (earlier.current or _has_more(old, new)):
        return None
    try:
        reading = read(_completed(options, reading, old))
        if reading.shop.unit != old.unit:
            raise InputError("Its times are in another unit.")
        shop = carried(old, reading.shop)
    except InputError as error:
        note = f"Your earlier settings, pins and progress could not be kept. {error}"
        return replace(reading, notes=(note, *reading.notes))
    note = f"{_KEPT} {comings_and_goings(old, shop)}"
    return replace(reading, shop=shop, notes=(note, *reading.notes))


def with_known_routings(
    sources: tuple[Source, ...], options: Options, earlier: Work
) -> Reading | None:
    """For orders that come without their routings. Raises InputError if a part is not known."""
    try:
        old = earlier.shop()
    except InputError:
        return None
    if (known := routings_of(old)) is None:
        return None
    label, parts = known
    cells = {cell.strip() for row in cells_of(sources, options) or () for cell in row}
    if label not in cells or cells.isdisjoint(old.job_index) or cells & old.machine_index.keys():
        return None
    grid = shop_to_grid(parts, "steps")
    grid = replace(grid, columns=(Column(label, "job"), *grid.columns[1:]))
    text = grid_text(grid, Settings(unit=parts.unit or ""))
    read = partial(interpret, (*sources, Source(_ROUTINGS, text.encode())))
    return continued(read(options), read, options, earlier)


def is_continued(reading: Reading) -> bool:
    return any(note.startswith(_KEPT) for note in reading.notes[:1])


def _has_more(old: Shop, new: Shop) -> bool:
    """Tables from textbooks share names such as 1 and M1 without being the same shop."""
    steps = (step for job in old.jobs for step in job.operations)
    is_under_way = old.now or any(step.actual or step.pin for step in steps)
    had_hours, has_hours = (shop.calendar and shop.calendar.pauses for shop in (old, new))
    return bool(is_under_way or (had_hours and not has_hours))


def _completed(options: Options, reading: Reading, old: Shop) -> Options:
    """The old unit and calendar stand in for what the export leaves unsaid."""
    had, has = calendar_settings(old), calendar_settings(reading.shop)
    is_start_assumed = any(note.startswith(NO_START) for note in reading.notes)
    answers = (answer.options for doubt in reading.doubts for answer in doubt.answers)
    is_unit_assumed = not has.unit or any(each.unit != options.unit for each in answers)
    unsaid = {
        "unit": had.unit if is_unit_assumed else "",
        "start": had.start if is_start_assumed or not has.start else "",
        "hours": "" if has.hours else had.hours,
        "holidays": "" if has.holidays else had.holidays,
    }
    given = {name: getattr(options, name) or text or None for name, text in unsaid.items()}
    return replace(options, **given)  # type: ignore[arg-type]
