"""Tables in other dress, rewritten as plain rows before they are split into cells."""

import re

from flowshop.formats.spelling.values import is_amount
from flowshop.formats.spelling.vocabulary import meaning

_LAST_REMARK = re.compile(r'(?m)(?<=\d) {1,80}+(?:#|//) (?:[^"\t,;|\n]|, [^\W\d]){1,200}+$')
_MATLAB = re.compile(r"(?:\w+ ?= ?)?\[?((?:\s*+[\d.]++(?: ++[\d.]++)++ *+;?){2,}+)\s*\]?;?")
_BOXES = str.maketrans("│║─═┌┬┐├┼┤└┴┘╔╦╗╠╬╣╚╩╝╞╪╡", "||--" + "+" * 21)
_TUPLE = re.compile(r"(?m)^ *+(?:(\w++(?: \w++)?) *+)?\(([\d.]++(?:, ?[\d.]++)++)\),? *+$")
_MOST_UNFOLDED = 2000


def plain_rows(text: str) -> str:
    """The text without remarks after a line's numbers, drawn boxes, or a matrix's brackets."""
    if " #" in text or " //" in text:
        text = _LAST_REMARK.sub("", text)
    if "，" in text and not re.search("[,;\t]", text):
        return text.replace("，", ",")
    if "─" in text or "═" in text:
        return text.translate(_BOXES)
    one_matrix = ";" in text and ("[" in text[:80] or "\n" not in text.strip())
    if one_matrix and (found := _MATLAB.fullmatch(text.strip())):
        return re.sub(r";\s*", "\n", found[1])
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
