"""Making and checking a certificate inside a worker, which is busy until that is done."""

import json
import pickle
from time import monotonic
from typing import Any

from js import BroadcastChannel
from pyodide.ffi import to_js

from flowshop.evidence import DEFAULT_SECONDS
from flowshop.evidence.certificate import Certificate
from flowshop.evidence.making import made
from flowshop.model.errors import InputError
from flowshop.model.lowering import lower
from flowshop.model.result import Result

REPORT_SECONDS = 0.1


class Prover:
    _certificate: Certificate | None = None

    def certify(self, question: Any, channel_name: str) -> str:
        """Reports on the channel, as a busy worker cannot answer calls."""
        shop, objective, any_order, fields = pickle.loads(question.to_bytes())
        result = Result(lower(shop, objective, any_order), **fields)
        channel, next_report = BroadcastChannel.new(channel_name), 0.0

        def report(share_checked: float | None = None) -> None:
            nonlocal next_report
            if monotonic() >= next_report:
                next_report = monotonic() + REPORT_SECONDS
                channel.postMessage(json.dumps(share_checked))

        try:
            certificate = self._certificate = made(result, DEFAULT_SECONDS, report)
            next_report = 0.0
            report(0.0)
            finding = certificate.check(report)
        except InputError as error:
            return json.dumps([None, str(error), None])
        finally:
            channel.close()
        return json.dumps([finding.holds, finding.text, certificate.note])

    def archive(self) -> Any:
        assert self._certificate is not None
        return to_js(self._certificate.archive())
