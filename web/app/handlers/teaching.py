"""Setting exercises."""

from functools import lru_cache
from random import randint

from js import location

from flowshop.course.generator import ExerciseSet, exercise_set
from flowshop.course.syllabus import Exercise
from flowshop.model.errors import InputError, MethodError
from flowshop.views.markup import Markup, tag
from flowshop.views.worksheet import key_html, worksheet_html
from web.app import transfer
from web.app.dialogs import open_dialog
from web.app.dom import by_id, fill
from web.app.events import Hit
from web.app.markup import teaching as markup
from web.app.page import Page
from web.app.state.practice import Practice, exercise_link
from web.app.tasks import painted

_NUMBERS = {"count": "Exercises", "jobs": "Jobs in each", "seed": "Set number"}


def start(page: Page, _: Hit) -> None:
    shown = page.answer.shown
    verdicts, method = (shown[1].checklist, shown[0].method) if shown else ((), "")
    open_dialog("teaching", markup.dialog_html(verdicts, method, randint(1, 999)))


def close(_: Page, __: Hit) -> None:
    by_id("teaching").close()


async def link(page: Page, _: Hit) -> None:
    try:
        practice = Practice.of(Exercise.on(page.work.shop(), by_id("task").value))
        address = _address(practice.exercise)
    except (InputError, MethodError) as error:
        fill("task-link", _fault(error))
        return
    fill("task-link", markup.link_html(address, await transfer.copy(address)))


async def make_set(_: Page, __: Hit) -> None:
    fill("exercise-set", tag("p", "Making the exercises…"))
    await painted()
    if exercises := _set_on_view():
        fill("exercise-set", markup.set_html(exercises, _address))


def save(_: Page, hit: Hit) -> None:
    """Settings that have changed since the set was made count, so the links are drawn again."""
    if exercises := _set_on_view():
        fill("exercise-set", markup.set_html(exercises, _address))
        html = key_html(exercises) if hit.value == "key" else worksheet_html(exercises, _address)
        transfer.save(f"{exercises.method}-{exercises.seed}-{hit.value}.html", html, "text/html")


def _set_on_view() -> ExerciseSet | None:
    try:
        numbers = map(_number, _NUMBERS)
        return _made(by_id("set-method").value, by_id("set-failing").checked, *numbers)
    except InputError as error:
        fill("exercise-set", _fault(error))
        return None


@lru_cache(maxsize=1)
def _made(method: str, failing: bool, count: int, jobs: int, seed: int) -> ExerciseSet:
    return exercise_set(method, count=count, jobs=jobs, seed=seed, failing=failing)


def _number(name: str) -> int:
    try:
        return int(by_id(f"set-{name}").value)
    except ValueError:
        raise InputError(f'"{_NUMBERS[name]}" needs a whole number.') from None


def _address(exercise: Exercise) -> str:
    return f"{location.href.partition('#')[0]}#{exercise_link(exercise)}"


def _fault(error: Exception) -> Markup:
    return tag("p", str(error), class_="wrong")
