from dataclasses import replace
from datetime import date

import pytest

from flowshop import Machine, flow_shop
from flowshop.formats.export.timetable import Timetable
from flowshop.views.gantt import gantt_svg
from tests.views.cases import (
    assert_labels_keep_apart,
    mixed_results,
    named,
    print_shop,
    texts,
    timetable,
    tree,
    typed,
    uniform,
)


def chart(shop, **options):
    return gantt_svg(timetable(shop), **options)


def bars(svg):
    """The ticks that each bar covers, read back from its pixels as the page reads them."""
    root = tree(svg)[0]
    low, high, left, width = (float(root.get(f"data-{k}")) for k in ("from", "to", "left", "width"))
    found = {}
    for bar in root.iterfind("g[@class='fs-op']"):
        x, wide = (float(bar.find("rect").get(key)) for key in ("x", "width"))
        ticks = (low + (at - left) * (high - low) / width for at in (x, x + wide))
        found[bar.get("aria-label").split(":")[0]] = tuple(map(round, ticks))
    return found


def test_bars_lie_at_their_times():
    assert bars(chart(flow_shop([[3, 2], [1, 4]]))) == {
        "1 on M1": (0, 3),
        "2 on M1": (3, 4),
        "1 on M2": (3, 5),
        "2 on M2": (5, 9),
    }


def test_a_window_cuts_and_drops_bars():
    shown = bars(chart(flow_shop([[3, 2], [1, 4]]), window=(4.6 / 9, 7 / 9)))
    assert shown == {"1 on M2": (5, 5), "2 on M2": (5, 7)}


def test_the_axis_has_round_numbers_of_the_users_unit():
    assert {"0", "500", "1,000", "1,500"} <= set(texts(chart(flow_shop([[777, 999]]), width=360)))
    assert {"0.1", "0.2", "0.3"} <= set(texts(chart(flow_shop([[0.1, 0.2]]), width=360)))


def test_a_calendar_gives_clock_times_and_skips_the_weekend():
    shown = texts(chart(print_shop()))
    assert {"08:00", "12:30", "Fri 6 Mar", "Mon 9 Mar", "Mon 9 Mar 09:30"} <= set(shown)
    assert not [text for text in shown if text.startswith(("Sat", "Sun", "12:00"))]


def test_the_legend_names_only_what_is_drawn():
    special = {"Changeover", "Due", "Late", "Lag", "Takes no time", "Critical path"}
    assert special & set(texts(chart(flow_shop([[3, 2]])))) == {"Critical path"}
    assert special - set(texts(chart(print_shop()))) == {"Lag", "Takes no time"}
    assert special & set(texts(chart(flow_shop([[0, 0]])))) == {"Takes no time"}


def test_idle_time_is_measured():
    shown = [text for text in texts(chart(flow_shop([[1, 1], [5, 2]]))) if "idle" in text]
    assert shown == ["idle 2", "idle 1", "idle 4"]


def test_only_late_jobs_are_called_late():
    due_on_friday = [replace(job, due=date(2026, 3, 6)) for job in print_shop().jobs]
    titles = texts(chart(replace(print_shop(), jobs=due_on_friday)), ".//title")
    assert {"Flyers: due Fri 6 Mar, late", "Menus: due Fri 6 Mar"} <= set(titles)


def test_a_due_date_beyond_the_calendar_stays_a_number():
    shop = print_shop()
    shop = replace(shop, jobs=[replace(job, due=-(10**12)) for job in shop.jobs])
    assert "Menus: due -1,000,000,000,000, late" in texts(chart(shop), ".//title")


def test_many_due_dates_become_two_light_lanes():
    shop = uniform(3000, 1)
    svg = chart(replace(shop, jobs=[replace(job, due=1000) for job in shop.jobs]))
    assert {"Due", "Late"} <= set(texts(svg))
    assert len(list(tree(svg).iter())) < 100


def test_identical_machines_get_a_row_each():
    shop = replace(named("AB", ["Saw"]), machines=[Machine("Saw", count=3)])
    assert {"Saw #1", "Saw #2", "Saw #3"} <= set(texts(chart(shop)))
    assert set(bars(chart(shop))) == {"A on Saw #1", "B on Saw #2"}


@pytest.mark.parametrize("width", [328, 900])
@pytest.mark.parametrize("by", ["machine", "job"])
def test_labels_never_collide_or_spill(width, by):
    long_names = named(["Kitchen cabinet door " * 5, "注文番号" * 9, "W" * 300], ["塗装" * 30, "Q"])
    shops = [long_names, uniform(20, 5), uniform(150, 2), flow_shop([[1, 500], [10**20, 0]])]
    for result in [*map(typed, shops), *mixed_results(24)]:
        for window in ((0, 1), (1 / 3, 1 / 2)):
            options = {"width": width, "by": by, "window": window, "markers": [(1, "A moment")]}
            assert_labels_keep_apart(gantt_svg(Timetable.of(result), **options))


def test_a_large_chart_is_light_and_can_still_show_one_job():
    table = timetable(uniform(500, 20))
    root = tree(gantt_svg(table, highlight=77))
    assert len(list(root.iter())) < 100
    (job,) = root.iterfind(".//*[@data-job]")
    assert (job.get("data-job"), job.get("d").count("z")) == ("77", 20)
    zoomed = tree(gantt_svg(table, window=(0.3, 0.32)))
    assert len(zoomed.findall(".//*[@tabindex='-1']")) > 100
    assert len(zoomed.findall(".//*[@tabindex='0']")) == 1


def test_too_many_rows_are_sampled_and_the_legend_says_so():
    assert "One row in 3 is shown" in texts(chart(uniform(2500, 1), by="job"))


def test_a_standalone_chart_needs_no_style_sheet():
    svg = chart(print_shop(), standalone=True)
    assert svg.startswith('<svg xmlns="http://www.w3.org/2000/svg"')
    assert not [word for word in ("var(", "style", "fs-tip", "fs-cursor", "url(") if word in svg]
