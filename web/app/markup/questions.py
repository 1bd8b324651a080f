"""What the reader was not sure of, with a button for each answer."""

from collections.abc import Sequence

from flowshop.formats import Doubt
from flowshop.views.markup import Markup, join, tag
from web.app.markup.controls import button, hint, row, truth
from web.app.state.work import Origin


def questions_html(origin: Origin) -> Markup:
    """They stand above the headline, which holds only for the answers that were taken."""
    if not origin.questions:
        return Markup()
    lead = tag(
        "p", tag("b", "Is this the shop that you mean? "), "The plan takes the ticked answer."
    )
    again = "" if origin.content else hint("For another answer, open the original table again.")
    parts = lead, doubts_html(origin.questions, "reading.resolve"), again
    return tag("div", *parts, class_="questions", role="group", aria_label="Open questions")


def doubts_html(doubts: Sequence[Doubt], handler: str) -> Markup:
    def one(number: int, doubt: Doubt) -> Markup:
        answers = (
            button(answer.label, handler, f"{number} {index}", aria_pressed=truth(index == 0))
            for index, answer in enumerate(doubt.answers)
        )
        return tag("div", tag("p", doubt.question), row(*answers), class_="doubt")

    return join(one(number, doubt) for number, doubt in enumerate(doubts))
