"""A planner's changes to the work, without a browser."""

import json
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest

from benchmarks import week as export
from flowshop import Actual, InputError, Job, Machine, Operation, Option, Pin, Shop, evaluate, solve
from flowshop.formats import Options, Source
from flowshop.formats.export.timetable import Timetable
from flowshop.views.gantt import chart_layout
from web.app.state import importing, link_shelf, moving, operators, progress, ranges, week
from web.app.state.keeper import LINK_PREFIX
from web.app.state.moving import Move
from web.app.state.stored import dump_work, load_work
from web.app.state.work import Origin, Work

LATHES = Operation(options=[Option("Haas", 4), Option("Mazak", 4)])
SHOP = Shop(
    [
        Job("A", [Operation("Saw", 2), LATHES]),
        Job("B", [Operation("Saw", 3), Operation("Mill", 3)]),
        Job("C", [Operation("Saw", 1)], release=1),
    ]
)


def planned(shop=SHOP):
    result = evaluate(shop, [job.name for job in shop.jobs])
    return week.adopted(Work.of(shop), result), result


def actuals(work):
    return [
        [s.actual and (s.actual.start, s.actual.end) for s in j.operations]
        for j in work.shop().jobs
    ]


def test_all_went_as_planned_and_that_is_no_what_if():
    work, _ = progress.with_now(planned()[0], SHOP, 4, as_planned=True)
    assert actuals(work) == [[(0, 2), (2, None)], [(2, None), None], [None]]
    assert (work.shop().now, work.is_trial) == (4, False)
    later, _ = progress.with_now(work, work.shop(), 5, as_planned=True)
    assert actuals(later)[:2] == [[(0, 2), (2, None)], [(2, 5), None]]


def test_throwing_a_what_if_away_keeps_the_progress_that_was_marked_meanwhile():
    work, result = planned()
    trial = week.with_period(
        week.with_rush_order(work, "R", "B", {"due": "9"}), ["Saw"], "down", (7, 8)
    )
    assert trial.shop().jobs[-1] == replace(SHOP.jobs[1], name="R", due=9)
    kept = week.thrown_away(progress.marked(trial, result, (0, 1), done=True))
    assert actuals(kept) == [[(0, 2), (2, 6)], [None, None], [None]]
    assert not kept.shop().machines[0].down
    assert actuals(progress.taken_back(kept, kept.shop(), (0, 0)))[0] == [None, None]
    with pytest.raises(InputError, match="a job named 'A' already"):
        week.with_rush_order(work, "A", "B", {})


def test_work_done_out_of_turn_has_ended_by_now_and_old_pins_lapse():
    work, result = planned()
    pinned = moving.pinned(work, Timetable.of(result), Move((1, 0), 0, 2))
    work, lapsed = progress.with_now(pinned, pinned.shop(), 3, as_planned=False)
    assert (lapsed, work.shop().jobs[1].operations[0].pin) == (1, None)
    shown = solve(work.shop(), keep=work.current.plan)
    assert actuals(progress.marked(work, shown, (2, 0), done=True))[2] == [(3, 3)]


@pytest.mark.parametrize(
    ("visit", "machine", "start", "words"),
    [
        ((0, 0), "Saw", 9, "A is running on Saw, so it cannot be moved"),
        ((0, 1), "Mill", 9, "Mill cannot do this step of A. It needs Haas or Mazak"),
        ((0, 1), "Mazak", 1, "its step on Saw holds it until 2"),
        ((2, 0), "Saw", 0, "cannot start there so early: now is 1"),
        ((2, 0), "Saw", 1, "Saw is taken then by A (running)"),
        ((2, 0), "Saw", 20, "Saw is closed then"),
        ((1, 0), "Saw", 8, "its job's step on Mill, which is pinned"),
    ],
)
def test_an_impossible_move_says_why(visit, machine, start, words):
    a, b, c = SHOP.jobs
    a = replace(a, operations=[Operation("Saw", 2, actual=Actual(start=0)), LATHES])
    b = replace(b, operations=[b.operations[0], Operation("Mill", 3, pin=Pin(start=10))])
    shop = Shop([a, b, c], [Machine("Saw", down=[(20, 30)])], now=1)
    table = Timetable.of(solve(shop))
    assert words in moving.refusal(table, Move(visit, shop.machine_index[machine], start))
    assert moving.refusal(table, Move((0, 1), shop.machine_index["Mazak"], 5)) is None


def test_a_bar_lands_on_a_round_time_in_open_hours():
    shop = export.shop(3)
    shop = replace(shop, machines=[Machine("Bench", down=[(60, 480)])])
    table = Timetable.of(solve(shop, step_limit=0))
    layout = chart_layout(table, 900, "machine", (0, 1))
    track = [each.name for each in layout.tracks].index("Bench")
    work = week.adopted(Work.of(shop), solve(shop, step_limit=0))
    move = moving.landing(layout, (2, 4), track, layout.scale(300 / table.problem.tick))
    pin = moving.pinned(work, table, move).shop().jobs[2].operations[4].pin
    assert pin == Pin(start=datetime(2027, 1, 12, 8))


