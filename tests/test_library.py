import pytest

import flowshop
from tests.views.cases import overbooked, texts

SHOP = flowshop.flow_shop([[3, 2, 4], [1, 4, 2], [2, 9, 1]])


def test_a_saved_shop_opens_unchanged(tmp_path):
    flowshop.write(SHOP, tmp_path / "shop.json")
    assert flowshop.read(tmp_path / "shop.json") == SHOP


def test_the_suffix_picks_the_form(tmp_path):
    result = flowshop.solve(SHOP)
    flowshop.write(result, tmp_path / "gantt.SVG")
    flowshop.write(result, tmp_path / "akers.svg", akers=("3", "1"))
    assert "Akers" in (tmp_path / "akers.svg").read_text(encoding="utf-8")
    assert "Akers" not in (tmp_path / "gantt.SVG").read_text(encoding="utf-8")
    with pytest.raises(flowshop.InputError, match=r"'\.pdf' file\. Use \.svg"):
        flowshop.write(result, tmp_path / "out.pdf")
    with pytest.raises(flowshop.InputError, match="Cannot write"):
        flowshop.write(result, tmp_path / "absent" / "out.csv")


def test_a_method_that_declines_says_why():
    [verdict] = [each for each in flowshop.checklist(SHOP) if each.method == "johnson-3"]
    assert not verdict.applies
    assert verdict.reason in " ".join(flowshop.explain(SHOP, "johnson-3").split())


def test_a_notebook_shows_the_chart():
    assert "<svg" in flowshop.solve(SHOP)._repr_html_()


def test_a_result_without_a_schedule_tells_why_wherever_it_can(tmp_path):
    result = flowshop.solve(overbooked())
    for suffix in (".json", ".html"):
        flowshop.write(result, tmp_path / f"out{suffix}")
        assert "cannot both meet" in (tmp_path / f"out{suffix}").read_text(encoding="utf-8")
    for suffix in (".svg", ".png", ".csv", ".xlsx"):
        with pytest.raises(flowshop.NoScheduleError, match="cannot both meet"):
            flowshop.write(result, tmp_path / f"out{suffix}")
        assert not (tmp_path / f"out{suffix}").exists()
    assert all(demand in flowshop.explain(result) for demand in result.demands)
    assert texts(result._repr_html_(), ".//li") == list(result.demands)
