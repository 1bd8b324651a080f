"""The page's handle on the worker that makes and checks certificates."""

import json
import pickle
from collections.abc import Callable
from secrets import token_hex
from typing import Any, NamedTuple

from js import BroadcastChannel
from pyodide.ffi import create_proxy, to_js

from flowshop.model.result import Result
from web.runtime.remote import Remote

PATIENCE_SECONDS = 600.0


class ProofOutcome(NamedTuple):
    """What the verifier said, and the certificate's note if that shows less than was claimed."""

    holds: bool | None  # None if there can be no certificate
    text: str
    note: str | None


class ProofWorker(Remote):
    """Apart from those that search, since the verifier can be stopped only by ending its worker."""

    def __init__(self) -> None:
        super().__init__(role=0)

    async def certify(
        self, result: Result, on_report: Callable[[float | None], None]
    ) -> ProofOutcome:
        """A report is None while the certificate is made, and then the share that is checked."""
        await self._answer()
        names = ("found", "bound", "scope", "method", "conflict")
        fields = {name: getattr(result, name) for name in names}
        question = (result.shop, result.objective, not result.problem.same_order, fields)
        channel = BroadcastChannel.new(token_hex())
        listener = channel.onmessage = create_proxy(lambda event: on_report(json.loads(event.data)))
        try:
            call = self._worker.sync.certify(to_js(pickle.dumps(question)), channel.name)
            return ProofOutcome(*json.loads(await self._call(call)))
        finally:
            channel.close()
            listener.destroy()

    async def archive(self) -> bytes:
        """Of the latest certificate."""
        data: bytes = (await self._call(self._worker.sync.archive())).to_bytes()
        return data

    def end(self) -> None:
        self._last_call.cancel()
        if self._worker is not None:
            self._worker.terminate()

    async def _start(self) -> None:
        await super()._start()
        await self._worker.sync.prepare_proofs()

    async def _call(self, call: Any) -> Any:
        self._send(call, PATIENCE_SECONDS)
        return await self._answer()
