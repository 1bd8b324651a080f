"""Small pieces of work for the tests of the page's state."""

from flowshop.formats.grid import TITLES, Column, Grid, Settings
from web.app.state.work import Work

_ROLES = {title: role for role, title in TITLES.items()}


def work_of(*lines, **settings):
    """The first line holds the titles. Cells stand between bars."""
    titles, *rows = (tuple(line.split("|")) for line in lines)
    columns = (Column(title, _ROLES.get(title.partition(" ")[0], "time")) for title in titles)
    return Work(Grid(tuple(columns), tuple(rows)), Settings(**settings))


def lines_of(work):
    return ["|".join(row) for row in [[c.title for c in work.grid.columns], *work.grid.rows]]
