"""A browser whose WebAssembly has no 128-bit vectors gets the same search, interpreted."""

from random import Random

from playwright.sync_api import expect

import flowshop
from flowshop.model.lowering import lower
from flowshop.run import Run
from tests.browser import user
from tests.browser.harness import PATIENCE_MS, axe_violations

VALUE = "+document.querySelector('[data-testid=value]').textContent.replace(',', '')"
# It goes ahead of Pyodide, in the page and in each worker. Pyodide compiles by other calls.
WITHOUT_VECTORS = """
const usesVectors = code => code instanceof Uint8Array && code.includes(0x7b);
const validate = WebAssembly.validate;
WebAssembly.validate = code => !usesVectors(code) && validate(code);
WebAssembly.Module = new Proxy(WebAssembly.Module, {construct(Module, [code]) {
    if (code.length > 2000 && usesVectors(code)) throw new WebAssembly.CompileError("no vectors");
    return new Module(code);
}});
"""


def take_vectors_away(page):
    def amend(route):
        response = route.fetch()
        route.fulfill(response=response, body=f"{{{WITHOUT_VECTORS}}}\n{response.text()}")

    page.context.route("**/pyodide.mjs", amend)


def table(jobs, machines):
    rng = Random(1)
    rows = [[f"J{j}", *(str(rng.randint(1, 99)) for _ in range(machines))] for j in range(jobs)]
    return "\n".join(map(",".join, [["Job", *(f"M{k}" for k in range(machines))], *rows]))


def test_small_shops_are_still_proved_and_larger_ones_improve_with_a_word_of_why(visit):
    page = visit(before=take_vectors_away)
    user.open_file(page, "small.csv", table(6, 5))
    expect(page.get_by_test_id("gantt")).to_contain_text("M4")
    expect(page.get_by_test_id("status")).to_have_text("optimal", timeout=PATIENCE_MS)

    # Too large for the page's own thread, so the gain comes from a worker.
    user.open_file(page, "large.csv", table(20, 10))
    expect(page.locator("#search-text")).to_contain_text("lacks WebAssembly's vector")
    unsearched = Run(lower(flowshop.parse(table(20, 10)))).result().value
    page.wait_for_function(f"() => {VALUE} < {unsearched}", timeout=PATIENCE_MS)
    page.evaluate("document.body.dataset.state == 'solving' && window['search-button'].click()")
    assert page.locator("#banners .warning").count() == 0
    assert axe_violations(page) == []
