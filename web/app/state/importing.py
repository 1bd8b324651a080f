"""Pasted text and files become work, with a record of how they were read."""

from dataclasses import fields, replace
from typing import cast

from flowshop.formats import Options, Reading, Source
from flowshop.formats.grid import Column, Grid, Settings, shop_to_grid, shop_to_settings
from flowshop.formats.limits import MAX_CELLS
from flowshop.formats.phrases import column_letter
from flowshop.formats.sources import cells_of, interpret, interpret_cells
from flowshop.model.errors import InputError
from flowshop.model.shop import Objective, Shop
from web.app.state.work import Current, Origin, Work

_PASTED = "The pasted text"
_MOST_CELLS_AS_STEPS = 20_000
# These describe the table itself, and so cannot be carried over to another.
_OF_THE_TABLE = ("name", "machines", "links")
_READER_SETTINGS = ("unit", "start", "hours", "holidays", "date_order")


def pasted(text: str) -> tuple[Source, ...]:
    return (Source(_PASTED, text.encode(errors="replace")),)


def pasted_text(origin: Origin) -> str:
    """Empty if the table came from files."""
    sources = () if isinstance(origin.content, Grid) else origin.content
    return "".join(source.data.decode() for source in sources if source.name == _PASTED)


def origin_of(sources: tuple[Source, ...], replaced: Work) -> Origin:
    own = replace(replaced.settings, name="", machines="", links=())
    earlier = None if replaced.example or own == Settings() else own
    is_own = not replaced.is_as_read or (replaced.origin and replaced.origin.options.hours)
    follows = replace(replaced, origin=None) if replaced.current or (earlier and is_own) else None
    return Origin(sources, Options(), earlier=earlier, follows=follows)


def read(origin: Origin) -> Work:
    """The work, or a draft if a table has a fault. Raises InputError if there is no table."""
    content, options = origin.content, origin.options

    def read_with(options: Options) -> Reading:
        if isinstance(content, Grid):
            return interpret_cells(list(map(list, content.rows)), options)
        return interpret(content, options)

    continued = None
    if origin.follows and not isinstance(content, Grid):
        from web.app.state import continuing

        continued = continuing.with_known_routings(content, options, origin.follows)
    try:
        reading = continued or read_with(options)
    except InputError as error:
        grid = content if isinstance(content, Grid) else _raw_grid(content, options, error)
        origin = replace(origin, reading=None, questions=())
        return Work(grid, draft=replace(options, sheet=None), origin=origin)
    if origin.follows and not continued and reading.cells is not None:
        from web.app.state import continuing

        continued = continuing.continued(reading, read_with, options, origin.follows)
    if continued:
        reading, origin = continued, replace(origin, earlier=None)
    if origin.objective:
        goal = cast(Objective, origin.objective)
        reading = replace(reading, shop=replace(reading.shop, objective=goal))
    work = _work_of(reading.shop)
    if reading.plan:
        work = replace(work, current=Current(reading.plan, work.grid, work.settings))
    elif continued and origin.follows:
        work = replace(work, current=origin.follows.current, stance=origin.follows.stance)
    if origin.asks_hours is None:
        origin = replace(origin, asks_hours=_lacks_hours(reading) and not continued)
    as_read = work.grid, work.settings
    origin = replace(origin, reading=reading, as_read=as_read, questions=reading.doubts)
    return replace(work, origin=origin)


def _work_of(shop: Shop) -> Work:
    """A planner's routes get a row for each step, where they can be read and changed."""
    work = Work.of(shop)
    if work.shape != "routes" or work.size > _MOST_CELLS_AS_STEPS or not shop.is_planners:
        return work
    has_lags = any(step.lag for job in shop.jobs for step in job.operations)
    if has_lags or any(job.due is not None for job in shop.jobs):
        return Work(shop_to_grid(shop, "steps"), shop_to_settings(shop, "steps"))
    return work


def _lacks_hours(reading: Reading) -> bool:
    calendar = reading.shop.calendar
    return reading.cells is not None and calendar is not None and not calendar.pauses


def current_origin(work: Work) -> Origin | None:
    """What to read again: a draft's own cells, with whatever has been mended in them."""
    if work.draft is None:
        return work.origin
    given = {name: text for name in _READER_SETTINGS if (text := getattr(work.settings, name))}
    earlier = work.origin.earlier if work.origin else None
    follows = work.origin.follows if work.origin else None
    return Origin(work.grid, replace(work.draft, **given), earlier=earlier, follows=follows)


def settled(work: Work) -> Work:
    """A draft becomes an ordinary table as soon as it can be read."""
    origin = current_origin(work) if work.draft else None
    if origin is None:
        return work
    fresh = read(origin)
    if fresh.draft:
        return replace(work, draft=fresh.draft)
    return replace(fresh, method=work.method, seconds=work.seconds)


def with_earlier_settings(work: Work) -> Work:
    """The settings of the replaced work fill those that the new table leaves open."""
    if work.origin is None or work.origin.earlier is None:
        return work
    kept = {
        each.name: getattr(work.origin.earlier, each.name)
        for each in fields(Settings)
        if each.name not in _OF_THE_TABLE and getattr(work.settings, each.name) == each.default
    }
    return replace(
        work, settings=replace(work.settings, **kept), origin=replace(work.origin, earlier=None)
    )


def _raw_grid(sources: tuple[Source, ...], options: Options, error: InputError) -> Grid:
    try:
        cells = cells_of(sources, options) or []
    except InputError:
        raise error from None
    # A missing value lies just past the end of its row.
    width = max([*map(len, cells), error.cell[1] + 1 if error.cell else 0])
    if not 0 < width * len(cells) <= MAX_CELLS:
        raise error
    columns = tuple(Column(column_letter(index), "ignore") for index in range(width))
    return Grid(columns, tuple(map(tuple, cells)))
