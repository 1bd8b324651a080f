"""The settings, which are drawn only while they are unfolded."""

from dataclasses import asdict

from js import document

from web.app.dom import by_id, fill
from web.app.state.work import Work
from web.app.tasks import Timer


class SettingsPane:
    def __init__(self) -> None:
        self._fault: str | None = None
        self._timer = Timer()

    def draw(self, work: Work, *, typing: bool = False) -> None:
        """A field reports its change as the focus leaves it, so drawing waits for the focus."""
        self._timer.set(0.5 if typing else 0, lambda: self.draw_now(work, late=typing))

    def draw_now(self, work: Work, *, late: bool = False) -> None:
        """When it is `late`, the user may have begun on a setting, which is then left alone."""
        if not by_id("settings-fold").open or (late and by_id("settings").matches(":focus-within")):
            return
        from web.app.markup import settings as markup

        kind = "draft" if work.draft else "table"
        if by_id("settings").getAttribute("data-kind") != kind:
            by_id("settings").setAttribute("data-kind", kind)
            fill("settings", markup.settings_html(work), always=True)
        else:
            # The fields stay, or a click that is on its way to one of them would be lost.
            self._set_fields(work)
            if not work.draft:
                fill("counts", markup.counts_html(work))
                fill("matrices", markup.matrices_html(work))
                self._fill_rules(work)
        self.mark(self._fault)

    def _fill_rules(self, work: Work) -> None:
        from web.app.markup import machine_tables, shop_rules

        fill("setting-machine_details", machine_tables.machines_html(work))
        fill("setting-links", shop_rules.links_html(work))

    def mark(self, setting: str | None) -> None:
        self._fault = setting
        for field in document.querySelectorAll("#settings [aria-invalid]"):
            field.removeAttribute("aria-invalid")
        if setting and (field := by_id(f"setting-{setting}")):
            field.setAttribute("aria-invalid", "true")

    def _set_fields(self, work: Work) -> None:
        values = asdict(work.settings) | {
            "method": work.method or "",
            "seconds": f"{work.seconds:g}",
        }
        for name, value in values.items():
            attribute = "checked" if isinstance(value, bool) else "value"
            if (field := by_id(f"setting-{name}")) and getattr(field, attribute, value) != value:
                setattr(field, attribute, value)
