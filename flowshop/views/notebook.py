"""A result in a notebook, whose own style sheet must stay untouched."""

from flowshop.formats.export.timetable import Timetable
from flowshop.model.result import Result
from flowshop.model.text import listed
from flowshop.views.gantt import gantt_svg
from flowshop.views.headline import headline_text, listed_demands, reason_lead, scope_text
from flowshop.views.markup import Markup, tag


def notebook_html(result: Result) -> Markup:
    headline = tag("p", tag("strong", headline_text(result)), " ", scope_text(result))
    if result.found is None:
        demands = (tag("li", demand) for demand in listed_demands(result))
        return tag("div", headline, tag("p", reason_lead(result)), tag("ul", *demands))
    order = tag("p", f"Order: {listed(result.order, 30)}.") if result.order else ""
    chart = gantt_svg(Timetable.of(result), width=800, standalone=True)
    return tag("div", headline, order, tag("div", chart, style="overflow-x:auto"))
