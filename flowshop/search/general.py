"""How the tactics that take every problem divide a worker's effort."""

import os

from flowshop.search.anneal.rounds import Annealing
from flowshop.search.engine.encoding import MOST_PAIRS, pair_count
from flowshop.search.engine.tactics import Learning
from flowshop.search.forms import Forms
from flowshop.search.incumbent import Incumbent
from flowshop.search.prices import Pricing
from flowshop.search.scheduler import Entry, Team


def general_entries(team: Team, forms: Forms, best: Incumbent) -> list[Entry]:
    layout = forms.layout
    pricing = Pricing(layout, best)
    a, p, b, r, pr = map(float, os.environ.get("SH", "1 1 0.2 1 1").split())
    entries = []
    if a:
        entries.append(
            Entry(
                Annealing(team, best, layout, pricing.worths if pricing.guides else None).tactic()
            )
        )
    if pricing.applies and pr:
        entries.append(Entry(pricing.tactic(team)))
    if pair_count(forms.problem) <= MOST_PAIRS:
        learning = Learning(team, best, forms.problem)
        entries += [
            Entry(t(s))
            for t, s in ((learning.proving, p), (learning.bounding, b), (learning.resolving, r))
            if s
        ]
    return entries
