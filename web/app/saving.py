"""Which work the page opens with, and saving it as it changes."""

from contextlib import suppress

from js import location

from flowshop.model.errors import InputError
from web.app.markup.controls import button
from web.app.markup.notices import banner_html, dismiss_button
from web.app.panes.answer import LARGE_SHOP
from web.app.panes.notices import Notices
from web.app.state import links
from web.app.state.examples import FIRST, open_example
from web.app.state.keeper import LINK_PREFIX, OWN, Keeper, StorageError, key_of_link
from web.app.state.stored import NewerError, load_work
from web.app.state.work import Work
from web.app.storage import LocalStore
from web.app.tasks import Timer

# Saving waits for a pause in the typing, and for a longer one where it would hold up the page.
_SAVE_SECONDS, _SAVE_LARGE_SECONDS = 0.2, 2


class Saving:
    """While a shared problem is on view, `keeper` is that link's own, apart from the visitor's."""

    def __init__(self, notices: Notices) -> None:
        self.keeper = Keeper(LocalStore())
        self._notices = notices
        self._unsaved: Work | None = None
        self._complaint = ""
        self._timer = Timer()
        self._is_new_visit = True

    def open(self) -> list[Work]:
        """The work that the address asks for, after any that Undo should lead back to."""
        self.flush()
        self._notices.banner("tabs", "")
        shared = self._shared()
        self.keeper = Keeper(LocalStore(), key_of_link(location.hash) if shared else OWN)
        saved = self.load()
        self._tidy_links(self.keeper.key if shared else None)
        if shared is None:
            self._notices.banner("shared", "")
            return [*filter(None, [self.keeper.replaced()]), saved or open_example(FIRST)]
        changed = [saved] if saved and saved != shared else []
        self._notices.banner("shared", _shared_html(changed=bool(changed)))
        return [shared, *changed]

    def load(self) -> Work | None:
        try:
            return self.keeper.load()
        except (StorageError, InputError) as error:
            self._complain(error)
            return None

    def note(self, work: Work) -> None:
        self._unsaved = work
        self._timer.set(
            _SAVE_SECONDS if work.size <= LARGE_SHOP else _SAVE_LARGE_SECONDS, self.flush
        )

    def flush(self) -> None:
        work, self._unsaved = self._unsaved, None
        if work is None:
            return
        try:
            self.keeper.save(work)
        except (StorageError, InputError) as error:
            self._complain(error)
        else:
            self._complaint = ""
            self._notices.banner("storage", "")
            self._notices.banner("tabs", "")

    def tell_of_other_tab(self) -> None:
        banner = banner_html(
            "tabs",
            "Another tab has saved its work in place of what you see here.",
            button("Keep this one", "work.keep"),
            button("Show the other", "work.show_saved"),
            warning=True,
        )
        self._notices.banner("tabs", banner)

    def _tidy_links(self, opened: str | None) -> None:
        store, is_new_visit, self._is_new_visit = LocalStore(), self._is_new_visit, False
        with suppress(StorageError):
            if store.keys_from(LINK_PREFIX):
                from web.app.markup.old_links import old_links_html
                from web.app.state.link_shelf import tidy

                doomed = tidy(store, opened, is_new_visit=is_new_visit)
                self._notices.banner("old-links", old_links_html(doomed))

    def _shared(self) -> Work | None:
        self._notices.banner("link", "")
        fragment = location.hash.removeprefix("#")
        if not links.is_link(fragment):
            return None
        try:
            return load_work(links.unpack(fragment), "This link")
        except InputError as error:
            self._notices.warn("link", f"{error} What you see below is not from the link.")
            return None

    def _complain(self, error: Exception) -> None:
        if str(error) == self._complaint:
            return  # Once dismissed, it does not come back with every key.
        self._complaint = str(error)
        if isinstance(error, StorageError):
            self._notices.warn("storage", str(error))
            return
        message = f"{error} It is left as it is, and your changes here are not being saved."
        discard = [] if isinstance(error, NewerError) else [button("Discard it", "work.discard")]
        banner = banner_html("storage", message, *discard, dismiss_button("storage"), warning=True)
        self._notices.banner("storage", banner)


def _shared_html(*, changed: bool) -> str:
    what = "a shared problem with your changes" if changed else "a shared problem"
    return banner_html(
        "shared",
        f"This is {what}. Your own saved work is kept apart.",
        button("Back to my work", "sharing.leave"),
        button("Make this my work", "sharing.adopt"),
    )
