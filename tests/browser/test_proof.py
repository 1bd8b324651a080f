"""Checking a proof in the page, and taking it away with its verifier."""

import re
import subprocess
import sys
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import PATIENCE_MS, axe_violations, wait_until_settled

JOB_SHOP = "Job\tRoute\n1\tA5 B2 C4\n2\tA4 C2 B6\n3\tB3 A4 C5\n4\tC4 B2 A3\n"
CLASH = "Job\tA\tHard deadline\n1\t3\t4\n2\t3\t5\n"


def status(page):
    return page.locator("#headline .fs-status")


def checked(page, label="Check this proof"):
    user.press(page, label)
    box = page.get_by_test_id("proof")
    expect(box).to_contain_text("Checked", timeout=PATIENCE_MS)
    return box


def test_a_searched_answer_is_checked_and_its_archive_verifies_elsewhere(page, tmp_path):
    user.paste_table(page, JOB_SHOP)
    expect(status(page)).to_have_text("optimal, by search")
    value = page.get_by_test_id("value").text_content()
    expect(checked(page)).to_contain_text(f"No schedule has a makespan below {value}.")
    expect(status(page)).to_have_text("optimal, checked")
    expect(page.get_by_role("button", name="Download proof and verifier")).to_be_focused()
    with page.expect_download() as download:
        user.press(page, "Download proof and verifier")
    ZipFile(download.value.path()).extractall(tmp_path)
    command = [sys.executable, "-ES", "-m", "verify", "problem.json", "result.json", "proof.txt"]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (ran.returncode, ran.stdout.split(".")[0]) == (0, "Verified")

    user.cell(page, 0, 1).fill("A6 B2 C4")
    wait_until_settled(page)
    expect(status(page)).to_have_text("optimal, by search")
    expect(page.get_by_test_id("proof")).to_have_count(0)


def test_a_rule_offers_the_check_after_its_reasons(page):
    user.paste_table(page, user.TABLE_1)
    user.open_tab(page, "Reasons")
    expect(status(page)).to_have_text("optimal")
    expect(page.get_by_role("button", name="Check this proof")).to_have_count(0)
    user.press(page, "All steps")
    checked(page)
    expect(status(page)).to_have_text("optimal, checked")
    user.press(page, "One step at a time")


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_a_check_can_be_stopped_and_each_state_passes_axe(page, width, scheme):
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    page.get_by_label("Examples").select_option("first-steps/forty-jobs.json")
    a_while = re.compile("Searching for [3-9] s")  # A busy machine may skip a second.
    expect(page.locator("#search-text")).to_contain_text(a_while, timeout=PATIENCE_MS)
    user.press(page, "Stop")
    user.press(page, "Check this bound")
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.get_by_test_id("proof").get_by_role("button", name="Stop").click()
    expect(page.get_by_role("button", name="Check this bound")).to_be_visible()

    user.paste_table(page, CLASH)
    user.press(page, "Check this proof")
    faults = axe_violations(page)
    expect(page.get_by_test_id("proof")).to_contain_text("exists.", timeout=PATIENCE_MS)
    expect(status(page)).to_have_text("infeasible, checked")
    assert faults + axe_violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width
