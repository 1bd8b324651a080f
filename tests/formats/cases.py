"""Small inputs from people who schedule shops, each with what must come of it.

That is a `makespan`, the time when the plan `ends`, a word that the reading `names`, or an `error`.
"""

import json
from pathlib import Path


def _cases(file):
    cases = json.loads(Path(__file__).with_name(file).read_text("utf-8"))
    return [{"file": "table.csv", "flags": [], **case} for case in cases]


EVERYDAY = _cases("everyday.json")
CASES = [*EVERYDAY, *_cases("tables.json")]
FAULTY_CELL = "Cell C2"
