"""Doing an exercise."""

import asyncio
from dataclasses import replace

from js import location

from flowshop.course.marking import mark
from flowshop.formats.orders import parse_order
from flowshop.model.errors import DeadlockError, InputError, MethodError
from flowshop.model.result import Result
from flowshop.run import Run
from flowshop.views.markup import tag
from web.app.dom import by_id, fill, width_of
from web.app.events import Hit, Later
from web.app.markup import exercise as markup
from web.app.page import Page
from web.app.state import links
from web.app.state.attempts import read_queues
from web.app.state.practice import Practice
from web.app.state.stored import dump_work

_POLL_SECONDS = 0.1


def add(page: Page, hit: Hit) -> None:
    if (practice := page.practice) is None:
        return
    field, name = by_id("my-order"), practice.exercise.problem.job_name(int(hit.value))
    lines = str(field.value).split("\n")
    at = _line_for(practice, lines, int(hit.value))
    line = lines[at].rstrip(" ,")
    separator = " " if line.endswith(":") else ", "
    lines[at] = f"{line}{separator}{name}" if line else name
    field.value = "\n".join(lines)


def _line_for(practice: Practice, lines: list[str], job: int) -> int:
    """The first machine's line that still lacks a visit of this job, and else the last line."""
    shop = practice.exercise.shop
    name = shop.jobs[job].name
    if not practice.is_by_machine:
        return len(lines) - 1
    for at, line in enumerate(lines):
        try:
            queues = read_queues(line, shop)
        except InputError:
            continue
        for machine, jobs in queues.items():
            visits = sum(machine in step.machines for step in shop.jobs[job].operations)
            if jobs.count(name) < visits:
                return at
    return len(lines) - 1


def clear(page: Page, _: Hit) -> None:
    if page.practice:
        by_id("my-order").value = markup.blank_order(page.practice)


def key(page: Page, hit: Hit) -> Later:
    if page.practice and hit.event.key == "Enter" and not page.practice.is_by_machine:
        hit.event.preventDefault()
        return hand_in(page, hit)
    return None


async def hand_in(page: Page, _: Hit) -> None:
    if (practice := page.practice) is None:
        return
    try:
        order = parse_order(by_id("my-order").value, practice.exercise.shop)
        best = await _best(page, practice)
        if page.practice is not practice:
            return
        practice.mark, practice.best = mark(practice.exercise, order, best), best
    except (InputError, DeadlockError, MethodError) as error:
        fill("mark", markup.mark_html(False, str(error)))
        return
    practice.hints = 0
    fill("mark", markup.mark_html(practice.mark.is_right, practice.mark.verdict), always=True)
    _draw(practice)


async def _best(page: Page, practice: Practice) -> Result:
    """The page has been searching out of sight since the exercise was opened."""
    if practice.optimum:
        return practice.optimum
    fill("mark", tag("p", "Searching for the best order, to compare yours with…", class_="mark"))
    while page.solving.searching and page.practice is practice:
        await asyncio.sleep(_POLL_SECONDS)
    found, problem = page.answer.result, practice.exercise.problem
    return found if found and found.objective == problem.objective else Run(problem).result()


def hint(page: Page, _: Hit) -> None:
    if page.practice:
        page.practice.hints += 1
        _draw(page.practice)
        by_id("hints").focus(preventScroll=True)


def reveal(page: Page, _: Hit) -> None:
    if page.practice:
        page.practice.is_revealed = True
        _draw(page.practice)
        by_id("worked").focus()


def leave(page: Page, _: Hit) -> None:
    """To a link of its own, so that the exercise's link goes on hiding the answer."""
    if page.practice and page.practice.answer:
        rule = page.practice.by_rule
        work = replace(page.work, exercise=None, method=rule.method if rule else None)
        location.hash = links.pack(dump_work(work))


def _draw(practice: Practice) -> None:
    fill("after-mark", markup.after_mark_html(practice, width_of("after-mark")))
