"""The page's handle on one worker."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

from js import URL, console, location
from pyodide.ffi import JsException
from pyscript import PyWorker, config

from web.runtime.messages import AnyRun, Correspondence
from web.runtime.updates import UPDATED, is_gone

START_PATIENCE_SECONDS = 60.0
# A browser does not say when a worker dies, so silence is the sign. Huge shops get longer.
ANSWER_PATIENCE_SECONDS = 15.0
PATIENCE_PER_OPERATION = 0.0005
# A new worker's kernels may wait long for a compiler that is still busy with Python itself, as in
# WebKit on two cores. Until it has given so many answers, it gets the patience of a start.
WARM_UP_ANSWERS = 20

NOT_STARTED = "The search could not start, perhaps because a download failed."
CRASHED = "The search stopped on an error, perhaps for lack of memory."
SILENT = "The search stopped answering."
WAY_ON = "The best schedule so far is kept. Search again, or reload the page."


class WorkerError(Exception):
    """The worker is lost. The message is for the user."""


class Remote:
    """Starts a worker at once. Calls go to it one at a time, so dropped searches never pile up."""

    def __init__(self, role: int) -> None:
        self.role = role
        self.started = False
        self.failure: str | None = None
        self._worker: Any = None
        self._answers = 0
        self._link: Correspondence | None = None
        self._send(self._start(), START_PATIENCE_SECONDS)

    async def take_up(self, run: AnyRun, question: Callable[[], Any]) -> Correspondence:
        """Readies the worker to search on `run`. If it has done so before, it will carry on."""
        await self._answer()
        if self._link is None or self._link.run is not run:
            self._link = Correspondence(run)
            self._send(self._worker.sync.begin(question(), self.role), self._patience(run))
            await self._answer()
        return self._link

    async def exchange(self, link: Correspondence, seconds: float) -> None:
        """Lets the worker search for `seconds`, and takes its news into the run."""
        self._send(self._worker.sync.exchange(link.write(), seconds), self._patience(link.run))
        earlier_work = link.theirs.work
        link.read(await self._answer())
        link.run.best.work += link.theirs.work - earlier_work
        self._answers += 1

    def halt(self) -> None:
        if self.started and not self.failure:
            self._worker.sync.halt()

    async def _start(self) -> None:
        interpreter = URL.new(config["interpreter"], location.href).href
        options = {"type": "pyodide", "version": interpreter, "config": config, "async": True}
        # A worker whose files are missing would only fall silent.
        if await is_gone(config["worker"]):
            raise WorkerError(UPDATED)
        self._worker = PyWorker(config["worker"], **options)
        await self._worker.ready
        await self._worker.sync.prepare()
        self.started = True

    def _send(self, call: Awaitable[Any], patience: float) -> None:
        self._last_call = asyncio.ensure_future(self._watch(call, patience))

    async def _watch(self, call: Awaitable[Any], patience: float) -> Any:
        try:
            return await asyncio.wait_for(call, patience)
        except WorkerError as error:
            self.failure = str(error)
            return None
        except TimeoutError:
            cause = SILENT
        except JsException as error:
            console.error(str(error))
            cause = CRASHED
        self.failure = f"{cause if self.started else NOT_STARTED} {WAY_ON}"
        if self._worker is not None:
            self._worker.terminate()
        return None

    async def _answer(self) -> Any:
        """The outcome of the last call, which stays under watch even if its search is dropped."""
        answer = await asyncio.shield(self._last_call)
        if self.failure:
            raise WorkerError(self.failure)
        return answer

    def _patience(self, run: AnyRun) -> float:
        is_warm = self._answers >= WARM_UP_ANSWERS
        least = ANSWER_PATIENCE_SECONDS if is_warm else START_PATIENCE_SECONDS
        return least + PATIENCE_PER_OPERATION * run.problem.operation_count
