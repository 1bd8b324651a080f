import pytest

from flowshop.course.comparison import compared
from flowshop.formats.export.timetable import Timetable
from flowshop.model.routed import routed
from flowshop.views import tables
from flowshop.views.akers import path_svg
from flowshop.views.chips import order_html
from flowshop.views.comparison import comparison_table
from flowshop.views.gantt import gantt_svg
from flowshop.views.markup import Markup, join, tag
from flowshop.views.notebook import notebook_html
from flowshop.views.tabular import table_html
from flowshop.views.work_lists import work_lists_html
from flowshop.views.worksheet import shop_html
from tests.views.cases import HOSTILE, named, tree, typed


def test_text_is_escaped_once_and_markup_never():
    inner = tag("i", "a < b")
    assert tag("p", inner, "&") == "<p><i>a &lt; b</i>&amp;</p>"
    assert join([inner, "<"]) == "<i>a &lt; b</i>&lt;"


def test_markup_in_an_attribute_is_text():
    assert tree(tag("p", title=Markup('"><b>')))[0].get("title") == '"><b>'


def test_any_character_gives_well_formed_xml():
    everything = "".join(map(chr, range(0x10000)))
    assert len(tree(tag("p", everything, title=everything))[0].text) == len(everything)


@pytest.mark.parametrize(
    "view",
    [
        lambda r: gantt_svg(Timetable.of(r)),
        lambda r: gantt_svg(Timetable.of(r), by="job", standalone=True),
        lambda r: path_svg(routed(r.problem), r.schedule, (0, 1)),
        lambda r: tables.times_html(Timetable.of(r)),
        lambda r: tables.jobs_html(Timetable.of(r)),
        lambda r: tables.limits_html(Timetable.of(r)),
        lambda r: work_lists_html(Timetable.of(r)),
        lambda r: table_html(comparison_table(compared(r, []))),
        lambda r: shop_html(r.shop),
        order_html,
        notebook_html,
    ],
)
def test_names_stay_text(view):
    root = tree(view(typed(named([HOSTILE, "B"], [HOSTILE, "M"]))))
    assert not [element for element in root.iter() if "onclick" in element.attrib]
    assert 'R&D <b onclick="x">ü' in "".join(root.itertext())
