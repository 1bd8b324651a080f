"""An exercise takes the place of the table and its answer."""

from flowshop.course.syllabus import Exercise
from flowshop.model.errors import InputError, MethodError
from flowshop.views.markup import tag
from web.app.dom import by_id, fill, width_of
from web.app.markup.exercise import exercise_html
from web.app.state.practice import Practice
from web.app.state.work import Work


def set_exercise(work: Work) -> Practice | None:
    """Show the work's exercise afresh, or the usual page if it has none."""
    practice, html = None, ""
    if work.exercise:
        try:
            practice = Practice.of(Exercise.on(work.shop(), work.exercise))
            html = exercise_html(practice)
        except (InputError, MethodError) as error:
            title = tag("h2", "This exercise cannot be set", id="exercise-title")
            html = title + tag("p", str(error), class_="wrong")
    fill("exercise", html, always=True)
    by_id("exercise").hidden = not html
    width_of.cache_clear()
    return practice
