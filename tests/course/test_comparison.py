"""The table that books print."""

from dataclasses import replace

import flowshop
from flowshop import Job, Operation, Shop
from flowshop.course.comparison import compared, rivals
from flowshop.course.optimum import all_optimal, quick_optimum, why_not_counted
from flowshop.model.lowering import lower
from flowshop.views import comparison as view
from tests.rules.shops import no_wait_shop, one_machine

HOMEWORK = replace(
    one_machine([6, 2, 8, 3, 9], dues=[8, 6, 18, 15, 23]), objective="total-tardiness"
)


def table_of(shop, mine=None):
    problem = lower(shop)
    best = quick_optimum(problem) or flowshop.solve(shop)
    return view.comparison_table(compared(best, rivals(problem), mine))


def line(table, words):
    (row,) = (row for row in table.rows if words in row[0])
    return dict(zip(table.header, row, strict=True))


def test_the_homework_has_the_figures_worked_by_hand():
    table = table_of(HOMEWORK, flowshop.evaluate(HOMEWORK, "ECADB"))
    assert table.header[1:] == (
        *("Order", "Makespan", "Mean flow time", "Mean tardiness", "Greatest tardiness"),
        *("Late jobs", "Mean jobs in system", "Utilisation", "Total tardiness", "Behind"),
    )
    for words, figures in {
        "FCFS": "A, B, C, D, E|28|15.4|2.2|5|3|2.75|36.4%|11|5",
        "(SPT": "B, D, A, C, E|28|13|1.8|5|3|2.32|43.1%|9|3",
        "EDD": "B, A, D, C, E|28|13.6|1.2|5|2|2.43|41.2%|6|0",
        "Your order": "E, C, A, D, B|28|20.6|9.6|22|3|3.68|27.2%|48|42",
        "as typed": "A, B, C, D, E|28|15.4|2.2|5|3|2.75|36.4%|11|5",
    }.items():
        assert "|".join(list(line(table, words).values())[1:]) == figures
    assert line(table, "Optimum")["Total tardiness"] == "6"
    flow_time = table.header.index("Mean flow time")
    assert {table.rows[row][flow_time] for row, at in table.marked if at == flow_time} == {"13"}


def test_no_row_is_named_after_the_deadlock_test():
    titles = [row[0] for row in table_of(flowshop.flow_shop([[3, 2], [1, 4]])).rows]
    assert titles[:3] == ["Optimum for makespan", "The order as typed", "Johnson's rule"]
    assert any("NEH" in title for title in titles)
    assert not any("Friedman" in title or "deadlock" in title for title in titles)


def test_flow_time_runs_from_the_release_and_the_load_counts_idle_time():
    jobs = [Job("A", [Operation("M", 2)]), Job("B", [Operation("M", 1)], release=5)]
    row = line(table_of(Shop(jobs)), "FCFS")
    assert (row["Mean flow time"], row["Machine load"]) == ("1.5", "50%")
    assert "Late jobs" not in row


def test_a_shop_without_any_work_divides_by_nothing():
    assert line(table_of(flowshop.flow_shop([[0], [0]])), "Optimum")["Utilisation"] == "–"


def test_a_wider_shop_is_compared_too():
    table = table_of(no_wait_shop([[3, 2], [1, 4]]))
    assert [(row[0], row[2]) for row in table.rows] == [
        ("Optimum for makespan", "7"),
        ("The order as typed", "9"),
        ("Gilmore and Gomory's rule", "7"),
    ]


def test_a_copy_keeps_names_as_text_and_numbers_as_numbers():
    shop = Shop([Job("=1<b>", [Operation("M", 1500)], due=1503)], objective="max-lateness")
    table = table_of(shop)
    cells = view.comparison_tsv(table).splitlines()[1].split("\t")
    assert (cells[1], cells[2], cells[-1]) == ("'=1<b>", "1500", "-3")
    assert "<td>'=1&lt;b&gt;</td><td>1500</td>" in view.comparison_for_documents(table)


def test_the_optimal_orders_are_listed_with_what_is_counted():
    result = flowshop.solve(flowshop.flow_shop([[3, 4], [5, 2], [4, 1], [6, 4], [2, 5]]))
    optima = all_optimal(result)
    assert view.optima_text(result, optima).startswith(f"There are {optima.count} optimal orders.")
    orders = [row[1] for row in view.optima_table(result, optima).rows]
    assert "5, 1, 4, 2, 3" in orders
    assert {flowshop.evaluate(result.shop, order.split(", ")).value for order in orders} == {21}
    assert "cut off" in view.optima_text(result, all_optimal(result, 200))


def test_nothing_is_counted_without_a_proof_or_beyond_routes():
    assert "proved" in why_not_counted(flowshop.solve(HOMEWORK, method="lpt"))
    assert "only where" in why_not_counted(flowshop.solve(no_wait_shop([[3, 2], [1, 4]])))
