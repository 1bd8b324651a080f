"""An exercise as a link."""

import json

import pytest

import flowshop
from flowshop.course.generator import exercise_set
from flowshop.course.syllabus import TOPICS, Exercise
from web.app.state import links
from web.app.state.practice import Practice, exercise_link
from web.app.state.stored import load_work

SAMPLE = (
    "v2.eJw9i0EKgzAQRe_y16Go7SpHKPQE4sImY1WSTEkiFcS7d6K0ixl4_7-_YeDo-wzdKBh2iw8Jum1x5ycUZvmda"
    "vGoBfLk6aTmT51C5M85Kc5Vrjmk4pTkdkiJcp7CS8RtV_CUR7bQYXGudIaDlaquLpUCrb1_O4KGrG3sh_wTaaVop"
    "lSqmceQOGD_AlP-OgY"
)


def opened(fragment):
    work = load_work(links.unpack(fragment), "This link")
    return Exercise.on(work.shop(), work.exercise)


def test_a_link_of_format_2_always_opens():
    assert opened(SAMPLE) == Exercise(flowshop.flow_shop([[3, 2], [1, 4]]), "johnson")


@pytest.mark.parametrize("method", TOPICS)
def test_a_link_holds_the_whole_exercise_in_a_format_that_older_pages_refuse(method):
    exercise = exercise_set(method, count=1).items[0].exercise
    assert exercise_link(exercise).startswith("v2.")
    assert opened(exercise_link(exercise)) == exercise


@pytest.mark.parametrize(
    ("task", "words"), [(3, "damaged"), ("nope", "no exercises on"), ("edd", "needs due dates")]
)
def test_a_task_that_cannot_be_set_is_refused(task, words):
    text = json.dumps(json.loads(links.unpack(SAMPLE)) | {"exercise": task})
    with pytest.raises(flowshop.FlowshopError, match=words):
        Practice.of(opened(links.pack(text)))
