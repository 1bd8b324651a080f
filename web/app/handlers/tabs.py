"""The tabs under the chart, and the controls inside them."""

from web.app.dom import by_id
from web.app.events import Hit
from web.app.markup.answer import tabs_of
from web.app.markup.reasons import steps_of
from web.app.page import Page


def show(page: Page, hit: Hit) -> None:
    page.answer.outlook.tab = hit.value
    page.answer.draw_panel()


def key(page: Page, hit: Hit) -> None:
    if page.answer.shown is None:
        return
    tabs, outlook = tabs_of(page.answer.shown[1]), page.answer.outlook
    at = tabs.index(outlook.tab)
    targets = {"ArrowLeft": at - 1, "ArrowRight": at + 1, "Home": 0, "End": -1}
    if hit.event.key in targets:
        hit.event.preventDefault()
        _open(page, tabs[targets[hit.event.key] % len(tabs)])


def step(page: Page, hit: Hit) -> None:
    if page.answer.shown is None:
        return
    outlook = page.answer.outlook
    steps = steps_of(*page.answer.shown, outlook)
    last = len(steps) - 1
    outlook.step = max(0, min(min(outlook.step, last) + int(hit.value), last))
    page.answer.draw_panel()
    page.notices.announce(f"{steps[outlook.step].title}. {steps[outlook.step].text}")


def all_steps(page: Page, _: Hit) -> None:
    page.answer.outlook.all_steps = not page.answer.outlook.all_steps
    page.answer.draw_panel()


def topic(page: Page, hit: Hit) -> None:
    page.answer.outlook.topic, page.answer.outlook.step = hit.text, 0
    page.answer.draw_panel()


def explain(page: Page, hit: Hit) -> None:
    page.answer.outlook.topic, page.answer.outlook.step = hit.value, 0
    _open(page, "reasons")


def table(page: Page, hit: Hit) -> None:
    page.answer.outlook.table = hit.value
    page.answer.draw_panel()


def turn_page(page: Page, hit: Hit) -> None:
    page.answer.outlook.table_page += int(hit.value)
    page.answer.draw_panel()


def pair(page: Page, hit: Hit) -> None:
    """Choosing the job that the other axis has swaps the two."""
    from web.app.markup.pair import pair_of

    if page.answer.shown is None:
        return
    result, outlook = page.answer.shown[0], page.answer.outlook
    names = [job.name for job in result.shop.jobs]
    if hit.text not in names:
        page.notices.toast(f"No job is named {hit.text}.")
        return
    jobs, side, job = list(pair_of(result, outlook)), int(hit.value), names.index(hit.text)
    if jobs[1 - side] == job:
        jobs[1 - side] = jobs[side]
    jobs[side] = job
    outlook.pair = jobs[0], jobs[1]
    page.answer.draw_panel()


def alone(page: Page, hit: Hit) -> None:
    page.answer.outlook.alone = hit.value == "alone"
    page.answer.draw_panel()


def _open(page: Page, tab: str) -> None:
    page.answer.outlook.tab = tab
    page.answer.draw_panel()
    by_id(f"tab-{tab}").focus()
