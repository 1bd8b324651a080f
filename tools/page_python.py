"""Lets a test or a benchmark run Python inside the page's own interpreter."""

import json
from textwrap import dedent
from typing import Any

from playwright.sync_api import Page

_EXPOSE = "import js, _pyscript; js.interpreter = _pyscript.interpreter"


def run_python(page: Page, code: str, expression: str = "None") -> Any:
    """Runs `code`, then gives the value of `expression` by way of JSON. Both may use `await`.

    Names stay defined from one call to the next.
    """
    if not page.evaluate("'interpreter' in window"):
        page.add_script_tag(content=_EXPOSE, type="py")
        page.wait_for_function("'interpreter' in window")
    program = f"{dedent(code)}\nimport json\njson.dumps({expression})"
    return json.loads(page.evaluate("program => interpreter.runPythonAsync(program)", program))
