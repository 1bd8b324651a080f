import re

from flowshop import flow_shop, solve
from flowshop.model.explanation import Arrow, Graph, Node, Step
from flowshop.views.headline import headline_text
from flowshop.views.report import report_html
from flowshop.views.terminal import printable, result_text, steps_text
from flowshop.views.typeset import columns
from tests.views.cases import HOSTILE, mixed_results, named, texts, typed, uniform


def body(report):
    return report[report.index("<body>") : report.index("</html>")]


def test_the_report_is_whole_and_fetches_nothing():
    report = report_html(solve(flow_shop([[3, 2], [1, 4]])))
    assert texts(body(report), ".//h2") == ["What limits the shop", "Times", "Why", "Work lists"]
    assert "Akers picture" in report
    assert not re.search(r"<script|<link|src=|href=|url\(|@import", report)


def test_the_report_and_the_terminal_tell_of_any_shop():
    for result in mixed_results(20):
        sentence = headline_text(result)
        assert texts(body(report_html(result)), ".//*[@class='fs-headline']") == [sentence]
        assert result_text(result, width=200).startswith(sentence)


def test_names_stay_text_in_the_report():
    assert "<b onclick" not in report_html(solve(named([HOSTILE, "B"], [HOSTILE, "M"])))


def test_terminal_columns_line_up_under_wide_characters():
    lines = result_text(typed(named(["注文番号", "ab"], ["Saw"]))).splitlines()
    first = lines.index("In and out") + 3
    assert [columns(line.split("–")[0]) for line in lines[first : first + 2]] == [12, 12]


def test_a_graph_in_the_terminal_keeps_its_details_marks_and_lone_boxes():
    nodes = Node("3", "on A"), Node("3", "on C", marked=True), Node("4")
    graph = Graph(nodes, (Arrow(0, 1, "waits for", marked=True), Arrow(1, 0)), caption="Ring.")
    text = steps_text(typed(uniform(1, 1)).problem, [Step("Why", "So.", (graph,))])
    assert text.splitlines()[-1] == (
        "Ring: [3 on A] -waits for*-> [3 on C]*; [3 on C]* -> [3 on A]; [4] (* is marked)"
    )


def test_a_terminal_obeys_nothing_in_a_name():
    text = result_text(typed(named([HOSTILE, "a\nb\u202e"], ["\x9b2J\r"])))
    assert text.replace("\n", "").isprintable()
    assert printable("\x1b[2J\nok") == "\\x1b[2J\nok"


def test_a_large_shop_fits_the_terminal_and_says_what_is_left_out():
    text = result_text(typed(uniform(120, 20)), width=80)
    assert max(map(len, text.splitlines())) <= 80
    assert "100 of 120 jobs" in text
