"""Checking the answer's proof, and saving it with the verifier."""

import asyncio
from collections.abc import Coroutine
from typing import Any

from js import document

from flowshop.model.result import Result
from web.app import transfer
from web.app.dom import by_id, close_menus
from web.app.events import Hit
from web.app.handlers.exports import file_name
from web.app.markup import proof as markup
from web.app.page import Page
from web.runtime.proof_worker import ProofWorker
from web.runtime.remote import WorkerError


class _Checks:
    """One at a time. An idle worker is kept for the next, and holds the last one's certificate."""

    worker: ProofWorker | None = None
    task: asyncio.Task[Any] | None = None
    certified: Result | None = None

    def drop(self) -> None:
        if self.task:
            self.task.cancel()
            self.end_worker()
        self.task = self.certified = None

    def end_worker(self) -> None:
        if self.worker:
            self.worker.end()
        self.worker = None


_checks = _Checks()


async def check(page: Page, _: Hit) -> None:
    if result := _answer_to_check(page):
        await _certify(page, result)


def stop(page: Page, _: Hit) -> None:
    page.answer.drop_proof()
    page.answer.draw_summary()
    page.notices.announce("The check was stopped.")
    by_id("answer").focus(preventScroll=True)


async def download(page: Page, _: Hit) -> None:
    close_menus()
    if (result := _answer_to_check(page)) and _checks.certified is not result:
        await _certify(page, result)
    if result is None or _checks.certified is not result or _checks.worker is None:
        return
    if data := await _watched(page, _checks.worker.archive()):
        transfer.save(file_name(page, "certificate.zip"), data, "application/zip")


def _answer_to_check(page: Page) -> Result | None:
    result = page.answer.result
    if result is None or result.status == "unknown":
        page.notices.toast("There is no answer to check yet.")
        return None
    if page.solving.searching:
        page.solving.stop()
    return page.answer.result


async def _certify(page: Page, result: Result) -> None:
    page.answer.drop_proof()
    page.answer.show_proof(markup.progress_html(), _checks.drop)
    page.notices.announce("Checking the proof.")
    by_id("proof-button").focus()
    worker = _checks.worker = _checks.worker or ProofWorker()
    if outcome := await _watched(page, worker.certify(result, _show_progress)):
        _checks.certified = None if outcome.holds is None else result
        is_checked = bool(outcome.holds) and not outcome.note
        _conclude(page, markup.outcome_html(*outcome), is_checked=is_checked)


def _conclude(page: Page, html: str, *, is_checked: bool = False) -> None:
    had_focus = document.activeElement.id == "proof-button"
    page.answer.show_proof(html, _checks.drop, is_checked=is_checked)
    page.notices.announce(by_id("headline").querySelector(".proof p").textContent)
    if had_focus:
        (by_id("proof-button") or by_id("answer")).focus(preventScroll=True)


async def _watched(page: Page, call: Coroutine[Any, Any, Any]) -> Any:
    """The call's outcome; or None if the worker is lost. A new answer cancels the caller."""
    _checks.task = task = asyncio.current_task()
    try:
        return await call
    except WorkerError:
        _checks.end_worker()
        _checks.certified = None
        _conclude(page, markup.failure_html())
        return None
    finally:
        if _checks.task is task:
            _checks.task = None


def _show_progress(share_checked: float | None) -> None:
    if bar := by_id("proof-progress"):
        by_id("proof-stage").textContent = markup.stage_text(share_checked)
        if share_checked is not None:
            bar.value = share_checked
