"""The check of a proof: its progress and its outcome."""

from flowshop.views.markup import Markup, tag
from web.app.markup.controls import button


def progress_html() -> Markup:
    words = tag("p", "Starting the verifier…", id="proof-stage")
    bar = tag("progress", id="proof-progress", aria_labelledby="proof-stage")
    return _box(words, bar, button("Stop", "proof.stop", id="proof-button"))


def stage_text(share_checked: float | None) -> str:
    return "Writing the proof down…" if share_checked is None else "Checking each step…"


def outcome_html(holds: bool | None, text: str, note: str | None) -> Markup:
    if holds is None:
        return _box(tag("p", text))
    lead = ("Checked in part." if note else "Checked.") if holds else "The check failed."
    more = note or (
        "A separate verifier has confirmed this from the problem alone."
        if holds
        else "Do not rely on this answer's claim."
    )
    save = button("Download proof and verifier", "proof.download", id="proof-button")
    words = tag("p", tag("b", lead), " ", text, " ", more, class_=None if holds else "wrong")
    return _box(words, save)


def failure_html() -> Markup:
    words = "The verifier stopped before it was done, perhaps for lack of memory or of a download."
    return _box(tag("p", words), button("Try again", "proof.check", id="proof-button"))


def _box(*children: Markup) -> Markup:
    return tag("div", *children, class_="proof", data_testid="proof")
