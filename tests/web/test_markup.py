"""The page's own HTML, and the logic of looking at an answer."""

import ast
import re
from pathlib import Path

import pytest

import web
from flowshop import Job, Operation, Option, Shop
from flowshop.formats import ROLES, Options, Source
from flowshop.model.lowering import lower
from tests.web.works import work_of
from web.app.markup import sheet
from web.app.markup.reading import reading_html
from web.app.markup.settings import settings_html
from web.app.markup.work import head_html, tools_html
from web.app.prerender import first_paint
from web.app.state import attempts
from web.app.state.importing import read
from web.app.state.outlook import WHOLE, panned, slid, zoomed
from web.app.state.work import Origin

WEB = Path(web.__file__).parent


def test_the_handlers_that_are_named_are_just_those_that_exist():
    trees = {p.stem: ast.parse(p.read_text("utf-8")) for p in WEB.glob("app/handlers/[a-z]*.py")}
    defined = {
        f"{module}.{node.name}"
        for module, tree in trees.items()
        for node in tree.body
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)
        and not node.name.startswith("_")
        and [ast.unparse(each.annotation) for each in node.args.args[:2]] == ["Page", "Hit"]
    }
    sources = [WEB / "index.html", *WEB.glob("app/**/*.py")]
    text = "".join(path.read_text("utf-8") for path in sources)
    assert set(re.findall(rf'"((?:{"|".join(trees)})\.\w+)"', text)) == defined


def test_the_first_paint_is_the_solved_example():
    paint = first_paint()
    assert 'data-testid="value">43<' in paint["headline"]
    assert paint["gantt"].count('class="fs-op') == 18
    assert paint["sheet"].count("<textarea") == 28


def test_the_reading_offers_every_role():
    source = Source("jobs.csv", b"Job,A,B\nx,1,2\ny,3,4\nz,5,6")
    html = reading_html(read(Origin((source,), Options())), unfolded=True)
    assert set(ROLES) <= set(re.findall(r'<option value="(\w+)"', html))


@pytest.fixture(scope="module")
def huge():
    return work_of("|".join(["Job", *(f"M{k}" for k in range(60))]), *["x"] * 100_000)


@pytest.mark.parametrize("top", [0, 31, 12_345, 32 * 99_979, 10**9])
@pytest.mark.parametrize("left", [0, 700, 2900])
def test_the_part_drawn_covers_the_view_and_little_more(huge, top, left):
    widths = sheet.column_widths(huge)
    part = sheet.part_in_view(huge, widths, top, left, 400)
    first = min(top // sheet.ROW_HEIGHT, 99_979)
    assert {first, first + 20} <= set(part.rows)
    assert sum(widths[: part.columns.start]) <= left + widths[0]
    assert sum(widths[: part.columns.stop]) >= left + 400
    assert sheet.sheet_html(huge, widths, part).count("<input") < 1000


def test_what_was_typed_stays_text():
    text = '"><i>'
    matrix = f"Changeovers on {text}\nx\t'{text}\n'{text}\t'{text}\n"
    work = work_of(f"Job|{text}|B", f"{text}|{text}|", name=text, hours=text, changeovers=matrix)
    part = sheet.Viewport(range(1), range(1, 3))
    for html in [
        sheet.sheet_html(work, [90] * 3, part),
        sheet.sheet_html(work, [90] * 3, part, waiting=True),
        head_html(work, can_undo=True, can_redo=True),
        tools_html(work, (0, 1), "removals"),
        settings_html(work),
    ]:
        assert "&lt;i&gt;" in html
        assert "<i>" not in html


def test_the_window_zooms_round_its_anchor_and_stays_within_the_chart():
    assert zoomed(WHOLE, 2) == (0.25, 0.75)
    assert zoomed(WHOLE, 4, anchor=1) == (0.75, 1)
    assert zoomed((0.75, 1), 0.5) == (0.5, 1)
    assert zoomed((0.5, 1), 0.1) == WHOLE
    assert panned((0.25, 0.75), -9) == slid((0.25, 0.75), 0) == (0, 0.5)


def test_an_attempt_starts_as_typed_and_is_regrouped_and_moved():
    shop = work_of("Job|A|B|After", "x|1|1|y", "y|1|1|", "z|1|1|").shop()
    text = attempts.first_attempt(lower(shop))
    assert text == "y, x, z"
    text = attempts.moved(attempts.regrouped(text, shop, by_machine=True), shop, 1, 2, 0)
    assert text == "A: y, x, z\nB: z, y, x"
    assert attempts.regrouped(text, shop, by_machine=False) == "y, x, z"


def test_an_attempt_lists_a_job_on_the_machine_chosen_and_leaves_history_out():
    lathes = [Option("Haas", 4), Option("Mazak", 5)]
    done = Job("old", [Operation("Haas", 1, actual={"start": -2, "end": -1})])
    shop = Shop([done, *(Job(name, [Operation(options=lathes)]) for name in "xy")])
    assert attempts.first_attempt(lower(shop)) == "old, x, y"
    text = attempts.regrouped("old, y, x", shop, by_machine=True)
    assert text == "Haas: y\nMazak: x"
    assert attempts.regrouped(text, shop, by_machine=False) == "old, y, x"
