"""A result in a notebook, whose own style sheet must stay untouched."""

from flowshop.model.result import Result
from flowshop.views.gantt import gantt_svg
from flowshop.views.headline import headline_text, scope_text
from flowshop.views.markup import Markup, tag
from flowshop.views.wording import listed


def notebook_html(result: Result) -> Markup:
    order = f"Order: {listed(result.order, 30)}." if result.order else ""
    chart = gantt_svg(result.problem, result.schedule, width=800, standalone=True)
    return tag(
        "div",
        tag("p", tag("strong", headline_text(result)), " ", scope_text(result)),
        tag("p", order) if order else "",
        tag("div", chart, style="overflow-x:auto"),
    )
