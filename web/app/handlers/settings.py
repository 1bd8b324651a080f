"""The settings."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from flowshop.formats.spelling.names import read_name, split_list
from flowshop.model.errors import InputError
from flowshop.model.machine import MAX_COUNT
from web.app.dom import by_id
from web.app.events import Hit
from web.app.markup.faults import message_of
from web.app.markup.settings import MOST_LABELS
from web.app.page import Page
from web.app.state import changeovers, machines, operators, pasting
from web.app.state.importing import settled
from web.app.state.work import MAX_SECONDS, Work


def unfold(page: Page, hit: Hit) -> None:
    if hit.event.target == hit.element:
        page.settings.draw_now(page.work)


def go_to(page: Page, hit: Hit) -> None:
    by_id("settings-fold").open = True
    page.settings.draw_now(page.work)
    if field := by_id(f"setting-{hit.value}"):
        fold = field.closest("details")
        while fold:
            fold.open, fold = True, fold.parentElement.closest("details")
        field.focus()


def change(page: Page, hit: Hit) -> None:
    _set(page, **{hit.element.id.removeprefix("setting-"): hit.text})


def tick(page: Page, hit: Hit) -> None:
    _set(page, **{hit.element.id.removeprefix("setting-"): bool(hit.element.checked)})


def aim_for_dues(page: Page, _: Hit) -> None:
    _set(page, objective="total-tardiness")


def method(page: Page, hit: Hit) -> None:
    page.change(replace(page.work, method=hit.text or None))


def seconds(page: Page, hit: Hit) -> None:
    if (limit := _number(page, hit, "The time to search", MAX_SECONDS)) is not None:
        page.change(replace(page.work, seconds=limit))


def count(page: Page, hit: Hit) -> None:
    if (number := _number(page, hit, "The number of machines", MAX_COUNT)) is not None:
        page.change(machines.with_count(page.work, hit.value, int(number)))


def machine_detail(page: Page, hit: Hit) -> None:
    role, _, name = hit.value.partition(" ")
    text = ("yes" if hit.element.checked else "") if role == "outside" else hit.text.strip()
    page.change(machines.with_detail(page.work, name, role, text))


def rename_machine(page: Page, hit: Hit) -> None:
    if not _rework(page, lambda: machines.renamed(page.work, hit.value, hit.text.strip())):
        hit.element.value = hit.value


def remove_machine(page: Page, hit: Hit) -> None:
    if _rework(page, lambda: machines.removed(page.work, hit.value)):
        page.notices.toast(f"Removed {hit.value} and its steps. Undo brings them back.")


def add_operator(page: Page, _: Hit) -> None:
    name, machine = by_id("operator-name").value.strip(), by_id("operator-post").value
    if _rework(page, lambda: operators.with_operator(page.work, name, machine)):
        page.notices.toast(f"Every step on {machine} now needs {name}.")


def post_operator(page: Page, hit: Hit) -> None:
    names = [read_name(text) for text in split_list(hit.text)]
    if not _rework(page, lambda: operators.posted(page.work, hit.value, names)):
        hit.element.value = hit.element.defaultValue


def add_link(page: Page, _: Hit) -> None:
    _set(page, links=(*page.work.settings.links, {}))


def change_link(page: Page, hit: Hit) -> None:
    role, index = hit.value.split()
    links = list(page.work.settings.links)
    links[int(index)] = links[int(index)] | {role: hit.text.strip()}
    _set(page, links=tuple(links))


def remove_link(page: Page, hit: Hit) -> None:
    links = enumerate(page.work.settings.links)
    _set(page, links=tuple(link for index, link in links if index != int(hit.value)))


def add_matrix(page: Page, hit: Hit) -> None:
    work, kind = page.work, hit.value
    labels = kind.lower()
    if kind == "First":
        labels = "family" if work.columns_of("family") else "job"
    texts = (
        work.text((row, column)).strip()
        for column in work.columns_of(labels)
        for row in range(len(work.grid.rows))
    )
    names = list(dict.fromkeys(read_name(text) for text in texts if text not in ("", "-")))
    if not names:
        page.notices.toast(
            f"Fill in the column {labels.title()} first. More columns has the optional ones."
        )
    elif len(names) > MOST_LABELS:
        page.notices.toast(f"For more than {MOST_LABELS}, paste the matrix as text.")
    else:
        machine = by_id("matrix-machine").value
        _set(page, changeovers=changeovers.with_matrix(_matrices(page), kind, machine, names))


def remove_matrix(page: Page, hit: Hit) -> None:
    _set(page, changeovers=changeovers.without_matrix(_matrices(page), int(hit.value)))


def changeover(page: Page, hit: Hit) -> None:
    _write(page, hit, [[hit.text]])


def paste_changeovers(page: Page, hit: Hit) -> None:
    text = hit.event.clipboardData.getData("text/plain")
    if pasting.is_block(text):
        hit.event.preventDefault()
        try:
            _write(page, hit, pasting.block_of(text, numbers=True))
        except (IndexError, InputError):
            page.notices.toast("That block does not fit. One with labels can be pasted as text.")


def _rework(page: Page, change: Callable[[], Work]) -> bool:
    """Whether the change could be made. If not, the user is told why."""
    try:
        page.change(change())
    except InputError as error:
        page.notices.toast(message_of(error))
        return False
    return True


def _write(page: Page, hit: Hit, block: pasting.Block) -> None:
    index, row, column = map(int, hit.value.split())
    _set(page, changeovers=changeovers.with_times(_matrices(page), index, (row, column), block))


def _matrices(page: Page) -> str:
    return page.work.settings.changeovers


def _set(page: Page, **changes: Any) -> None:
    work = page.work
    settings = replace(work.settings, **changes)
    if settings != work.settings:
        page.change(settled(work.with_settings(settings)))


def _number(page: Page, hit: Hit, what: str, most: float) -> float | None:
    """The field's number, or None once it has been put back and the user told why."""
    if hit.text and hit.element.checkValidity():
        hit.element.defaultValue = hit.text
        return float(hit.text)
    hit.element.value = hit.element.defaultValue
    page.notices.toast(f"{what} must be from 1 to {most:,.0f}.")
    return None
