"""The chart of shops with more than routes and times."""

import pytest

from flowshop import Job, Machine, Operation, Shop, flow_shop, solve
from flowshop.formats.export.timetable import Timetable
from flowshop.views.gantt import gantt_svg
from flowshop.views.nights import Nights, TimeScale
from tests.views.cases import every_field, shifts, texts, timetable, tree

SIGNS = {
    *("Closed", "Closed (nights shortened)", "Paused", "Kept busy after the end", "Wait", "Lag"),
    *("Outside", "Done", "Running", "Pinned", "Deadline", "Now", "Changeover"),
}


def chart(shop, **options):
    return gantt_svg(timetable(shop), **options)


def one_job(*steps, machines=(), now=0, **job):
    return Shop([Job("A", steps, **job)], machines, now=now)


def blocks(svg):
    """The left edge, the width and the top of the parts of each bar."""
    return [
        [tuple(float(rect.get(key)) for key in ("x", "width", "y")) for rect in parts]
        for bar in tree(svg).iterfind(".//g[@class='fs-op']")
        if (parts := [rect for rect in bar.findall("rect") if rect.get("rx")])
    ]


@pytest.mark.parametrize(
    ("shop", "signs"),
    [
        (flow_shop([[3, 2], [1, 4]]), set()),
        (one_job(Operation("M", 2), machines=[Machine("M", down=[(0, 1)])]), {"Closed"}),
        (one_job(Operation("M", 2), machines=[Machine("M", down=[(1, 2)])]), {"Closed", "Paused"}),
        (one_job(Operation("M", 2), machines=[Machine("M", down=[(5, 6)])]), set()),
        (one_job(Operation("M", 2), machines=[Machine("M", outside=True)]), {"Outside"}),
        (
            one_job(Operation("M", 2), machines=[Machine("M", first_setups={"A": 1})]),
            {"Changeover"},
        ),
        (one_job(Operation("M", 2, blocking=True), Operation("N", 1)), set()),
        (
            one_job(Operation("M", 2, blocking=True, wait=1), Operation("N", 1)),
            {"Kept busy after the end", "Wait"},
        ),
        (one_job(Operation("M", 2, pin={"start": 1}), deadline=3), {"Pinned", "Deadline"}),
        (one_job(Operation("M", 2, actual={"start": 0}), now=1), {"Running", "Now"}),
        (
            one_job(Operation("M", 2, actual={"start": -3, "end": -1}), Operation("N", 1)),
            {"Done", "Now"},
        ),
    ],
)
def test_the_chart_names_just_the_signs_that_it_draws(shop, signs):
    assert SIGNS & set(texts(chart(shop))) == signs


def test_a_bar_stops_where_its_operator_is_away():
    crew = Machine("Crew", down=[(1, 3)])
    svg = chart(one_job(Operation("M", 2, uses={"Crew": 1}), machines=[crew]), width=600)
    root = tree(svg)[0]
    left, tick = float(root.get("data-left")), float(root.get("data-width")) / 4
    on_machine, on_crew = blocks(svg)
    assert [(round((x - left) / tick), round(wide / tick)) for x, wide, _ in on_machine] == [
        (0, 1),
        (3, 1),
    ]
    assert on_machine[0][2] < on_crew[0][2]
    assert texts(svg, ".//g/title") == ["Crew is closed: 1 – 3"]


def test_operations_that_overlap_get_tracks_of_their_own():
    lot = one_job(Operation("M", 1, transfer=1), Operation("N", 1), quantity=4)
    plated = Shop([Job(name, [Operation("P", 2)]) for name in "AB"], [Machine("P", outside=True)])
    for svg, name in ((chart(lot, by="job"), "A"), (chart(plated), "P")):
        assert len({parts[0][2] for parts in blocks(svg)}) == 2
        assert texts(svg).count(name) == 1


def test_a_weekend_takes_little_room_and_the_axis_skips_it():
    svg = chart(shifts(Job("A", [Operation("M", 10)]), machines=[Machine("M", down=[(0, 2)])]))
    (((x, friday, _), (monday, rest, _)),) = blocks(svg)
    assert friday / rest == pytest.approx(6 / 4, rel=0.01)
    assert 0 < monday - x - friday < friday / 6
    places = {}
    for label in tree(svg).iter("text"):
        places.setdefault(label.text, []).append(float(label.get("x")))
    assert places["10:00"][0] == pytest.approx(x, abs=1)
    assert max(places["08:00"]) == pytest.approx(monday, abs=1)
    assert [text for text in places if text[:3] in ("Fri", "Sat", "Sun", "Mon")] == [
        *("Fri 6 Mar", "Mon 9 Mar", "Mon 9 Mar 12:00")
    ]


def test_a_window_is_a_share_of_what_is_drawn():
    whole = TimeScale(0, 120, 0, 22, Nights([(10, 110)], 2))
    assert [whole(tick) for tick in (5, 10, 60, 110, 120)] == pytest.approx([5, 10, 11, 12, 22])
    part = whole.part(0.5, 1)
    assert (part.low, part.high, part(110)) == pytest.approx((60, 120, 2))


def test_a_plan_of_many_years_stays_light_and_says_what_it_leaves_out():
    shop = shifts(Job("A", [Operation("M", 40_000)]), machines=[Machine("M", down=[(0, 2)])])
    assert "Zoom in to see closed time" in texts(chart(shop))
    assert len(chart(shop)) < 10_000
    assert "Closed" in texts(chart(shop, window=(0.5, 0.501)))


def test_a_bar_tells_all_its_details():
    svg = gantt_svg(Timetable.of(solve(every_field())), standalone=True)
    assert (
        "Frame on Haas: Mon 4 Jan 08:00 – 11:00 (takes 3 h). Operation: Turn. "
        "With: Setter #1, Setter #2. Status: running. Customer: R&D <b>ü. Program: O4711"
    ) in texts(svg, ".//title")


def test_a_machines_changeover_does_not_shorten_its_operators_idle_time():
    machines = [Machine("M", first_setups={"A": 2}), Machine("Crew")]
    svg = chart(one_job(Operation("M", 1, uses={"Crew": 1}), machines=machines, release=5))
    assert [text for text in texts(svg) if "idle" in text] == ["idle 3", "idle 5"]
