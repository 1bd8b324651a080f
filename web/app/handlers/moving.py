"""Choosing a bar of the chart, and moving it with the pointer, the keys or its card."""

from fractions import Fraction

from flowshop.model.errors import InputError
from flowshop.model.numbers import simplest
from web.app.dom import Element, Event, by_id
from web.app.events import Hit
from web.app.handlers.week import moment_in, planned, telling_why_not
from web.app.page import LEAST_DRAG_PIXELS, Drag, Page
from web.app.state import moving
from web.app.state.moving import Move

_KEY_PIXELS, _LONG_KEY_PIXELS = 12, 60
_ARROWS = {"ArrowLeft": (-1, 0), "ArrowRight": (1, 0), "ArrowUp": (0, -1), "ArrowDown": (0, 1)}


def choose(page: Page, bar: Element) -> None:
    if shown := page.answer.drawn:
        name = shown.problem.job_name(int(bar.dataset.job))
        page.answer.outlook.chosen = name, int(bar.dataset.step)
        page.answer.draw_hand()


def close(page: Page, _: Hit) -> None:
    hand, page.answer.outlook.chosen = page.answer.hand, None
    page.answer.draw_hand()
    chart, bar = by_id("gantt"), None
    if hand:
        job, step = hand.visit
        bar = chart.querySelector(f'.fs-op[data-job="{job}"][data-step="{step}"]')
    (bar or chart).focus(preventScroll=True)


def grab(page: Page, hit: Hit) -> None:
    """The chosen bar follows the pointer. The chart is not drawn again meanwhile."""
    hand, grabbed = page.answer.hand, (hit.event.clientX, hit.event.clientY)
    if hand is None or hit.event.button:
        return
    origin, is_dragged = hand.x, False

    def follow(event: Event) -> None:
        nonlocal is_dragged
        across, down = event.clientX - grabbed[0], event.clientY - grabbed[1]
        is_dragged = is_dragged or max(abs(across), abs(down)) >= LEAST_DRAG_PIXELS
        if is_dragged:
            page.solving.hold_still()
            hand.go_to(origin + across / hand.zoom, hand.track_at(event.clientY))

    def drop(event: Event) -> None:
        if event.type == "pointerup" and is_dragged and not hand.move.is_none(hand.layout.table):
            _carry_out(page, hand.move)
        else:
            page.answer.draw_hand()

    page.solving.give_way()
    page.drag = Drag(follow, drop)


def key(page: Page, hit: Hit) -> None:
    hand, event = page.answer.hand, hit.event
    if hand is None or event.ctrlKey or event.metaKey or event.altKey:
        return
    if event.key in _ARROWS:
        page.solving.hold_still()
        across, down = _ARROWS[event.key]
        pixels = _LONG_KEY_PIXELS if event.shiftKey else _KEY_PIXELS
        hand.go_to(hand.x + across * pixels, hand.track + down)
        page.notices.announce(hit.element.getAttribute("data-place"))
    elif event.key in ("Enter", " "):
        _carry_out(page, hand.move)
    elif event.key == "Escape":
        close(page, hit)
    else:
        return
    event.preventDefault()


@telling_why_not
def pin(page: Page, _: Hit) -> None:
    if hand := page.answer.hand:
        shop, tick = hand.layout.table.shop, hand.layout.problem.tick
        moment = moment_in("move-start", shop)
        if not shop.timescale.has_place_for(moment):
            raise InputError("The shop is closed then.")
        start = simplest(Fraction(shop.timescale.plan_time(moment), tick))
        _carry_out(page, Move(hand.visit, shop.machine_index[by_id("move-machine").value], start))


@telling_why_not
def unpin(page: Page, _: Hit) -> None:
    if hand := page.answer.hand:
        page.change(moving.unpinned(planned(page), hand.row))


def _carry_out(page: Page, move: Move) -> None:
    assert page.answer.hand is not None
    table = page.answer.hand.layout.table
    if reason := moving.refusal(table, move):
        page.notices.explain(reason)
        page.answer.draw_hand()
        return
    page.change(moving.pinned(planned(page), table, move))
    place = f"{table.problem.machine_name(move.machine)}, {moving.when(table, move.start)}"
    page.notices.toast(f"Pinned to {place}. Undo takes it back.")
