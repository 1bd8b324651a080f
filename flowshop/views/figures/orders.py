"""Figures made of job chips: an order being filled, and series and parallel parts."""

from flowshop.model.explanation import Nesting, Slots
from flowshop.model.question import Question
from flowshop.views.chips import chip
from flowshop.views.markup import Markup, join, tag

_DEEPEST = 40


def slots_html(problem: Question, slots: Slots) -> Markup:
    def places(start: int, end: int) -> Markup:
        return join(_slot(problem, slots, place) for place in range(start, end))

    def stretch(start: int, end: int, brackets: list[tuple[int, int, str]]) -> Markup:
        """Brackets may nest. One that only overlaps another is cut to fit inside it."""
        parts = []
        while brackets:
            (first, last, text), *rest = brackets
            first, last = max(first, start), min(last, end)
            inner = stretch(first, last, [bracket for bracket in rest if bracket[0] < last])
            group = tag("div", inner, class_="fs-slots"), tag("span", text, class_="fs-note")
            parts += [places(start, first), tag("div", *group, class_="fs-bracket")]
            start, brackets = last, [bracket for bracket in rest if bracket[0] >= last]
        return join([*parts, places(start, end)])

    brackets = sorted((b for b in slots.brackets if b[0] < b[1]), key=lambda b: (b[0], -b[1]))
    return tag("div", stretch(0, len(slots.jobs), brackets), class_="fs-slots")


def _slot(problem: Question, slots: Slots, place: int) -> Markup:
    job = slots.jobs[place]
    style = "fs-slot fs-marked" if place in slots.marked else "fs-slot"
    if job is None:
        return tag("span", class_=f"{style} fs-open", role="img", aria_label="open place")
    return tag("span", chip(problem, job), class_=style)


def nesting_html(problem: Question, part: int | Nesting, depth: int = 0) -> Markup:
    """Parts in series run from left to right, and parts in parallel lie one above the other."""
    if isinstance(part, int):
        return chip(problem, part)
    if depth == _DEEPEST:
        return tag("span", "…")
    return tag(
        "div",
        *(tag("div", nesting_html(problem, inner, depth + 1)) for inner in part.parts),
        class_=f"fs-nesting fs-{part.kind}",
        role="group",
        aria_label="one after another" if part.kind == "series" else "in any order",
    )
