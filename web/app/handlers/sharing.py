"""Share links, and the banners."""

from js import history, location

from flowshop.model.errors import InputError
from web.app import transfer
from web.app.dom import by_id
from web.app.events import Hit
from web.app.markup.notices import link_banner_html
from web.app.page import Page
from web.app.state import links
from web.app.state.stored import dump_work

# Mail and chat programs cut or refuse addresses from about this length on.
_LONG_LINK = 4000


async def share(page: Page, _: Hit) -> None:
    try:
        address = f"{location.href.partition('#')[0]}#{links.pack(dump_work(page.work))}"
    except InputError as error:
        page.notices.warn("share", str(error))
        return
    message = "Link copied." if await transfer.copy(address) else "Copy this link."
    message += " It holds the whole problem; nothing is uploaded."
    if len(address) > _LONG_LINK:
        message += " It is long, and some programs may cut it off. An exported file is safer."
    page.notices.banner("share", link_banner_html(address, message))
    by_id("link").focus()
    by_id("link").select()


def follow(page: Page, _: Hit) -> None:
    page.reopen()


def leave(page: Page, _: Hit) -> None:
    history.pushState(None, "", location.pathname + location.search)
    page.reopen()


def adopt(page: Page, hit: Hit) -> None:
    shared = page.work
    leave(page, hit)
    page.replace(shared)
    page.notices.toast("This is your work now. Undo brings back what you had.")


def dismiss(page: Page, hit: Hit) -> None:
    page.notices.banner(hit.value, "")
