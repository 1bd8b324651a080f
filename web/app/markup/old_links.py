"""The warning that changes to old shared problems are about to be dropped."""

from collections.abc import Sequence
from contextlib import suppress

from flowshop.model.errors import InputError
from flowshop.model.numbers import counted
from flowshop.views.markup import Markup, tag
from web.app.markup.notices import banner_html, dismiss_button
from web.app.state import links
from web.app.state.link_shelf import MOST_KEPT
from web.app.state.stored import dump_work
from web.app.state.work import Work


def old_links_html(doomed: Sequence[Work]) -> Markup:
    """Each gets a link that holds it with its changes, and so needs no storage."""
    if not doomed:
        return Markup()
    anchors = []
    for number, work in enumerate(doomed, 1):
        with suppress(InputError):
            address = f"#{links.pack(dump_work(work))}"
            anchors.append(tag("a", work.title or f"Problem {number}", href=address))
    message = (
        f"This browser keeps your changes to the last {MOST_KEPT} shared problems. Those to "
        f"{counted(len(doomed), 'older one')} will be dropped on your next visit. "
        "To keep any, bookmark its link, or open it and export it."
    )
    return banner_html("old-links", message, *anchors, dismiss_button("old-links"), warning=True)
