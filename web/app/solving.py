"""From the table to an answer on view: the rules at once, then the search in the background."""

from collections.abc import Callable
from time import monotonic

from js import document

from flowshop.model.errors import InputError, MethodError
from flowshop.model.lowering import lower
from flowshop.model.problem import Problem
from flowshop.model.shop import Shop
from flowshop.run import SEARCH, Run
from flowshop.views.headline import headline_text
from web.app.dom import by_id, fill, width_of
from web.app.markup.controls import button
from web.app.markup.notices import error_html
from web.app.panes.answer import ALL_DRAWN_SECONDS, LARGE_SHOP, AnswerPane, is_drawn_in_stages
from web.app.panes.notices import Notices
from web.app.state.study import Study
from web.app.state.work import Work
from web.app.tasks import PAINT_SECONDS, Timer, guarded, painted
from web.runtime.messages import AnyRun
from web.runtime.solver import BackgroundSearch

# A large table is solved only once the typing pauses.
_PAUSE_SECONDS = 0.5
# A search that is proved within this time is drawn once, without "still searching" before it.
_FIRST_DRAW_SECONDS = 0.07
# While searching, the page spends at most one part in so many on drawing better schedules.
_DRAWING_SHARE = 8
_MOST_CALM_SECONDS = 3
# After a key, the next one is likely within this time.
_GIVE_WAY_SECONDS = 0.6


