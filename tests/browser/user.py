"""What a user does on the page, in a few words each."""

import json

from playwright.sync_api import expect

from tests.browser.harness import PATIENCE_MS, wait_until_settled

TABLE_1 = "Job\tA\tB\n1\t3\t4\n2\t5\t2\n3\t4\t1\n4\t6\t4\n5\t2\t5\n"
TWO_JOBS = "Job\tRoute\n1\tA5 B2 C4 D1 E3\n2\tA4 C2 E1 D2 B2\n"
WORKSHOP = "first-steps/workshop.json"

expect.set_options(timeout=PATIENCE_MS / 6)


def cell(page, row, column):
    """Row -1 is the header."""
    return page.locator(f"#cell_{row}_{column}")


def cells(page):
    """The text of the cells that are drawn, row by row."""
    return page.locator("#sheet tr[aria-rowindex]").evaluate_all(
        "rows => rows.map(row => [...row.querySelectorAll('input')].map(field => field.value))"
    )


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()


def paste(page, text, into=None):
    """Through the real clipboard: into a field, or with the focus nowhere."""
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    if into is None:
        page.evaluate("document.activeElement.blur()")
    else:
        into.focus()
    page.keyboard.press("Control+V")


def paste_table(page, text):
    paste(page, text)
    wait_until_settled(page)


def open_example(page, file):
    page.get_by_label("Examples").select_option(file)
    wait_until_settled(page)


def open_file(page, name, content):
    data = content.encode() if isinstance(content, str) else content
    page.set_input_files("input[type=file]", {"name": name, "mimeType": "", "buffer": data})


def open_settings(page):
    if page.locator("#settings-fold").get_attribute("open") is None:
        page.locator("#settings-fold > summary").click()


def set_field(page, label, text):
    field = page.locator("#settings").get_by_label(label, exact=True).filter(visible=True)
    field.fill(text)
    field.press("Enter")


def expect_value(page, value):
    expect(page.get_by_test_id("value")).to_have_text(str(value))


def export(page, label):
    """The path of the file that an entry of the Export menu saves."""
    press(page, "Export")
    with page.expect_download(timeout=PATIENCE_MS) as download:
        page.locator("#export-menu").get_by_role("button", name=label).click()
    return download.value.path()


def exported_json(page, label):
    return json.loads(export(page, label).read_text(encoding="utf-8"))
