"""The manual's pages, and the examples in them."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

_INLINE_COMMAND = re.compile(
    r"`((?:\S*python|pip|git|uv) [^`]+|flowshop (?:solve|check|methods|exercises|verify) [^`]+)`"
)


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def shell_lines(text):
    """The commands in `sh` blocks and then those in the running text, without their comments."""
    lines = "".join(blocks(text, "sh")).replace("\\\n", "").splitlines()
    lines += _INLINE_COMMAND.findall(text)
    return [" ".join(line.partition(" #")[0].split()) for line in lines if line.strip()]


def is_the_products(line):
    """These run with their page's files, in `test_docs.py`."""
    return line.startswith(("flowshop ", "python -m verify "))
