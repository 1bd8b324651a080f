"""Tables in other dress, rewritten as plain rows before they are split into cells."""

import re

from flowshop.formats.spelling.values import is_amount
from flowshop.formats.spelling.vocabulary import meaning

_LAST_REMARK = re.compile(r'(?m)(?<=\d) {1,80}+(?:#|//) (?:[^"\t,;|\n]|, [^\W\d]){1,200}+$')
_MATLAB = re.compile(r"(?:\s*+[\d.]++(?: ++[\d.]++)++ *+;?){2,}+")
_MATH = re.compile(
    r"\\\(([^\n\t|]{1,80}?)\\\)|\$((?=[^$]{0,40}[_\\])[^$\n\t|,;]{1,40}|[A-Za-z]|\d{1,9})\$"
)
_BOXES = str.maketrans("│║─═┌┬┐├┼┤└┴┘╔╦╗╠╬╣╚╩╝╞╪╡", "||--" + "+" * 21)
_TUPLE = re.compile(r"(?m)^ *+(?:(\w++(?: \w++)?) *+)?\(([\d.]++(?:, ?[\d.]++)++)\),? *+$")
_MOST_UNFOLDED = 2000
"""In lines. Every width of table is tried, so a longer text would be slow."""


def without_remarks(text: str) -> tuple[str, list[int]]:
    """The text without the remarks after a line's numbers, and the lines that had one."""
    if " #" not in text and " //" not in text:
        return text, []
    lines = [_LAST_REMARK.subn("", line) for line in text.split("\n")]
    return "\n".join(line for line, _ in lines), [n for n, (_, found) in enumerate(lines) if found]


def without_math(text: str) -> str:
    r"""A web page's formulas as plain text.

    >>> without_math(r"Machine \( M_{1} \), $\text{J}_2$")
    'Machine M1, J2'
    """

    def plain(found: re.Match[str]) -> str:
        bare = re.sub(r"\\(?:text|math)[a-z]*|\\displaystyle|[{}_^]", "", found[1] or found[2])
        return " ".join(re.sub(r"\\[,; ]", " ", bare).split())

    return _MATH.sub(plain, text) if "\\(" in text or "$" in text else text


def plain_rows(text: str) -> str:
    """The text without formulas' marks, drawn boxes, or the brackets round each row."""
    text = without_math(text)
    if "，" in text and not re.search("[,;\t]", text):
        return text.replace("，", ",")
    if "─" in text or "═" in text:
        return text.translate(_BOXES)
    if ";" in text and "\n" not in text.strip() and _MATLAB.fullmatch(text.strip()):
        return re.sub(r";\s*", "\n", text)
    if _TUPLE.match(text) and not _TUPLE.sub("", text).strip():
        # One bracket to a job holds its times, rather than a route of one step.
        return _TUPLE.sub(lambda found: ",".join(filter(None, found.groups())), text)
    return _refolded(text) or text


def _refolded(text: str) -> str | None:
    """A table that was copied from a PDF or a web page with each cell on a line of its own."""
    if text.count("\n") > _MOST_UNFOLDED or re.search(r"[\t;|]|,\D", text):
        return None
    cells = [line.strip() for line in text.split("\n") if line.strip()]
    if not cells or meaning(cells[0]) not in ("job", "machine"):
        return None
    numeric = list(map(is_amount, cells))
    for width in (w for w in range(2, len(cells) // 3 + 1) if len(cells) % w == 0):
        starts = range(width, len(cells), width)
        named = not any(numeric[i] for i in starts)
        numbered = all(cells[i] == str(i // width) for i in starts)
        if (named or numbered) and all(all(numeric[i + 1 : i + width]) for i in starts):
            return "\n".join("\t".join(cells[i : i + width]) for i in (0, *starts))
    return None
