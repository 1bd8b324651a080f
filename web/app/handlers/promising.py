"""The tab that says when an order can be promised."""

from flowshop.formats.grid.columns import spell_moment
from flowshop.promise import Enquiry, Searches
from web.app.dom import by_id
from web.app.events import Hit
from web.app.handlers.week import moment_in, telling_why_not
from web.app.page import Page
from web.app.state import week
from web.app.state.study import Study

_SECONDS_A_SEARCH = 2.0


def choose(page: Page, hit: Hit) -> None:
    page.answer.outlook.promised = hit.text
    page.answer.draw_panel()


def ask(page: Page, _: Hit) -> None:
    name = by_id("promised").value
    if page.solving.searching:
        page.solving.stop()
    if page.answer.shown:
        result, study = page.answer.shown
        page.answer.outlook.promised = name
        is_new = page.work.current is not None and name not in page.work.current.plan.jobs
        study.enquiry = Enquiry(result, result.shop.job_index[name], is_new=is_new)
        _see_through(page, study, study.enquiry.find_dates())


@telling_why_not
def try_date(page: Page, _: Hit) -> None:
    if page.answer.shown and (enquiry := page.answer.shown[1].enquiry):
        moment = moment_in("promise-date", enquiry.result.shop)
        _see_through(page, page.answer.shown[1], enquiry.try_date(moment))


def promise(page: Page, hit: Hit) -> None:
    """The date becomes the order's due date, and the plan that meets it the current plan."""
    enquiry = page.answer.shown and page.answer.shown[1].enquiry
    if not enquiry or not (offer := getattr(enquiry, hit.value)):
        return
    jobs, due = enquiry.result.shop.jobs, offer.date
    name = jobs[enquiry.job].name
    work = week.with_job_texts(page.work, name, {"due": spell_moment(due)})
    page.change(week.adopted(work, offer.result))
    page.notices.toast(f"{name} has its due date, and the plan that meets it is the current plan.")
    by_id("answer").focus(preventScroll=True)


def _see_through(page: Page, study: Study, searches: Searches) -> None:
    def go_on() -> None:
        run = next(searches, None)
        study.is_enquiring = run is not None
        page.answer.draw_panel()
        page.solving.search_aside(run, _SECONDS_A_SEARCH, go_on)

    go_on()
