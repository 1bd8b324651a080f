"""The figures of an explanation."""

from flowshop.formats.export.timetable import Timetable
from flowshop.model.explanation import (
    AkersDiagram,
    Chart,
    Figure,
    Gallery,
    Graph,
    Nesting,
    Profiles,
    Slots,
    Table,
)
from flowshop.model.problem import Problem
from flowshop.model.routed import Routed, routed
from flowshop.views.figures.orders import nesting_html, slots_html
from flowshop.views.gantt import gantt_svg
from flowshop.views.markup import Markup, tag
from flowshop.views.tabular import scroller, table_html

_GALLERY_GAP = 16


def figure_html(problem: Problem, figure: Figure, *, width: int = 640) -> Markup:
    """`width` is the room there is, in pixels."""
    if isinstance(figure, Table):
        return tag("div", table_html(figure), class_="fs-figure")
    caption = tag("figcaption", figure.caption) if figure.caption else ""
    marked = isinstance(figure, AkersDiagram) and figure.marked
    style = "fs-figure fs-flagged" if marked else "fs-figure"
    return tag("figure", caption, _drawing(problem, figure, width), class_=style)


def _drawing(problem: Problem, figure: Figure, width: int) -> Markup:
    """The rarer figures are loaded when one is drawn."""
    match figure:
        case Slots():
            return slots_html(problem, figure)
        case Nesting():
            return scroller(nesting_html(problem, figure), "Series and parallel parts")
        case Graph():
            from flowshop.views.figures.graph import graph_svg

            return graph_svg(figure, width)
        case AkersDiagram():
            from flowshop.views.akers import akers_svg

            return akers_svg(_routes(problem), figure, width=min(width, 480))
        case Profiles():
            from flowshop.views.figures.profiles import profiles_svg

            return profiles_svg(_routes(problem), figure, min(width, 560))
        case Chart():
            return gantt_svg(
                Timetable(problem, figure.schedule), width=width, markers=figure.markers
            )
        case Gallery():
            return _gallery(problem, figure, width)
        case Table():
            return table_html(figure)


def _routes(problem: Problem) -> Routed:
    routes = routed(problem)
    assert routes is not None, "Only rules make such figures, and they take no wider shop."
    return routes


def _gallery(problem: Problem, gallery: Gallery, width: int) -> Markup:
    least = max((_least_width(figure, width) for figure in gallery.figures), default=width)
    columns = max(1, min(len(gallery.figures), (width + _GALLERY_GAP) // (least + _GALLERY_GAP)))
    each = (width + _GALLERY_GAP) // columns - _GALLERY_GAP
    return tag(
        "div",
        *(figure_html(problem, figure, width=each) for figure in gallery.figures),
        class_="fs-gallery",
        style=f"grid-template-columns:repeat({columns},minmax(0,1fr))",
    )


def _least_width(figure: Figure, width: int) -> int:
    if isinstance(figure, AkersDiagram):
        return 150 if width < 500 else 170
    if isinstance(figure, Graph):
        return 150 if len(figure.nodes) <= 5 else 280
    return 480 if isinstance(figure, Chart | Gallery) else 280
