"""History, saved work and links."""

import base64
import json
import zlib
from dataclasses import replace
from pathlib import Path

import pytest

import flowshop
from flowshop import InputError
from flowshop.formats import Options
from tests.formats.every_field import EVERY_FIELD
from tests.formats.test_problem_json import FORMAT_1
from tests.web.works import work_of
from web.app.state import history, links
from web.app.state.examples import examples, open_example
from web.app.state.history import History
from web.app.state.importing import origin_of, pasted, read
from web.app.state.keeper import OWN, Keeper, StorageError, key_of_link
from web.app.state.stored import NewerError, dump_work, load_work
from web.app.state.work import Work

FIXTURES = Path(__file__).parent / "fixtures"
WORK = work_of("Job|Saw", "Tür|not a number", "")


class Store(dict):
    room = 10_000

    def set(self, key, text):
        if sum(map(len, (self | {key: text}).values())) > self.room:
            raise StorageError("full")
        self[key] = text

    def remove(self, key):
        self.pop(key, None)


def test_a_run_of_changes_is_undone_at_once_and_a_new_change_ends_redo():
    past = History("", len)
    for text, run in [("1", "cell"), ("12", "cell"), ("12x", None)]:
        past.record(text, run)
    seen = []
    for move in (past.undo, past.undo, past.undo, past.redo):
        move()
        seen.append(past.present)
    assert seen == ["12", "", "", "12"]
    past.record("7", "cell")
    assert not past.can_redo
    past.undo()
    assert past.present == "12"


@pytest.mark.parametrize(("weight", "kept"), [(1, history.MAX_STEPS), (history.MAX_WEIGHT * 2, 1)])
def test_history_is_bounded_but_always_keeps_a_step(weight, kept):
    past = History(0, lambda _: weight)
    for state in range(1, 501):
        past.record(state)
    while past.can_undo:
        past.undo()
    assert past.present == 500 - kept


@pytest.mark.parametrize("file", ["saved-work-1.json", "link-1.txt"])
def test_format_1_always_opens(file):
    text = (FIXTURES / file).read_text(encoding="utf-8").strip()
    work = load_work(links.unpack(text) if file.startswith("link") else text, "It")
    shop = work.shop()
    assert [job.name for job in shop.jobs] == ["R&D <b>ü", "Gate"]
    assert (work.method, work.seconds, shop.name, shop.any_order) == ("search", 5, "Week 1", True)
    # Done at 8 h and 10 h of work, due at 4 h and 8 h, with weights 2 and 1.
    assert flowshop.solve(shop).value == 10


@pytest.mark.parametrize("file", ["saved-work-2.json", "link-2.txt"])
def test_format_2_always_opens(file):
    text = (FIXTURES / file).read_text(encoding="utf-8").strip()
    assert load_work(links.unpack(text) if "link" in file else text, "It").shop() == EVERY_FIELD


@pytest.mark.parametrize(
    ("work", "version"),
    [
        (WORK, 1),
        (Work.of(flowshop.read(FORMAT_1)), 1),
        (Work.of(EVERY_FIELD), 2),
        (work_of("Job|Route", "1|A5 or B7"), 2),
        (work_of("Job|A or B", "1|5"), 2),
        (work_of("Job|A", "1|5", no_wait=True), 2),
        (work_of("Job|A", "1|5", changeovers="\t1\n1\tnever"), 2),
        (replace(WORK, draft=Options(roles={"#2": "needs"})), 2),
    ],
)
def test_work_is_kept_in_the_oldest_format_that_holds_it(work, version):
    assert json.loads(dump_work(work))["format"] == version
    assert links.pack(dump_work(work)).startswith(f"v{version}.")
    assert load_work(dump_work(work), "It") == work


@pytest.mark.parametrize(
    ("column", "text"),
    [(["Lathe or Mill x2", "time"], "4"), (["Route", "route"], "Lathe or Mill 4")],
)
def test_in_format_1_or_is_part_of_a_name(column, text):
    stored = {"format": 1, "columns": [["Job", "job"], column], "rows": [["A", text]]}
    (job,) = load_work(json.dumps(stored), "It").shop().jobs
    assert job.operations == (flowshop.Operation("Lathe or Mill", 4),)


