"""The teacher's dialog: an exercise from the table, and fresh ones from the generator."""

from collections.abc import Callable, Sequence

from flowshop.course.generator import JOBS, MOST_EXERCISES, MOST_SEED, ExerciseSet
from flowshop.course.syllabus import BEST, TOPICS, Exercise
from flowshop.model.explanation import Verdict
from flowshop.run import METHODS
from flowshop.views.markup import Markup, join, tag
from web.app.markup.controls import button, field, hint, input_, row, select
from web.app.markup.exercise import FOR_PRACTICE


def dialog_html(verdicts: Sequence[Verdict], method: str, seed: int) -> Markup:
    """`verdicts` are those on the table, if it can be read, and `method` is the one in use."""
    tasks = {BEST: "Find the best order"} | {
        verdict.method: verdict.title
        for verdict in verdicts
        if verdict.applies and verdict.method in TOPICS
    }
    head = tag("h2", "Exercises", id="teaching-title"), button("Close", "teaching.close")
    own = row(
        field("Task", select(None, tasks, method if method in tasks else BEST, id="task")),
        button("Make the link", "teaching.link", class_="primary"),
    )
    return join(
        [
            tag("div", *head, class_="help-head"),
            tag("h3", "Set this table as an exercise"),
            tag("p", "The link shows the task, and hides the answer until the student has tried."),
            own if verdicts else hint("The table has no answer yet."),
            tag("div", id="task-link", role="status"),
            tag("h3", "Make fresh exercises"),
            _generator_html(method if method in TOPICS else "johnson", seed),
            tag("div", id="exercise-set", role="status"),
            hint(FOR_PRACTICE),
        ]
    )


def _generator_html(method: str, seed: int) -> Markup:
    def number(name: str, value: int, least: int, most: int) -> Markup:
        return input_(id=f"set-{name}", type="number", value=value, min=least, max=most)

    methods = {each: METHODS[each] for each in TOPICS}
    failing = input_(id="set-failing", type="checkbox")
    return join(
        [
            row(
                field("Method", select(None, methods, method, id="set-method")),
                field("Exercises", number("count", 4, 1, MOST_EXERCISES)),
                field("Jobs in each", number("jobs", 5, JOBS[0], JOBS[-1])),
                field("Set number", number("seed", seed, 0, MOST_SEED)),
            ),
            tag("label", failing, "Let the method's condition just fail", class_="row"),
            row(button("Make the set", "teaching.make_set", class_="primary")),
        ]
    )


def link_html(address: str, is_copied: bool) -> Markup:
    return row(
        tag("span", "Link copied." if is_copied else "Copy this link."),
        input_(value=address, readonly="", aria_label="Link to the exercise"),
        tag("a", "Try it", href=address, target="_blank"),
    )


def set_html(exercises: ExerciseSet, link: Callable[[Exercise], str]) -> Markup:
    links = (
        tag("a", each.exercise.shop.name, href=link(each.exercise), target="_blank")
        for each in exercises.items
    )
    return join(
        [
            tag("p", f"Set {exercises.seed} is ready. The same settings always give it again."),
            row(
                button("Save the worksheet", "teaching.save", "worksheet"),
                button("Save the key", "teaching.save", "key"),
            ),
            hint("Each opens in a browser and prints from there. These links mark the answers:"),
            tag("div", *links, class_="row links"),
        ]
    )
