"""The explanation: one step at a time, or all of it."""

from collections.abc import Sequence

from flowshop.model.explanation import Step
from flowshop.model.problem import Problem
from flowshop.views.figures import figure_html
from flowshop.views.markup import Markup, join, tag

_MOST_OPEN = 8
_OPEN_AT_EACH_END = 2


def step_html(problem: Problem, steps: Sequence[Step], index: int, *, width: int = 640) -> Markup:
    step = steps[index]
    place = tag("span", f"Step {index + 1} of {len(steps)}", class_="fs-note")
    return tag(
        "div",
        tag("h3", join([place, " "]) if len(steps) > 1 else "", step.title),
        *(tag("p", paragraph) for paragraph in step.text.split("\n") if paragraph.strip()),
        *(figure_html(problem, figure, width=width) for figure in step.figures),
        tag("p", f"Source: {step.source}.", class_="fs-note") if step.source else "",
        class_="fs-step",
    )


def steps_html(problem: Problem, steps: Sequence[Step], *, width: int = 640) -> Markup:
    """A long explanation keeps its beginning and its end open, and folds the middle."""
    parts = [step_html(problem, steps, index, width=width) for index in range(len(steps))]
    if len(parts) > _MOST_OPEN:
        middle = slice(_OPEN_AT_EACH_END, -_OPEN_AT_EACH_END)
        summary = tag("summary", f"Steps {middle.start + 1} to {len(parts) + middle.stop}")
        parts[middle] = [tag("details", summary, *parts[middle], class_="fs-fold")]
    return join(parts)
