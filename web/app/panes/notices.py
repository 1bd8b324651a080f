"""Banners that stay, toasts that pass, and what screen readers are told."""

from web.app.dom import by_id, fill
from web.app.markup.notices import banner_html
from web.app.tasks import Timer

_TOAST_SECONDS, _EXPLANATION_SECONDS = 4, 9
# Long enough that typing a number is announced once.
_ANNOUNCE_AFTER_SECONDS = 0.6


class Notices:
    def __init__(self) -> None:
        self._banners: dict[str, str] = {}
        self._toast, self._announcement = Timer(), Timer()

    def banner(self, name: str, html: str) -> None:
        """Show a banner in place of any of the same name. An empty one takes that away."""
        self._banners[name] = html
        fill("banners", "".join(self._banners.values()))

    def warn(self, name: str, message: str) -> None:
        self.banner(name, banner_html(name, message, warning=True))

    def toast(self, text: str, seconds: float = _TOAST_SECONDS) -> None:
        by_id("toast").textContent = text
        self._toast.set(seconds, lambda: by_id("toast").replaceChildren())

    def explain(self, refusal: str) -> None:
        """A toast that stays long enough to be thought over."""
        self.toast(refusal, _EXPLANATION_SECONDS)

    def announce(self, text: str) -> None:
        self._announcement.set(
            _ANNOUNCE_AFTER_SECONDS, lambda: by_id("announcer").replaceChildren(text)
        )
