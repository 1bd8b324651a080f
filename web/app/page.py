"""The page as a whole: the work and its history, and the panes that show it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from js import window

from flowshop.formats.grid import SettingError
from flowshop.model.errors import InputError
from web.app.dom import Event, by_id, device_clock, fill
from web.app.markup import work as markup
from web.app.markup.faults import fault_in_work_html, message_of
from web.app.panes.answer import AnswerPane, echo
from web.app.panes.notices import Notices
from web.app.panes.settings import SettingsPane
from web.app.panes.sheet import SheetPane
from web.app.saving import Saving
from web.app.solving import Solving
from web.app.state.history import History
from web.app.state.keeper import OWN
from web.app.state.outlook import first_outlook
from web.app.state.work import Origin, Work

if TYPE_CHECKING:
    from web.app.state.practice import Practice

# Cells. A larger table would not fit into the browser's storage twice.
_MOST_SET_ASIDE = 100_000

LEAST_DRAG_PIXELS = 5
"""A pointer that moves less is only pressed."""


@dataclass(frozen=True)
class Drag:
    """What follows the pointer while it is held down, and what happens when it is let go."""

    move: Callable[[Event], None]
    drop: Callable[[Event], None] | None = None


class Page:
    """`fault` is the error on view, and `unread` the input that it is about, if not the work.

    Under the table, `unfolded` is the open list and `offered` what the note's button does.
    """

    def __init__(self) -> None:
        self.notices = Notices()
        self.saving = Saving(self.notices)
        self.history = _history_of(self.saving.open())
        self._own: History[Work] | None = None
        self.sheet = SheetPane(self.work)
        self.settings = SettingsPane()
        self.answer = AnswerPane(first_outlook(self.work))
        self.solving = Solving(self.answer, self.notices, self._show_fault)
        self.fault: InputError | None = None
        self.unread: Origin | None = None
        self.practice: Practice | None = None
        self.drag: Drag | None = None
        self.offered: Callable[[], object] | None = None
        self.unfolded = ""
        self.width: int = window.innerWidth

    @property
    def work(self) -> Work:
        return self.history.present

    def reopen(self) -> None:
        """Follow the address to a shared problem, or back to the visitor's own work."""
        if self.saving.keeper.key == OWN:
            self._own = self.history  # Storage may be blocked, so this is kept in memory too.
        opened = _history_of(self.saving.open())
        self.history = self._own if self._own and self.saving.keeper.key == OWN else opened
        self._look_afresh(self.work)
        self.show()

    def change(self, work: Work, run: Hashable = None, *, typing: bool = False) -> None:
        """An edit. While `typing`, the cell shows it already, so the table is not drawn again."""
        self.record(work, run)
        self.show(typing=typing)

    def replace(self, work: Work) -> None:
        """Another table altogether. Undo leads back to the old one, even after a reload."""
        if not self.work.example and self.work.size < _MOST_SET_ASIDE:
            self.saving.keeper.set_aside(self.work)
        self._look_afresh(work)
        self.change(work)

    def rearrange(self, work: Work) -> None:
        """An edit that leaves the shop as it is, and so the answer and any search."""
        self.record(work)
        self.sheet.hold(work)
        self.sheet.draw()
        self.draw_frame()
        self.draw_reading()

    def record(self, work: Work, run: Hashable = None) -> None:
        self.history.record(work, run)
        self.saving.note(work)

    def show(self, *, typing: bool = False) -> None:
        """Bring the whole page into line with the work, and solve it."""
        self.notices.banner("share", "")  # Its link is that of the work as it was.
        if self.work.exercise or not by_id("exercise").hidden:
            from web.app.panes.exercise import set_exercise

            self.practice = set_exercise(self.work)
        self.sheet.hold(self.work)
        self.offered = None
        fill("sheet-note", "")
        self.draw_frame()
        if not typing:
            self.draw_reading()
            self.sheet.draw()
        self.settings.draw(self.work, typing=typing)
        self.solving.start(self.work, typing=typing)

    def draw_frame(self) -> None:
        """What stands round the table."""
        work, history = self.work, self.history
        head = markup.head_html(work, can_undo=history.can_undo, can_redo=history.can_redo)
        fill("work-head", head)
        fill("sheet-tools", markup.tools_html(work, self.sheet.cursor, self.unfolded))
        fill("advice", markup.advice_html(work))
        by_id("answer").parentElement.classList.toggle("has-plan", work.current is not None)
        by_id("settings-summary").textContent = markup.settings_summary(work)

    def draw_reading(self) -> None:
        html = questions = ""
        if self.work.origin or self.work.draft:
            from web.app.markup.questions import questions_html
            from web.app.markup.reading import reading_html

            unfolded = bool(by_id("reading").querySelector("details[open]"))
            html = reading_html(self.work, unfolded=unfolded)
            questions = questions_html(self.work.origin) if self.work.origin else ""
            questions += _hours_question(self.work.origin)
        fill("reading", html)
        fill("questions", questions)

    def _look_afresh(self, work: Work) -> None:
        self.answer.outlook = first_outlook(work, self.answer.outlook.tab)
        self.sheet.rewind()
        self.unfolded = ""
        fill("week-form", "")

    def _show_fault(self, error: InputError | None) -> None:
        self.fault, self.unread = error, None
        self.sheet.mark(error.cell if error else None)
        self.settings.mark(error.setting if isinstance(error, SettingError) else None)
        if error:
            self.solving.refuse(fault_in_work_html(self.work, error))
            echo(message_of(error), wrong=True)
            if error.cell and not by_id("sheet").matches(":focus-within"):
                self.sheet.reveal(error.cell)


def _hours_question(origin: Origin | None) -> str:
    if not (origin and origin.asks_hours and origin.reading):
        return ""
    from web.app.markup.week_forms import hours_html

    return hours_html(origin.reading.shop, device_clock().date())


def _history_of(works: list[Work]) -> History[Work]:
    history = History(works[0], lambda work: work.size)
    for work in works[1:]:
        history.record(work)
    return history
