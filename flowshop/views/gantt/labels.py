"""Names on bars. Where one does not fit, the part that tells it from the others stays."""

import re
from collections.abc import Sequence
from os.path import commonprefix

_MOST_NAMES = 5000


def shorter_names(names: Sequence[str]) -> dict[str, list[str]]:
    """For each name, ever shorter forms: without the words, and then without the letters, that all
    names of its pattern share. "WO-2417" gives "2417" and "17"."""
    groups: dict[str, list[str]] = {}
    for name in names[:_MOST_NAMES]:
        groups.setdefault(name[:2], []).append(name)
    forms: dict[str, list[str]] = {}
    for group in groups.values():
        start = commonprefix(group)  # noqa: RUF071
        end = commonprefix([name[len(start) :][::-1] for name in group])  # noqa: RUF071
        if len(group) > 1 and min(map(len, group)) > len(start) + len(end):
            words, last_words = (len(re.sub(r"[^\W_]+$", "", part)) for part in (start, end))
            cuts = (words, 0), (words, last_words), (len(start), last_words), (len(start), len(end))
            forms |= {name: [name[a : len(name) - b] for a, b in cuts] for name in group}
    # Two patterns may end alike, as WO-17 and PO-17 do.
    owners: dict[str, set[str]] = {name: {name} for name in names[:_MOST_NAMES]}
    for name, shorter in forms.items():
        for form in shorter:
            owners.setdefault(form, set()).add(name)
    return {name: [f for f in shorter if owners[f] == {name}] for name, shorter in forms.items()}
