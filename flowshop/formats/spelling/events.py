"""The start or end of a job's step, as a link names it: "end of Frame step 2"."""

import re
from typing import Literal

from flowshop.formats.spelling.names import quote, spell_name
from flowshop.model.errors import InputError
from flowshop.model.text import cite

_OPENING = re.compile(r"(start|end) of ", re.IGNORECASE)
_STEP = re.compile(r",? step ([0-9]{1,9})$", re.IGNORECASE)


def split_event(text: str) -> tuple[str, int | None, Literal["start", "end"]]:
    """The text that names the job, the step if one is given, and which end is meant."""
    if not (opening := _OPENING.match(text)):
        raise InputError(f"{cite(text)} is unclear. Write it like: end of Frame step 2.")
    step = _STEP.search(text, opening.end())
    job = text[opening.end() : step.start() if step else None].strip()
    return job, int(step[1]) if step else None, "end" if opening[1].lower() == "end" else "start"


def spell_event(job: str, step: int | None, side: str) -> str:
    is_plain = not (job.endswith(",") or _STEP.search(job))
    event = f"{side} of {spell_name(job) if is_plain else quote(job)}"
    return f"{event} step {step}" if step else event
