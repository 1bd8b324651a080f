"""The tabs Reasons and Methods: one explanation step by step, and every rule's verdict."""

from flowshop.model.explanation import Step, Verdict
from flowshop.model.result import Result
from flowshop.run import METHODS, SEARCH
from flowshop.views.markup import Markup, join, tag
from flowshop.views.steps import step_html, steps_html
from web.app.markup.answer import proof_button
from web.app.markup.controls import button, hint, row, select
from web.app.state.outlook import Outlook
from web.app.state.study import LESSON, Study


def steps_of(result: Result, study: Study, outlook: Outlook) -> tuple[Step, ...]:
    return study.explain(outlook.topic) if outlook.topic else result.steps


def reasons_html(result: Result, study: Study, outlook: Outlook, width: int) -> Markup:
    steps = steps_of(result, study, outlook)
    index = min(outlook.step, len(steps) - 1)
    whole = outlook.all_steps or len(steps) < 2
    is_rules_proof = result.status == "optimal" and result.method != SEARCH and not outlook.topic
    tools = row(
        tag("span", class_="stepper") if whole else stepper("tabs.step", index, len(steps)),
        button("One step at a time" if whole else "All steps", "tabs.all_steps", class_="quiet")
        if len(steps) > 1
        else "",
        # Offered to those who walk through the steps, so that the opening screen stays quiet.
        button("Projector", "projector.start", class_="quiet") if index or outlook.topic else "",
        proof_button(result) if is_rules_proof and (whole or index == len(steps) - 1) else "",
        select("tabs.topic", _topics(study), outlook.topic, aria_label="What to explain"),
    )
    if whole:
        return join([tools, Markup(steps_html(result.problem, steps, width=width))])
    return join([tools, Markup(step_html(result.problem, steps, index, width=width))])


def stepper(handler: str, index: int, count: int, label: str = "") -> Markup:
    return tag(
        "span",
        button("Back", handler, -1, index > 0),
        button(
            "Next", handler, 1, index < count - 1, class_="primary" if index < count - 1 else ""
        ),
        label,
        class_="stepper",
    )


def _topics(study: Study) -> dict[str, str]:
    methods = {method: title for method, title in METHODS.items() if method != SEARCH}
    lessons = {LESSON + method: f"Lesson: {METHODS[method]}" for method in study.lessons}
    return {"": "Explain this answer"} | methods | lessons


def methods_html(result: Result, study: Study, _: Outlook, __: int) -> Markup:
    verdicts = sorted(study.checklist, key=lambda verdict: not verdict.applies)
    lines = (_verdict_html(verdict, result, study) for verdict in verdicts)
    advice = hint("Every rule, and why it applies to your table or does not.")
    teach = button("Set an exercise…", "teaching.start", class_="quiet")
    return join(
        [row(tag("div", advice, class_="stepper"), teach), tag("ul", *lines, class_="checklist")]
    )


def _verdict_html(verdict: Verdict, result: Result, study: Study) -> Markup:
    def action(label: str, handler: str, value: str) -> Markup:
        return button(label, handler, value, class_="quiet", aria_label=f"{label}: {verdict.title}")

    method, used = verdict.method, verdict.method == result.method
    mark = tag(
        "span",
        "✓" if verdict.applies else "–",
        class_="applies" if verdict.applies else None,
        role="img",
        aria_label="Applies" if verdict.applies else "Does not apply",
    )
    title = tag("b" if verdict.applies else "span", verdict.title, " (used here)" if used else "")
    actions = (
        action("Lesson", "tabs.explain", LESSON + method) if method in study.lessons else "",
        action("Explain", "tabs.explain", method),
        action("Use", "work.use_method", method) if verdict.applies and not used else "",
    )
    return tag("li", mark, tag("span", title, tag("small", verdict.reason)), tag("span", *actions))
