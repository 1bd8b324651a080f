"""What follows the pointer and the focus: a job lit in every view, a moment marked, a drag."""

from web.app.dom import Element, by_id
from web.app.events import Hit
from web.app.page import Page


def point(page: Page, hit: Hit) -> None:
    if not hasattr(hit.element, "closest") or page.drag:
        return
    owner = hit.element.closest("[data-job]")
    if owner and hit.event.type == "focusin" and owner.closest("#sheet"):
        owner = None  # Typing a name is no reason to fade the other jobs.
    job = int(owner.dataset.job) if owner else None
    page.answer.light(job)
    if not hit.element.closest("#gantt"):
        page.answer.trace(job)
    charts = by_id("charts").style
    moment = hit.element.closest("[data-moment]")
    if moment and _follows_the_chart(page, moment):
        charts.setProperty("--fs-moment", moment.dataset.moment)
    else:
        charts.removeProperty("--fs-moment")


def _follows_the_chart(page: Page, moment: Element) -> bool:
    """A path of two jobs alone in the shop, or of another method, has moments of its own."""
    outlook, shown = page.answer.outlook, page.answer.shown
    if shown and shown[0].problem.job_count == 2:
        return not (outlook.topic and moment.closest("#panel"))
    return outlook.tab == "pair" and not outlook.alone


def drag(page: Page, hit: Hit) -> None:
    if page.drag:
        page.drag.move(hit.event)


def release(page: Page, hit: Hit) -> None:
    ended, page.drag = page.drag, None
    if ended and ended.drop:
        ended.drop(hit.event)
