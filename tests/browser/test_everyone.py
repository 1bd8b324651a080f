"""Screen readers, keyboards, phones and dark mode."""

import pytest
from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import faults_of_states


def states(page):
    """Leads the page through its states, naming each."""
    user.open_example(page, user.WORKSHOP)
    for tab in page.get_by_role("tab").all_text_contents():
        user.open_tab(page, tab)
        yield tab
    user.open_tab(page, "Reasons")
    for menu in ("Help", "Export"):
        user.press(page, menu)
        yield menu
        page.keyboard.press("Escape")
    user.paste_table(page, user.TWO_JOBS)
    page.get_by_text("Change what a column holds").click()
    user.press(page, "Zoom in")
    user.press(page, "Share")
    yield "two jobs, how it was read, zoomed and shared"
    user.press(page, "Dismiss")
    user.open_example(page, "papers/szwarc-table-1.json")
    user.press(page, "More columns")
    user.open_settings(page)
    user.press(page, "+ Between jobs")
    user.cell(page, 0, 1).fill("-1")
    yield "settings and a fault"
    page.locator("#settings-fold > summary").click()
    user.paste_table(page, "Job\tA\n1\t2\n2\t-3\n")
    yield "a draft"
    page.get_by_label("Examples").select_option("first-steps/forty-jobs.json")
    user.press(page, "Stop")
    yield "a stopped search"


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_every_state_passes_axe_and_fits_the_screen(page, width, scheme):
    assert faults_of_states(page, states, width, scheme) == {}


def test_the_keyboard_reaches_the_answer_past_the_table(page):
    user.open_example(page, user.WORKSHOP)
    page.get_by_role("button", name="Skip to the answer").press("Enter")
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="By machine")).to_be_focused()
    user.cell(page, 5, 3).press("Tab")
    expect(page.get_by_role("button", name="+ Job")).to_be_focused()
    page.keyboard.press("Shift+Tab")
    expect(user.cell(page, 5, 3)).to_be_focused()


def test_memory_stays_level_over_500_edits(page):
    user.open_example(page, "papers/szwarc-table-1.json")
    user.open_tab(page, "Reasons")
    session = page.context.new_cdp_session(page)

    def after_edits(count):
        page.evaluate(
            """async count => {
                for (let k = 0; k < count; k++) {
                    const field = document.getElementById(`cell_${k % 5}_1`);
                    field.value = 1 + k % 97;
                    field.dispatchEvent(new Event('input', {bubbles: true}));
                    if (k % 10 == 0) await new Promise(resolve => setTimeout(resolve));
                }
            }""",
            count,
        )
        page.wait_for_timeout(800)  # For the last timers to fire.
        session.send("HeapProfiler.collectGarbage")
        counters, heap = session.send("Memory.getDOMCounters"), session.send("Runtime.getHeapUsage")
        memory = heap["usedSize"] + heap["backingStorageSize"]
        return counters["jsEventListeners"], counters["nodes"], memory

    listeners, nodes, memory = after_edits(20)
    later = after_edits(500)
    assert later[0] <= listeners
    assert later[1] < nodes + 300
    assert later[2] < memory + 3_000_000
