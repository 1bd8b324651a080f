"""A result with the evidence for it."""

from dataclasses import dataclass, field

from flowshop.evidence.archive import archive_of
from flowshop.formats.export.result_json import result_json
from flowshop.model.result import Result
from flowshop.verify.certificate import Finding, check
from flowshop.verify.lines import Progress


@dataclass(frozen=True)
class Certificate:
    """`result` claims just what the `proof` shows of the `problem` file's text.

    Where that is less than the search had claimed, the `note` says so, and why.
    """

    result: Result
    problem: str = field(repr=False)
    proof: str = field(repr=False)
    note: str | None = None

    @property
    def complete(self) -> bool:
        return self.note is None

    def archive(self) -> bytes:
        """A ZIP file with the problem, the result, the proof and the verifier."""
        return archive_of(self.problem, result_json(self.result), self.proof)

    def check(self, on_progress: Progress | None = None) -> Finding:
        """What the verifier says. `on_progress` is told the share of the proof that it has read."""
        return check(self.problem, result_json(self.result), self.proof, on_progress)