class Solving:
    """One solve at a time. `on_error` hears of the table's faults, and of None once it is sound."""

    def __init__(
        self, answer: AnswerPane, notices: Notices, on_error: Callable[[InputError | None], None]
    ) -> None:
        self._answer, self._notices, self._on_error = answer, notices, on_error
        self._solver = BackgroundSearch()
        self._timer = Timer()
        self._turn = 0
        self._typing = False
        self._current: tuple[AnyRun, Study] | None = None
        self._course: list[tuple[float, int, int]] = []
        self._has_reported = False
        self._next_draw = 0.0

    @property
    def searching(self) -> bool:
        return self._solver.running

    def drop(self) -> int:
        """Forget the solve in progress. Returns a ticket for whatever takes its place."""
        self._solver.stop()
        self._timer.cancel()
        self._current = None
        self._answer.forget()
        self._turn += 1
        by_id("search").hidden = True
        fill("search-plot", "")
        self._notices.banner("search", "")
        _set_state("solving")
        return self._turn

    def pause(self, message: str) -> int:
        """Like `drop`, but the answer fades as well, since its successor will take a while."""
        ticket = self.drop()
        self._answer.wait(message)
        return ticket

    def holds(self, ticket: int) -> bool:
        """Whether nothing newer has been asked for since `drop` gave out the ticket."""
        return ticket == self._turn

    def start(self, work: Work, *, typing: bool = False) -> None:
        self._typing = typing
        if work.size <= LARGE_SHOP:
            self.drop()
            if (problem := self._pose(self._read(work))) and self._begin(work, problem):
                self._go_on(work.seconds)
            return
        # Marking work as done must not take the list from under the user's finger.
        ticket = (
            self.drop() if work.current and self._answer.drawn else self.pause("Working it out…")
        )
        self._timer.set(
            _PAUSE_SECONDS if typing else PAINT_SECONDS, lambda: self._in_stages(work, ticket)
        )

    def refuse(self, error_markup: str, explanation: str = "") -> None:
        """Show an error in place of the answer."""
        self.drop()
        self._answer.fail(error_markup, explanation)
        self._notices.announce("")
        _set_state("error")

    def stop(self) -> None:
        self._solver.stop()
        self._finish()

    def search(self, seconds: float) -> None:
        """Search for so long, on from the best so far."""
        if self._current is None:
            return
        _set_state("solving")
        self._current[1].is_enquiring = False
        self._notices.banner("search", "")
        self._solver.start(
            self._current[0],
            seconds,
            lambda: guarded(self._progress),
            lambda: guarded(self._finish),
            lambda message: guarded(self._crash, message),
        )
        self._timer.set(_FIRST_DRAW_SECONDS, self._first_draw)

    def search_aside(self, run: "AnyRun | None", seconds: float, then: Callable[[], None]) -> None:
        """Search with another run than the answer's. None says that all such searches are over."""
        self._timer.cancel()
        by_id("search").hidden = True
        _set_state("done" if run is None else "solving")
        if run is not None:
            self._solver.start(
                run,
                seconds,
                lambda: None,
                lambda: guarded(then),
                lambda message: guarded(self._crash, message),
            )

    def hold_still(self) -> None:
        """The user has a bar in hand, so the schedule on view must stay."""
        if self.searching and self._answer.shown and not self._answer.shown[1].is_enquiring:
            self._solver.stop()
            self._current = None
            by_id("search").hidden = True
            self._answer.show(*self._answer.shown, searching=False, hurry=False)
            _set_state("done")

    def refit(self) -> None:
        """Draw the answer and the course of its search to the widths that there now are."""
        self._answer.refit()
        self._draw_search()

    def give_way(self) -> None:
        """The user is busy with the page, so better schedules can wait a moment to be drawn."""
        self._next_draw = max(self._next_draw, monotonic() + _GIVE_WAY_SECONDS)

    async def _in_stages(self, work: Work, ticket: int) -> None:
        shop = self._read(work)
        await painted()
        problem = self._pose(shop) if self.holds(ticket) else None
        await painted()
        if problem and self.holds(ticket) and self._begin(work, problem):
            await painted()
            if self._current and self.holds(ticket) and self._current[1].plain_costs:
                await painted()  # The savings were a stage of their own.
            if self.holds(ticket):
                self._go_on(work.seconds)

    def _read(self, work: Work) -> Shop | None:
        try:
            return work.shop()
        except InputError as error:
            self._on_error(error)
            return None

    def _pose(self, shop: Shop | None) -> Problem | None:
        if shop is None:
            return None
        try:
            problem = lower(shop)
        except InputError as error:
            self._on_error(error)
            return None
        self._on_error(None)
        return problem

    def _begin(self, work: Work, problem: Problem) -> bool:
        try:
            run = _run_for(work, problem)
        except MethodError as error:
            from flowshop.views.steps import steps_html

            way_on = button("Choose the method for me", "work.use_method", "", class_="primary")
            steps = steps_html(problem, error.steps, width=width_of("waiting"))
            self.refuse(error_html(str(error), way_on), steps)
            return False
        except InputError as error:  # A link may name a method that there is not.
            self._on_error(error)
            return False
        self._current = run, Study(problem, work)
        self._course = [(0.0, run.best.cost, run.best.bound)] if run.best.found else []
        self._has_reported = False
        return True

    def _go_on(self, seconds: float) -> None:
        if self._current and not self._current[0].finished:
            is_calm = not isinstance(self._current[0], Run)
            self.search(min(seconds, _MOST_CALM_SECONDS) if is_calm else seconds)
        else:
            self._finish()

    def _first_draw(self) -> None:
        if self._draw():
            wanted = "better schedule" if self._answer.shown else "schedule"
            self._notices.announce(f"Searching for a {wanted}.")
            self._draw_search()

    def _progress(self) -> None:
        if monotonic() >= self._next_draw:
            self._draw()
        self._draw_search()

    def _finish(self) -> None:
        self._timer.cancel()
        if self._draw() and self._answer.result:
            self._draw_search()
            self._notices.announce(headline_text(self._answer.result))
            if is_drawn_in_stages(self._answer.result):
                self._timer.set(ALL_DRAWN_SECONDS, lambda: _set_state("done"))
            else:
                _set_state("done")

    def _crash(self, message: str) -> None:
        self._finish()
        self._notices.warn("search", message)

    def _draw(self) -> bool:
        if self._current is None:
            return False
        began, (run, study) = monotonic(), self._current
        try:
            self._answer.show(run.result(), study, searching=self.searching, hurry=self._typing)
        except InputError as error:  # Such as a plan that runs off the calendar.
            self._on_error(error)
            return False
        self._next_draw = began + _DRAWING_SHARE * (monotonic() - began)
        return True

    def _draw_search(self) -> None:
        if self._current is None:
            return
        run = self._current[0]
        if not isinstance(run, Run):
            by_id("search").hidden = not self.searching
            by_id("search-text").textContent = "Planning the changes in…"
            by_id("search-button").textContent, by_id("search-button").hidden = "Stop", False
            return
        quick_proof = run.finished and (not self._has_reported or self._solver.elapsed < 1)
        by_id("search").hidden = quick_proof
        if quick_proof:
            fill("search-plot", "")
            return
        from web.app.markup.search import progress_text

        seconds, self._has_reported = self._solver.elapsed, True
        by_id("search-text").textContent = progress_text(run, seconds, searching=self.searching)
        by_id("search-button").textContent = "Stop" if self.searching else "Search longer"
        by_id("search-button").hidden = run.finished
        if run.best.found:
            self._plot(run, seconds)

    def _plot(self, run: Run, seconds: float) -> None:
        from flowshop.views.progress import progress_svg

        point = (seconds, run.best.cost, run.best.bound)
        if len(self._course) > 1 and self._course[-2][1:] == self._course[-1][1:] == point[1:]:
            self._course.pop()
        self._course.append(point)
        if self._answer.shown:
            fill("search-plot", progress_svg(run.problem, self._course, width=width_of("tabs")))


def _run_for(work: Work, problem: Problem) -> AnyRun:
    """A current plan that still holds is left alone, unless the shop has been changed."""
    if work.current is None or work.method not in (None, SEARCH):
        return Run(problem, work.method)
    from flowshop.replan import Replan, replanning

    run = replanning(problem, work.current.plan, work.stance)
    if isinstance(run, Replan) and run.holds and not work.is_trial:
        run.rest()
    return run


def _set_state(state: str) -> None:
    document.body.dataset.state = state
