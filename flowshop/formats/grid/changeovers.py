"""A shop's changeovers as the text of the page's setting."""

from collections.abc import Mapping

from flowshop.formats.building.changeovers import names_all
from flowshop.formats.sheet import Cells, join_cells
from flowshop.formats.spelling.names import (
    FIRST,
    case_twins,
    clean,
    quote,
    spell_name,
)
from flowshop.formats.spelling.values import UNITS, spell_number
from flowshop.formats.spelling.vocabulary import CHANGEOVER_CORNER
from flowshop.model.machine import Changeover, Setups
from flowshop.model.shop import Shop


def spell_changeovers(shop: Shop) -> str:
    """The shop's changeovers as text that `matrices_in` reads back."""
    blocks = []
    families = {job.family for job in shop.jobs if job.family}
    for word, kind in (("Family", "family_setups"), ("Job", "setups"), ("First", "first_setups")):
        sharing: dict[str, list[str]] = {}
        for machine in shop.machines:
            if setups := getattr(machine, kind):
                is_first = kind == "first_setups"
                text = join_cells(
                    _first_cells(setups, shop) if is_first else _matrix_cells(setups, families)
                )
                sharing.setdefault(text, []).append(machine.name)
        for text, names in sharing.items():
            plain = (name if _is_plain(name) else quote(name) for name in names)
            where = "" if len(names) == len(shop.machines) else f" on {', '.join(plain)}"
            blocks.append(join_cells([[f"{word} changeovers{where}"]]) + text)
    return "\n".join(blocks)


def _spell(time: Changeover) -> str:
    return time if isinstance(time, str) else spell_number(time)


def _is_plain(name: str) -> bool:
    return (
        name.isalnum() and name == clean(name) and not names_all(name) and name.lower() not in UNITS
    )


def _first_cells(row: Mapping[str, Changeover], shop: Shop) -> Cells:
    twins = case_twins([*row, *shop.job_index, *(job.family for job in shop.jobs if job.family)])
    labels = (quote(name) if name in twins else spell_name(name) for name in row)
    return [[CHANGEOVER_CORNER, *labels], [FIRST, *map(_spell, row.values())]]


def _matrix_cells(setups: Setups, families: set[str]) -> Cells:
    afters = dict.fromkeys(after for row in setups.values() for after in row)
    columns = [
        *(name for name in setups if name in afters),
        *(n for n in afters if n not in setups),
    ]
    twins = case_twins([*setups, *columns, *families])
    label = {n: quote(n) if n in twins else spell_name(n) for n in [*setups, *columns]}
    listed = sum(map(len, setups.values()))
    if columns and len(setups) * len(columns) <= 4 * listed + 100:
        return [[CHANGEOVER_CORNER, *(label[name] for name in columns)]] + [
            [label[before], *(_spell(row[n]) if n in row else "-" for n in columns)]
            for before, row in setups.items()
        ]
    cells = [["From", "To", "Time"]]
    for before, row in setups.items():
        pairs = [[label[after], _spell(time)] for after, time in row.items()]
        cells += ([label[before], *pair] for pair in pairs or [["", "-"]])
    return cells
