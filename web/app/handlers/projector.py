"""An explanation, one step at a time, as large as the screen allows."""

from dataclasses import dataclass

from js import window

from flowshop.model.explanation import Step
from flowshop.model.problem import Problem
from flowshop.rules.board import MAX_DRAWN
from flowshop.views.markup import join, tag
from flowshop.views.steps import step_html
from flowshop.views.worksheet import shop_html
from web.app.dialogs import open_dialog
from web.app.dom import by_id, close_menus, fill
from web.app.events import Hit
from web.app.handlers.arrows import FAR
from web.app.markup.controls import button
from web.app.markup.reasons import stepper, steps_of
from web.app.page import Page

# Sizes before the zoom: the whole stage, and the step's part of it.
_STAGE_WIDTH, _STEP_WIDTH = 780, 520
_MARGIN = 40
_SHRINK = 0.92
_KEYS = {"ArrowLeft": -1, "PageUp": -1, "ArrowRight": 1, "PageDown": 1, "Home": -FAR, "End": FAR}


@dataclass
class _Talk:
    problem: Problem | None = None
    steps: tuple[Step, ...] = ()
    index: int = 0


_talk = _Talk()


def start(page: Page, _: Hit) -> None:
    if page.practice and (answer := page.practice.answer):
        problem, steps = answer.problem, answer.steps
    elif page.answer.shown and not page.work.exercise:
        problem = page.answer.shown[0].problem
        steps = steps_of(*page.answer.shown, page.answer.outlook)
    else:
        close_menus()
        page.notices.toast("There are no steps to play yet.")
        return
    _talk.problem, _talk.steps, _talk.index = problem, steps, 0
    shop = problem.shop
    head = tag(
        "div",
        tag("h2", shop.name or "Step by step", id="projector-title"),
        tag("span", id="projector-stepper"),
        button("Close", "projector.close"),
        class_="row",
    )
    table = tag("div", shop_html(shop)) if len(shop.jobs) <= MAX_DRAWN // 2 else ""
    stage = tag("div", table, tag("div", id="slide", aria_live="polite"), id="stage")
    dialog = open_dialog("projector", join([head, tag("div", stage, id="screen", tabindex=0)]))
    dialog.setAttribute("data-keydown", "projector.key")
    _draw()
    by_id("projector-stepper").querySelector("[data-value='1']").focus()


def step(_: Page, hit: Hit) -> None:
    _move(int(hit.value))


def key(_: Page, hit: Hit) -> None:
    if hit.event.key in _KEYS:
        hit.event.preventDefault()
        _move(_KEYS[hit.event.key])


def close(_: Page, __: Hit) -> None:
    by_id("projector").close()


def _move(by: int) -> None:
    _talk.index = max(0, min(_talk.index + by, len(_talk.steps) - 1))
    _draw()


def _draw() -> None:
    assert _talk.problem is not None
    room = window.innerWidth - _MARGIN
    fill("projector-stepper", stepper("projector.step", _talk.index, len(_talk.steps)))
    fill("slide", step_html(_talk.problem, _talk.steps, _talk.index, width=min(room, _STEP_WIDTH)))
    screen, zoom = by_id("screen"), max(1.0, room / _STAGE_WIDTH)
    by_id("stage").style.zoom = zoom
    while screen.scrollHeight > screen.clientHeight and zoom * _SHRINK >= 1:
        zoom *= _SHRINK
        by_id("stage").style.zoom = zoom
