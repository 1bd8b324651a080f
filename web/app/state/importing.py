"""Pasted text and files become work, with a record of how they were read."""

from dataclasses import fields, replace

from flowshop.formats import Options, Source, cells_of, interpret, interpret_cells
from flowshop.formats.grid import Column, Grid, Settings
from flowshop.formats.limits import MAX_CELLS
from flowshop.formats.phrases import column_letter
from flowshop.model.errors import InputError
from web.app.state.work import Origin, Work

_PASTED = "The pasted text"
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
    return Origin(
        sources, Options(), earlier=None if replaced.example or own == Settings() else own
    )


def read(origin: Origin) -> Work:
    """The work, or a draft if a table has a fault. Raises InputError if there is no table."""
    content, options = origin.content, origin.options
    try:
        if isinstance(content, Grid):
            reading = interpret_cells(list(map(list, content.rows)), options)
        else:
            reading = interpret(content, options)
    except InputError as error:
        grid = content if isinstance(content, Grid) else _raw_grid(content, options, error)
        origin = replace(origin, reading=None, questions=())
        return Work(grid, draft=replace(options, sheet=None), origin=origin)
    work = Work.of(reading.shop)
    as_read = work.grid, work.settings
    origin = replace(origin, reading=reading, as_read=as_read, questions=reading.doubts)
    return replace(work, origin=origin)


def current_origin(work: Work) -> Origin | None:
    """What to read again: a draft's own cells, with whatever has been mended in them."""
    if work.draft is None:
        return work.origin
    given = {name: text for name in _READER_SETTINGS if (text := getattr(work.settings, name))}
    earlier = work.origin.earlier if work.origin else None
    return Origin(work.grid, replace(work.draft, **given), earlier=earlier)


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
