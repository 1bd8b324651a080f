"""The Export menu, and printing."""

import re
from collections.abc import Awaitable, Callable

from js import window

from flowshop.formats.export.delimited import schedule_csv, schedule_tsv
from flowshop.formats.export.result_json import result_json
from flowshop.formats.export.timetable import Timetable
from flowshop.formats.export.workbook import schedule_xlsx
from flowshop.formats.problem_json import dump_problem
from flowshop.model.errors import FlowshopError, NoScheduleError
from flowshop.model.result import Result
from web.app import transfer
from web.app.dom import by_id, close_menus, fill
from web.app.events import Hit
from web.app.markup.answer import chart_svg
from web.app.page import Page
from web.app.tasks import painted
from web.runtime.packages import DownloadError

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_GANTT_WIDTH, _AKERS_WIDTH = 1000, 560
_MOST_PRINTED = 20_000

Export = Callable[[Page, Hit, Result], Awaitable[None]]


def _of_the_answer(write: Export) -> Callable[[Page, Hit], Awaitable[None]]:
    """A handler that needs a current answer, and says so if there is none or the export fails."""

    async def handler(page: Page, hit: Hit) -> None:
        close_menus()
        if page.answer.result is None:
            page.notices.toast("There is no schedule to export yet.")
            return
        page.notices.banner("export", "")
        try:
            await write(page, hit, page.answer.result)
        except NoScheduleError:
            page.notices.toast("There is no schedule to export. The report says why.")
        except (FlowshopError, DownloadError) as error:
            page.notices.warn("export", str(error))

    return handler


@_of_the_answer
async def copy(page: Page, _: Hit, answer: Result) -> None:
    if not await transfer.copy(schedule_tsv(answer)):
        raise FlowshopError("The browser did not allow copying. Export the .csv table instead.")
    page.notices.toast("Copied. Paste it into your spreadsheet.")


@_of_the_answer
async def table(page: Page, _: Hit, answer: Result) -> None:
    # Excel takes a CSV file for UTF-8 only if it has the byte-order mark.
    data = schedule_csv(answer).encode("utf-8-sig")
    transfer.save(file_name(page, "schedule.csv"), data, "text/csv")


@_of_the_answer
async def workbook(page: Page, _: Hit, answer: Result) -> None:
    page.notices.toast("Making the workbook…")
    await painted()
    data = schedule_xlsx(answer, page.work.questions)
    transfer.save(file_name(page, "schedule.xlsx"), data, _XLSX)


@_of_the_answer
async def report(page: Page, _: Hit, answer: Result) -> None:
    from flowshop.views.report import report_html

    html = report_html(answer, page.work.questions)
    transfer.save(file_name(page, "report.html"), html, "text/html")


@_of_the_answer
async def result(page: Page, _: Hit, answer: Result) -> None:
    transfer.save(file_name(page, "result.json"), result_json(answer), "application/json")


@_of_the_answer
async def svg(page: Page, hit: Hit, answer: Result) -> None:
    transfer.save(file_name(page, f"{hit.value}.svg"), _picture(page, hit, answer), "image/svg+xml")


@_of_the_answer
async def png(page: Page, hit: Hit, answer: Result) -> None:
    await transfer.save_as_png(file_name(page, f"{hit.value}.png"), _picture(page, hit, answer))


def problem(page: Page, _: Hit) -> None:
    close_menus()
    try:
        text = dump_problem(page.work.shop())
    except FlowshopError as error:
        page.notices.toast(f"Mend the table first. {error}")
    else:
        transfer.save(file_name(page, "problem.json"), text, "application/json")


def print_page(_: Page, __: Hit) -> None:
    close_menus()
    window.print()


def print_job_sheets(page: Page, hit: Hit) -> None:
    from flowshop.views.work_lists import job_sheets_html

    if page.answer.shown:
        fill("on-paper", job_sheets_html(Timetable.of(page.answer.shown[0]), _MOST_PRINTED))
    print_page(page, hit)


def before_print(page: Page, _: Hit) -> None:
    from flowshop.views.work_lists import work_lists_html

    if page.answer.shown and not by_id("on-paper").querySelector(".fs-sheets"):
        fill("on-paper", work_lists_html(Timetable.of(page.answer.shown[0]), _MOST_PRINTED))


def after_print(_: Page, __: Hit) -> None:
    fill("on-paper", "")


def _picture(page: Page, hit: Hit, answer: Result) -> str:
    if hit.value == "akers":
        from flowshop.views.akers import routes_for_akers
        from web.app.markup.pair import picture_svg

        routes = routes_for_akers(answer.problem)
        return picture_svg(answer, routes, page.answer.outlook, _AKERS_WIDTH, standalone=True)
    return chart_svg(answer, page.answer.outlook, _GANTT_WIDTH, standalone=True)


def file_name(page: Page, ending: str) -> str:
    words = re.findall(r"\w+", page.work.title.lower())
    return "-".join([*words[:6], ending])
