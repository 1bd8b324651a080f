"""The three ways to type a shop: as times, as routes, or with a row for each step."""

from dataclasses import replace

from flowshop.formats.fields import JOB_DETAILS
from flowshop.formats.grid import Grid, Shape, shop_to_grid, shop_to_settings
from flowshop.model.shop import Shop
from web.app.state import editing
from web.app.state.work import Work

# As the user typed them, these say the same as their tidied forms.
_KEPT_SETTINGS = ("start", "hours", "holidays", "date_order", "now")


def retyped(work: Work, shape: Shape) -> Work:
    """The same shop with its steps typed another way. Raises InputError if that cannot be."""
    if len(work.blank_rows) == len(work.grid.rows):
        return work.with_grid(editing.blank(shape).grid)
    other = holding(work, work.shop(), shape)
    return replace(other, settings=replace(other.settings, changeovers=work.settings.changeovers))


def holding(work: Work, shop: Shop, shape: Shape) -> Work:
    """The work with the steps and machines of `shop`, which has the same jobs.

    The jobs' own columns stay as they were typed.
    """
    fresh = Work(shop_to_grid(shop, shape), shop_to_settings(shop, shape))
    steps = [k for k, column in enumerate(fresh.grid.columns) if column.role not in JOB_DETAILS]
    details = work.columns_of(*JOB_DETAILS)
    typed = {
        new[0]: [next(filter(None, (work.text((row, k)) for row in old)), "") for k in details]
        for new, old in zip(rows_by_job(fresh), rows_by_job(work), strict=True)
    }
    grid = Grid(
        (*(fresh.grid.columns[k] for k in steps), *(work.grid.columns[k] for k in details)),
        tuple(
            (*(row[k] for k in steps), *typed.get(number, ()))
            for number, row in enumerate(fresh.grid.rows)
        ),
    )
    kept = {name: getattr(work.settings, name) for name in _KEPT_SETTINGS}
    return replace(work, grid=grid, settings=replace(fresh.settings, **kept))


def rows_by_job(work: Work) -> list[list[int]]:
    if work.shape == "steps":
        return list(work.job_rows.values())
    blank = set(work.blank_rows)
    return [[row] for row in range(len(work.grid.rows)) if row not in blank]