def test_faulty_tables_drafts_and_examples_come_back_unchanged():
    draft = replace(WORK, draft=Options(header=False, roles={"#2": "due"}))
    for work in [WORK, draft, replace(WORK, draft=Options()), *map(open_example, examples())]:
        assert load_work(links.unpack(links.pack(dump_work(work))), "It") == work


@pytest.mark.parametrize("field", json.loads(dump_work(WORK)))
@pytest.mark.parametrize("value", [[[1, 2]], {"objective": 3}, {"unheard": ""}, -1, [["a"] * 9]])
def test_a_wrong_field_is_refused_as_damage(field, value):
    with pytest.raises(flowshop.InputError, match="It is damaged"):
        load_work(json.dumps(json.loads(dump_work(WORK)) | {field: value}), "It")


@pytest.mark.parametrize("text", ["", "[]", "null", "[" * 100_000, '{"format": 1}'])
def test_other_text_is_refused_as_damage(text):
    with pytest.raises(flowshop.InputError, match="damaged"):
        load_work(text, "It")


def test_a_link_cut_off_anywhere_says_so():
    fragment = links.pack(dump_work(WORK))
    for length in range(2, len(fragment)):
        assert links.is_link(fragment[:length])
        with pytest.raises(flowshop.InputError, match="cut off"):
            links.unpack(fragment[:length])


def test_a_newer_link_says_so_and_other_fragments_are_no_links():
    with pytest.raises(flowshop.InputError, match="newer version"):
        links.unpack("v3.anything")
    assert not any(map(links.is_link, ["", "help", "view"]))


def test_links_are_bounded_both_ways():
    large = " " * (links.MAX_UNPACKED + 1)
    with pytest.raises(flowshop.InputError, match="too large"):
        links.pack(large)
    with pytest.raises(flowshop.InputError, match="too large"):
        links.unpack("v1." + base64.urlsafe_b64encode(zlib.compress(large.encode())).decode())


def test_changes_to_a_shared_problem_leave_own_work_alone():
    store, changed = Store(), replace(WORK, seconds=3)
    Keeper(store).save(WORK)
    Keeper(store, key_of_link("v1.abc")).save(changed)
    assert Keeper(store).load() == WORK
    assert Keeper(store, key_of_link("v1.abc")).load() == changed
    assert Keeper(store, key_of_link("v1.abd")).load() is None


@pytest.mark.parametrize(
    ("text", "error"), [('{"format": 3}', NewerError), ("{cut", flowshop.InputError)]
)
def test_what_cannot_be_opened_is_never_written_over(text, error):
    store = Store()
    keeper = Keeper(store)
    keeper.save(WORK)
    store[OWN] = text  # As by another tab.
    for _ in range(2):
        with pytest.raises(error):
            keeper.save(WORK)
    keeper.set_aside(WORK)
    assert store == {OWN: text}


def test_work_of_another_tab_is_set_aside_before_it_is_written_over():
    store, other = Store(), replace(WORK, seconds=3.0)
    here, there = Keeper(store), Keeper(store)
    here.save(WORK)
    there.load()
    there.save(other)
    assert here.replaced() is None
    here.save(WORK)
    assert (there.load(), there.replaced()) == (WORK, other)


def test_replaced_work_is_kept_until_its_room_is_needed():
    store = Store()
    keeper = Keeper(store)
    keeper.set_aside(WORK)
    assert keeper.replaced() == WORK
    store.room = len(dump_work(WORK))
    keeper.save(WORK)
    assert (keeper.load(), keeper.replaced()) == (WORK, None)
    with pytest.raises(StorageError):
        keeper.save(replace(WORK, method="johnson"))
    assert keeper.load() == WORK


def test_an_open_question_is_kept_and_only_own_work_holds_the_files():
    work = read(origin_of(pasted("Job,Machine,Time\nA,Saw 1,5\nB,Saw-1,4"), WORK))
    (question,) = work.origin.questions
    saved = load_work(dump_work(work, with_files=True), "It").origin
    assert (saved.questions, saved.content) == ((question,), work.origin.content)
    shared = load_work(dump_work(work), "It").origin
    assert shared.content == ()
    assert shared.questions == (replace(question, answers=question.answers[:1]),)
    for field in ("files", "questions"):
        for value in (None, 5, "ab", [5], [["a", []]], [["a", "b"]], [[5, [["a", {"b": ""}]]]]):
            with pytest.raises(InputError, match="damaged"):
                load_work(json.dumps(json.loads(dump_work(work)) | {field: value}), "It")