def test_the_current_plan_and_a_what_if_are_saved():
    work = planned()[0]
    for each in (work, replace(week.with_period(work, ["Saw"], "down", (1, 2)), stance="best")):
        assert load_work(dump_work(each), "It") == each
    stored = json.loads(dump_work(work))
    assert stored["format"] == 2
    for damage in ({"operations": [1]}, {"replan": "wild"}, {"table": []}):
        with pytest.raises(InputError, match="damaged"):
            load_work(json.dumps(stored | {"plan": stored["plan"] | damage}), "It")


def read(orders, replaced):
    files = Source("o.csv", orders.encode()), Source("r.csv", export.routings().encode())
    return importing.read(importing.origin_of(files, replaced))


def test_the_next_export_keeps_what_the_planner_has_added():
    shop = export.shop_with_an_operator(4)
    work, result = planned(shop)
    work, _ = progress.with_now(work, shop, datetime(2027, 1, 11, 10), as_planned=True)
    work = moving.pinned(work, Timetable.of(result), Move((3, 4), shop.machine_index["Bench"], 400))
    work = week.with_period(
        work, ["Mill"], "down", (datetime(2027, 1, 14, 8), datetime(2027, 1, 14, 9))
    )
    head, _, *rest = export.orders(5).splitlines()
    tuesday = read("\n".join([head, *rest]), work)
    old, new = work.shop(), tuesday.shop()
    assert new == replace(old, jobs=(*old.jobs[1:], export.shop_with_an_operator(5).jobs[-1]))
    assert tuesday.origin.reading.notes[0].endswith("New: WO-2405. Gone: WO-2401.")
    assert (tuesday.current, tuesday.origin.asks_hours) == (work.current, False)
    other = read(export.orders(4).replace("WO-", "PO-"), work)
    assert (other.current, other.shop().now, other.origin.asks_hours) == (None, 0, True)


def test_the_orders_alone_take_the_routings_that_are_known():
    work, _ = planned(export.shop_with_an_operator(30))

    def pasted(text):
        return importing.read(importing.origin_of(importing.pasted(text), work))

    assert pasted(export.orders(32)).shop() == export.shop_with_an_operator(32)
    with pytest.raises(InputError, match="Gear"):
        pasted(export.orders(30) + "\nWO-9,Norvik,Gear,5,2027-01-14")


def test_routes_with_lags_get_a_row_for_each_step():
    routes = ["17: 6+1440 -> 3: 2 -> 9: 1", "3: 2 -> 17: 6 -> 9: 1"] * 5
    text = "\n".join(["Job,Route", *(f"J{k},{route}" for k, route in enumerate(routes))])
    assert importing.read(Origin(importing.pasted(text), Options())).shape == "steps"


def test_an_operator_is_posted_to_machines_and_taken_off_them():
    work = operators.with_operator(Work.of(SHOP), "Ann", "Saw")
    assert operators.posts_of(work) == {"Ann": ["Saw"]}
    assert operators.posts_of(operators.posted(work, "Ann", ["Haas"])) == {"Ann": ["Haas", "Mazak"]}
    with pytest.raises(InputError, match="no machine named 'Lathe'"):
        operators.posted(work, "Ann", ["Lathe"])
    with pytest.raises(InputError, match="a machine named 'Mill' already"):
        operators.with_operator(work, "Mill", "Saw")


def test_a_range_is_filled_and_copied_as_text():
    work = ranges.tiled(Work.of(SHOP), (range(2), range(1, 3)), [["=1", "x"]])
    assert ranges.as_text(work, (range(2), range(3))) == "A\t'=1\tx\n\t'=1\tx\n"
    assert ranges.filled(work, (range(2, 3), range(2, 3)), down=True).text((2, 2)) == "x"


class Store(dict):
    set, remove = dict.__setitem__, lambda self, key: self.pop(key, None)

    def keys_from(self, prefix):
        return [key for key in self if key.startswith(prefix)]


def test_changes_to_old_links_go_only_after_the_user_was_told():
    store, keys = Store(), [f"{LINK_PREFIX}{k:02}" for k in range(10)]
    for key in keys:
        told = link_shelf.tidy(store, key, is_new_visit=False)
        store[key] = dump_work(Work.of(replace(SHOP, name=key)))
    assert [work.title for work in told] == keys[:2]
    assert store.keys_from(LINK_PREFIX) == keys
    assert [work.title for work in link_shelf.tidy(store, keys[0], is_new_visit=True)] == [keys[2]]
    assert store.keys_from(LINK_PREFIX) == [keys[0], *keys[2:]]
    assert link_shelf.tidy(store, None, is_new_visit=True) == []
    assert len(store.keys_from(LINK_PREFIX)) == link_shelf.MOST_KEPT


def test_a_saved_plan_of_format_2_opens_for_good():
    work = load_work((Path(__file__).parent / "fixtures" / "saved-plan-2.json").read_text(), "It")
    assert (list(work.current.plan.jobs), work.is_trial) == (["WO-2401", "WO-2402"], True)
    assert solve(week.thrown_away(work).shop(), keep=work.current.plan, step_limit=0).found
