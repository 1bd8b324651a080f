from flowshop import Job, Machine, Operation, Shop, flow_shop, job_shop, solve
from flowshop.model.explanation import Table
from flowshop.views import tables
from flowshop.views.chips import order_html
from flowshop.views.progress import progress_svg
from flowshop.views.tabular import in_blocks
from flowshop.views.work_lists import work_lists_html
from tests.views.cases import print_shop, rows, texts, timetable, typed, uniform


def shown(view, shop, *more):
    return view(timetable(shop), *more)


def test_in_and_out_by_machine():
    assert rows(shown(tables.times_html, flow_shop([[3, 2], [None, 1.5]]))) == [
        ["Job", "M1", "M2"],
        ["1", "0 – 3", "3 – 5"],
        ["2", "", "5 – 6.5"],
    ]


def test_in_and_out_by_step_when_a_route_returns():
    html = shown(tables.times_html, job_shop([[("A", 1), ("B", 2), ("A", 3)]]))
    assert rows(html)[1] == ["1", "A: 0 – 1", "B: 1 – 3", "A: 3 – 6"]


def test_work_ends_before_a_break_and_resumes_after_it():
    assert rows(shown(tables.times_html, print_shop()))[1:] == [
        ["Menus", "Fri 6 Mar 08:00 – 10:00", "Fri 6 Mar 10:00 – 12:00"],
        ["Flyers", "Fri 6 Mar 10:30 – 16:00", "Fri 6 Mar 16:00 – Mon 9 Mar 09:30"],
    ]


def test_due_dates_and_delays():
    late = rows(shown(tables.jobs_html, print_shop()))[2]
    assert late[2:] == ["Mon 9 Mar 09:30", "Fri 6 Mar", "1 h 30 min late"]


def test_pages_hold_every_job_once():
    table = timetable(uniform(230, 2))
    pages = range(tables.page_count(table))
    names = [row[0] for page in pages for row in rows(tables.times_html(table, page))[1:]]
    assert len(pages) == 3
    assert names == [job.name for job in table.shop.jobs]


def test_limits():
    html = shown(tables.limits_html, print_shop())
    assert "Print is the bottleneck: it is in use 79% of the time, and idle for 2 h." in html
    assert rows(html)[1][:5] == ["Print", "420", "30", "120", "79%"]


def test_work_lists_show_changeovers_and_say_when_they_are_cut():
    html = shown(work_lists_html, print_shop())
    assert texts(html, ".//caption") == [
        "Work list: Print, Fri 6 Mar",
        "Work list: Bind, Fri 6 Mar",
    ]
    assert rows(html)[2] == ["Flyers", "30 min", "10:30", "16:00", "5 h", "Fri 6 Mar", "Bind"]
    assert "the first 5 of 30" in shown(work_lists_html, uniform(30, 2), 10)


def test_work_lists_give_quantities_where_there_are_any():
    html = shown(work_lists_html, Shop([Job("A", [Operation("Saw", 2)], quantity=50)]))
    assert rows(html) == [
        ["Job", "Quantity", "Start", "End", "Takes"],
        ["A", "50", "0", "100", "100"],
    ]


def test_order_chips():
    assert texts(order_html(solve(flow_shop([[3, 2], [1, 4]]))), ".//*[@data-job]") == ["2", "1"]
    assert texts(order_html(typed(uniform(100, 1))), ".//li")[-1] == "and 40 more"
    assert texts(order_html(typed(job_shop([[("A", 1)], [("B", 1)]]))), ".//dt") == ["A", "B"]


def test_a_wide_table_goes_on_in_blocks():
    blocks = in_blocks(Table(("J", "aaa", "bbb", "ccc"), (("1", "2", "3", "4"),)), 11, 2)
    assert [block.rows for block in blocks] == [(("1", "2", "3"),), (("1", "4"),)]


def test_the_progress_plot_names_the_latest_value_and_bound():
    problem = typed(flow_shop([[0.5, 1]])).problem
    for history in ([(0, 90, 10), (2.5, 41, 30)], [(0, 41, 30)]):
        assert {"Best found 20.5", "Lower bound 15"} <= set(texts(progress_svg(problem, history)))
    assert progress_svg(problem, []) == ""


def test_an_operator_has_a_work_list_that_names_the_machine():
    steps = [Operation(machine, 2, uses={"Setter": 1}, name="Cut") for machine in ("Saw", "Mill")]
    html = shown(work_lists_html, Shop([Job("A", steps)], [Machine("Setter")]))
    assert texts(html, ".//caption")[-1] == "Work list: Setter"
    assert rows(html)[1] == ["A", "Cut", "0", "2", "2", "Setter"]
    assert rows(html)[-3:] == [
        ["Job", "Operation", "Machine", "Start", "End", "Takes"],
        ["A", "Cut", "Saw", "0", "2", "2"],
        ["A", "Cut", "Mill", "2", "4", "2"],
    ]


def test_operations_tell_of_pauses_waits_and_blocking():
    steps = [Operation("Saw", 3, blocking=True, wait=2, max_wait=4), Operation("Mill", 1, wait=9)]
    shop = Shop([Job("A", steps)], [Machine("Saw", down=[(1, 5)])])
    header, saw, mill = rows(shown(tables.operations_html, shop))
    assert dict(zip(header, saw, strict=True)) == {
        "Job": "A",
        "Machine": "Saw",
        "When": "0 – 7",
        "Paused for": "4",
        "Machine busy until": "9",
        "Least wait after": "2",
        "Greatest wait after": "4",
    }
    assert mill == ["A", "Mill", "9 – 10", "", "", "", ""]


def test_loads_count_open_time_from_now_on():
    running = Job("A", [Operation("Saw", 6, actual={"start": 0})])
    saw = Machine("Saw", down=[(7, 10)], setups={"A": {"B": 2}})
    shop = Shop([running, Job("B", [Operation("Saw", 3)], release=12)], [saw], now=4)
    header, load = rows(shown(tables.limits_html, shop))
    assert header[:5] == ["Machine", "Busy", "Changeovers", "Idle", "Closed"]
    assert load[:6] == ["Saw", "5", "2", "1", "3", "88%"]


def test_history_that_overlaps_is_counted_once():
    spans = {"A": {"start": 3, "end": 4}, "B": {"start": 0, "end": 6}}
    shop = Shop([Job(name, [Operation("Saw", 1, actual=span)]) for name, span in spans.items()])
    assert rows(shown(tables.limits_html, shop))[1][:4] == ["Saw", "6", "0", "100%"]
