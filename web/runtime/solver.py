"""Runs a search in the background, on several cores, and keeps the page's Run up to date."""

import asyncio
import traceback
from collections.abc import Callable
from functools import cache
from math import inf
from time import monotonic

from js import console, navigator
from pyodide.ffi import to_js

from web.runtime.messages import AnyRun, write_question
from web.runtime.remote import CRASHED, WAY_ON, Remote, WorkerError
from web.runtime.turns import give_way

MOST_WORKERS = 4
MOST_WORKERS_IN_FIREFOX = 2  # PyScript's users report that it hangs with more.
FIRST_WORKER_DELAY_SECONDS = 0.3

REPORT_SECONDS = 0.2
# A small shop is searched on the page's own thread until a worker joins. Workers are asked only
# after a head start, in which a textbook shop is proved and a newer edit may arrive.
SMALL_SHOP_OPERATIONS = 150
HEAD_START_SECONDS = 0.15


def worker_count() -> int:
    """From three cores up, one is left to the page."""
    cores: int = getattr(navigator, "hardwareConcurrency", 1)
    most = MOST_WORKERS_IN_FIREFOX if "Firefox" in navigator.userAgent else MOST_WORKERS
    return min(cores if cores <= 2 else cores - 1, most)


class BackgroundSearch:
    """Owns the workers, and runs one search at a time.

    The first worker starts soon after the page, and the others when a search first needs them.
    """

    def __init__(self, workers: int | None = None) -> None:
        self._roles = range(workers or worker_count())
        self._remotes: dict[int, Remote] = {}
        self._search: _Search | None = None
        self._task: asyncio.Future[None] | None = None
        asyncio.get_event_loop().call_later(FIRST_WORKER_DELAY_SECONDS, self._remote, 0)

    @property
    def running(self) -> bool:
        return self._task is not None

    @property
    def elapsed(self) -> float:
        """Seconds of search on the latest run, not counting any wait for a worker."""
        return self._search.elapsed if self._search else 0.0

    def start(
        self,
        run: AnyRun,
        seconds: float,
        on_progress: Callable[[], None],
        on_done: Callable[[], None],
        on_error: Callable[[str], None],
    ) -> None:
        """Searches until `run` is finished or the time is up. The same run again searches longer.

        The search before is dropped. Callbacks fire later, never within this call.
        """
        self.stop()
        earlier = self.elapsed if self._search and self._search.run is run else 0.0
        self._search = search = _Search(run, seconds, earlier)

        async def see_through() -> None:
            try:
                await search.conduct(lambda: list(map(self._remote, self._roles)), on_progress)
            except WorkerError as error:
                self.stop()
                on_error(str(error))
            except Exception:
                console.error(traceback.format_exc())
                self.stop()
                on_error(f"{CRASHED} {WAY_ON}")
            else:
                self.stop()
                on_done()

        self._task = asyncio.ensure_future(see_through())

    def stop(self) -> None:
        """Ends the search at once. Its run keeps the best so far, and its callbacks stay silent."""
        if self._task is None or self._search is None:
            return
        self._task.cancel()
        self._task = None
        self._search.end()
        for remote in self._remotes.values():
            remote.halt()

    def _remote(self, role: int) -> Remote:
        if role not in self._remotes or self._remotes[role].failure:
            self._remotes[role] = Remote(role)
        return self._remotes[role]


class _Search:
    """One spell of search. Its time counts from the moment that the first worker joins."""

    def __init__(self, run: AnyRun, seconds: float, earlier_seconds: float) -> None:
        self.run = run
        self._seconds, self._earlier_seconds = seconds, earlier_seconds
        self._began = self._ended = self._deadline = inf
        self._joined = False
        self._workers_searching = 0
        self._parts: list[asyncio.Future[None]] = []

    @property
    def elapsed(self) -> float:
        return self._earlier_seconds + max(0.0, min(monotonic(), self._ended) - self._began)

    async def conduct(
        self, remotes: Callable[[], list[Remote]], on_progress: Callable[[], None]
    ) -> None:
        if self.run.problem.operation_count <= SMALL_SHOP_OPERATIONS:
            self._parts.append(asyncio.ensure_future(self._search_here()))
            await asyncio.wait(self._parts, timeout=HEAD_START_SECONDS)
        else:
            await asyncio.sleep(HEAD_START_SECONDS)
        if not self._is_over():
            question = cache(lambda: to_js(write_question(self.run)))
            self._parts += [asyncio.ensure_future(self._share(one, question)) for one in remotes()]
        await self._follow(on_progress)

    def end(self) -> None:
        self._ended = monotonic()
        for part in self._parts:
            part.cancel()
        self.run.close()

    async def _follow(self, on_progress: Callable[[], None]) -> None:
        """Ends on a proof, or when the time is up and each worker that joined has had its say."""
        while not self.run.finished:
            done, pending = await asyncio.wait(
                self._parts, timeout=REPORT_SECONDS, return_when=asyncio.FIRST_COMPLETED
            )
            for part in done:
                part.result()
            self._parts = list(pending)
            if self._is_over() and not self._workers_searching:
                return
            if not done:
                on_progress()

    async def _search_here(self) -> None:
        self._start_clock()
        while not (self._joined or self._is_over()):
            self.run.step()
            await give_way()

    async def _share(self, remote: Remote, question: Callable[[], object]) -> None:
        try:
            link = await remote.take_up(self.run, question)
        except WorkerError:
            if remote.role == 0 or remote.started:
                raise
            return  # A machine with no room for another worker does without it.
        if not self._joined:
            self._joined = True
            self._start_clock()
        self._workers_searching += 1
        while not self._is_over():
            await remote.exchange(link, min(REPORT_SECONDS, self._deadline - monotonic()))
            if link.theirs.finished:  # Even without a proof, as where times had to be rounded.
                self._deadline = monotonic()
        self._workers_searching -= 1

    def _start_clock(self) -> None:
        self._began = min(self._began, monotonic())
        self._deadline = monotonic() + self._seconds

    def _is_over(self) -> bool:
        return self.run.finished or monotonic() >= self._deadline
