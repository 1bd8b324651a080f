"""The search inside a worker.

It runs on by itself, so a busy page does not slow it, and pauses between slices just long enough
to hear from the page. Each method acts before it returns, so calls keep their order.
"""

import asyncio
from typing import Any

from web.runtime.messages import AnyRun, Correspondence, read_question
from web.runtime.turns import give_way

SLICE_SECONDS = 0.05


class Searcher:
    _page: Correspondence | None = None
    _searching: asyncio.Future[None] | None = None

    def begin(self, question: Any, role: int) -> None:
        """`question` is a JavaScript array of bytes."""
        self.halt()
        if self._page is not None:
            self._page.run.close()
        self._page = Correspondence(read_question(question.to_bytes(), role))

    def exchange(self, message: str, seconds: float) -> asyncio.Future[str]:
        """Takes the page's best and answers with ours: after `seconds`, or once it is proved."""
        assert self._page is not None
        self._page.read(message)
        if self._searching is None:
            self._searching = asyncio.ensure_future(_search(self._page.run))
        return asyncio.ensure_future(_answer(self._page, self._searching, seconds))

    def halt(self) -> None:
        """Rests. A later exchange goes on from here."""
        if self._searching is not None:
            self._searching.cancel()
        self._searching = None


async def _search(run: AnyRun) -> None:
    while not run.finished:
        run.advance(SLICE_SECONDS)
        await give_way()
    run.close()


async def _answer(page: Correspondence, searching: asyncio.Future[None], seconds: float) -> str:
    await asyncio.wait([searching], timeout=seconds)
    if searching.done() and not searching.cancelled():
        searching.result()  # Hands a fault in the search on to the page.
    return page.write()
