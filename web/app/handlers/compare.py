"""The controls of the tab Compare."""

from flowshop.views import comparison
from web.app import transfer
from web.app.dom import by_id
from web.app.events import Hit
from web.app.markup.compare import entries_of
from web.app.page import Page
from web.app.tasks import painted


def open_row(page: Page, hit: Hit) -> None:
    outlook = page.answer.outlook
    outlook.opened = "" if outlook.opened == hit.value else hit.value
    page.answer.draw_panel()
    if opened := by_id("opened"):
        opened.scrollIntoView(block="nearest")


def own_order(page: Page, _: Hit) -> None:
    page.answer.outlook.tab = "check"
    page.answer.draw_panel()
    (by_id("attempt") or by_id("tab-check")).focus()
    page.notices.toast("The order that you give here gets a row under Compare.")


async def copy(page: Page, _: Hit) -> None:
    if page.answer.shown is None:
        return
    table = comparison.comparison_table(entries_of(*page.answer.shown, page.answer.outlook))
    text, html = comparison.comparison_tsv(table), comparison.comparison_for_documents(table)
    if await transfer.copy(text, html):
        page.notices.toast("Copied. Paste it into a document or a spreadsheet.")
    else:
        page.notices.toast("The browser did not allow copying. Select the table and copy it.")


async def count(page: Page, hit: Hit) -> None:
    hit.element.textContent = "Counting…"
    await painted()
    page.answer.outlook.counts += 1
    page.answer.draw_panel()
    if optima := by_id("optima"):
        optima.focus()
