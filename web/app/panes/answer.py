"""The answer: its headline, charts and open tab, or else an error."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from time import monotonic
from typing import TYPE_CHECKING

from js import document

from flowshop.formats.export.timetable import Timetable
from flowshop.model.result import Result
from flowshop.views.chips import order_html
from flowshop.views.gantt import chart_layout
from flowshop.views.headline import headline_text
from flowshop.views.markup import tag
from flowshop.views.style import highlight_css
from web.app.dom import by_id, fill, width_of
from web.app.markup import answer as markup
from web.app.state.outlook import WHOLE, Outlook
from web.app.state.study import Study
from web.app.tasks import Timer

if TYPE_CHECKING:
    from web.app.panes.hand import Hand

# Above so many operations, drawing takes long enough to be put off or done in stages.
LARGE_SHOP = 1000
_MOST_DRAWN_AT_ONCE = 150
_CHART_DELAY_SECONDS = 0.02
_PANEL_DELAY_SECONDS = 0.05
_TRACE_DELAY_SECONDS = 0.15
ALL_DRAWN_SECONDS = 0.06
_TALL_CHART = 900
_AKERS_WIDTH = 352


def is_drawn_in_stages(result: Result) -> bool:
    """The headline, the chart and the tab then come one by one, and the user can act in between."""
    return result.problem.operation_count > _MOST_DRAWN_AT_ONCE


def echo(text: str, *, wrong: bool = False) -> None:
    """A line under the table, for phones, where the answer is out of sight while one types."""
    by_id("echo").setAttribute("data-text", text)
    by_id("echo").classList.toggle("wrong", wrong)


@dataclass(frozen=True)
class Proof:
    html: str
    is_checked: bool
    drop: Callable[[], None]


class AnswerPane:
    """`result` is the one on view. If that has a schedule, `shown` holds it with its study.

    `drawn` is the schedule in the chart. It stays while a small change is being planned in.
    """

    def __init__(self, outlook: Outlook) -> None:
        self.outlook = outlook
        self.result: Result | None = None
        self.shown: tuple[Result, Study] | None = None
        self.drawn: Result | None = None
        self.hand: Hand | None = None
        self._lit: int | None = None
        self._traced: int | None = None
        self._light = document.head.appendChild(document.createElement("style"))
        self._chart_timer, self._panel_timer = Timer(), Timer()
        self._chart_free_at = 0.0
        self._summary: Callable[..., str] = str
        self._proof: Proof | None = None

    def show(self, result: Result, study: Study, *, searching: bool, hurry: bool) -> None:
        """In a `hurry`, as while typing, the open tab follows once the rest has been painted."""
        if result is not self.result:
            self.drop_proof()
        self._summary = partial(markup.summary_html, result, study, searching=searching)
        before, self.result = self.shown, result
        self.shown = (result, study) if result.found else None
        self.drawn = result if result.found else None
        self._reveal(error="", stale=False)
        echo(headline_text(result, searching=searching and not result.found))
        self.draw_summary()
        self._draw_week(result, study)
        if by_id("solution").classList.contains("no-schedule") != (result.found is None):
            by_id("solution").classList.toggle("no-schedule")
            width_of.cache_clear()  # What was hidden had no width.
        if result.found is None:
            self._clear("order", "gantt", "akers", "panel")
            return
        if self.outlook.tab not in markup.tabs_of(study):
            self.outlook.tab, hurry = "today" if study.has_plan else "reasons", False
        if before is None or before[0].schedule is not result.schedule:
            self._draw_order(result)
            if is_drawn_in_stages(result):
                self._chart_timer.set(_CHART_DELAY_SECONDS, self.draw_charts)
            else:
                self.draw_charts()
        if before is None:
            self.draw_panel(later=hurry or is_drawn_in_stages(result))
        elif before[0] is not result:
            self._refresh_panel(searching)

    def draw_summary(self) -> None:
        proof = self._proof
        summary = self._summary(is_checked=proof.is_checked if proof else None)
        fill("headline", f"{summary}{proof.html if proof else ''}")

    def show_proof(self, html: str, drop: Callable[[], None], *, is_checked: bool = False) -> None:
        """How the check of this answer's proof stands. `drop` is called when the answer goes."""
        self._proof = Proof(html, is_checked, drop)
        self.draw_summary()

    def drop_proof(self) -> None:
        if self._proof:
            self._proof.drop()
        self._proof = None

    def forget(self) -> None:
        """What is on view no longer belongs to the table."""
        self.drop_proof()
        self.result = self.shown = None

    def wait(self, message: str) -> None:
        """Fade the answer, which no longer belongs to the table."""
        self.forget()
        self.drawn = None
        echo("")
        self._reveal(error="", stale=True)
        fill("headline", "")
        fill("waiting", tag("p", message, class_="fs-headline"))

    def fail(self, error: str, explanation: str = "") -> None:
        self.forget()
        self.drawn = None
        echo("")
        self._reveal(error=error, stale=False)
        self._clear("headline", "order", "gantt", "akers", "panel")
        fill("waiting", explanation)
        width_of.cache_clear()

    def refit(self) -> None:
        """Draw again, to the widths that there now are."""
        width_of.cache_clear()
        self.draw_charts()
        self.draw_panel()

    def draw_charts(self) -> None:
        if self.shown is None:
            return
        (result, study), picture = self.shown, ""
        if markup.has_picture_beside(study) and study.routed:
            from web.app.markup.pair import beside_chart_html

            width = min(_AKERS_WIDTH, width_of("tabs"))
            picture = beside_chart_html(result, study.routed, self.outlook, width)
        if bool(picture) != by_id("akers").hasChildNodes():
            width_of.cache_clear()  # The Gantt chart shares its row with the picture.
        fill("akers", picture)
        self._draw_gantt()

    def draw_gantt_soon(self) -> None:
        """Wheel and drag events come faster than a large chart is drawn, so some are merged."""
        self._chart_timer.set(max(0.0, self._chart_free_at - monotonic()), self._draw_gantt)

    def draw_panel(self, *, later: bool = False) -> None:
        if self.shown is None:
            return
        result, study = self.shown
        fill("tabs", markup.tabs_html(study, self.outlook))
        by_id("panel").setAttribute("aria-labelledby", f"tab-{self.outlook.tab}")
        if later or result.problem.operation_count > LARGE_SHOP:
            by_id("panel").setAttribute("aria-busy", "true")
            self._panel_timer.set(_PANEL_DELAY_SECONDS, self._fill_panel)
        else:
            self._fill_panel()

    def draw_hand(self) -> None:
        """The card and the handle of the chosen bar."""
        outlook = self.outlook
        if outlook.chosen and self.drawn:
            from web.app.panes.hand import take_in_hand

            table = Timetable.of(self.drawn)
            layout = chart_layout(table, width_of("gantt"), outlook.by, outlook.window)
            self.hand = take_in_hand(layout, outlook.chosen)
        else:
            self.hand = None
        if self.hand is None:
            fill("chosen", "")
            by_id("handle").hidden = True

    def light(self, job: int | None) -> None:
        """Highlight a job in every view."""
        if job != self._lit:
            self._lit = job
            in_table = f'.sheet [data-job="{job}"] {{ background: var(--fs-tint) }}'
            self._light.textContent = "" if job is None else highlight_css(job) + in_table

    def trace(self, job: int | None) -> None:
        """A large chart merges thin bars, so it must be drawn again to show one job."""
        if (
            self.shown
            and self.shown[0].problem.operation_count > LARGE_SHOP
            and job != self._traced
        ):
            self._traced = job
            self._chart_timer.set(_TRACE_DELAY_SECONDS, self._draw_gantt)

    def _draw_week(self, result: Result, study: Study) -> None:
        html = ""
        if study.is_planners:
            from web.app.markup.week import bar_html

            html = bar_html(result, study)
        fill("week", html)
        by_id("charts").classList.toggle("movable", study.is_planners)

    def _draw_order(self, result: Result) -> None:
        unfolded = bool(by_id("order").querySelector("details[open]"))
        fill("order", order_html(result))
        if fold := by_id("order").querySelector("details"):
            fold.open = unfolded

    def _draw_gantt(self) -> None:
        if self.shown is None:
            return
        began, outlook = monotonic(), self.outlook
        fill("chart-tools", markup.chart_tools_html(outlook))
        fill("gantt", markup.chart_svg(self.shown[0], outlook, width_of("gantt"), self._traced))
        height = float(by_id("gantt").querySelector("svg").getAttribute("height"))
        by_id("gantt").classList.toggle("tall", height > _TALL_CHART)
        by_id("gantt").classList.toggle("zoomed", outlook.window != WHOLE)
        start, end = outlook.window
        by_id("pan").hidden = outlook.window == WHOLE
        if outlook.window != WHOLE:
            by_id("pan").value = 100 * start / (1 - end + start)
        self.draw_hand()
        self._chart_free_at = 2 * monotonic() - began

    def _fill_panel(self) -> None:
        self._panel_timer.cancel()
        if self.shown is not None:
            fill("panel", markup.panel_html(*self.shown, self.outlook, width_of("panel")))
            by_id("panel").removeAttribute("aria-busy")

    def _refresh_panel(self, searching: bool) -> None:
        """Follow the search without pulling a field from under the user's hands."""
        if self.outlook.tab == "check":
            self.draw_outcome()
        elif not (searching and document.activeElement.matches("#panel :is(select, input)")):
            self._panel_timer.set(_PANEL_DELAY_SECONDS if searching else 0, self._fill_panel)

    def draw_outcome(self) -> None:
        """Judge the order under Check my answer anew."""
        from web.app.markup.check import attempt_of, outcome_html

        if self.shown and by_id("outcome"):
            best = self.shown[0]
            text = attempt_of(best.problem, self.outlook)
            fill("outcome", outcome_html(best, text, width_of("panel")))

    def _clear(self, *regions: str) -> None:
        for region in regions:
            fill(region, "")

    def _reveal(self, *, error: str, stale: bool) -> None:
        fill("error", error)
        fill("waiting", "")
        by_id("error").hidden = not error
        solution = by_id("solution")
        solution.hidden, solution.inert = bool(error), stale
        solution.classList.toggle("stale", stale)
