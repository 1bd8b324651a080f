"""The verifier's constraints as the engine's model. Both number their variables alike."""

from itertools import chain

from flowshop.evidence.witnesses import machine_groups
from flowshop.model.calendars import Calendars
from flowshop.model.hours import ROUND_THE_CLOCK, Hours
from flowshop.model.numbers import Ruler
from flowshop.model.shop import Shop
from flowshop.search.engine import model as engine
from flowshop.verify.constraints import FALSE, TRUE, Pool
from flowshop.verify.counts import Count
from flowshop.verify.sharing import Model

DECIDED = ("on", "unit", "before", "ahead")
"""The kinds of Boolean that the search branches on. The others follow from them."""


class Translation:
    """`link_keys`, `nogoods` and `pools` tell what the engine's links, clauses and pools were."""

    def __init__(self, shop: Shop, given: Model) -> None:
        self.given, facts = given, given.facts
        self.names = list(given.views)
        self.pools = dict(given.pools)
        for machines in machine_groups(facts):
            if len(machines) > 1 and len((pool := given.group(machines)).holders) > pool.capacity:
                self.pools[" ".join(["group", *(str(each + 1) for each in machines)])] = pool
        self._shop, self._hours = shop, {None: ROUND_THE_CLOCK} | self._listed_hours()
        self._numbers: dict[Count, int] = {count: k for k, count in enumerate(self._hours)}

        counts = {link.source_count for links in given.links.values() for link in links}
        last = max(count(given.horizon) for count in [abs, *filter(None, counts)])
        furthest = max(last, -given.counts.origin, *(abs(due or 0) for due in facts.dues))
        model = self.model = engine.Model(reach=3 * furthest + 2, low=list(given.low))
        model.objective, model.terms = given.cost, given.terms
        self._add_choices()
        self.link_keys = [key for key, links in given.links.items() for _ in links]
        for link in chain.from_iterable(given.links.values()):
            source, target = engine.Point(*link.source), engine.Point(*link.target)
            hours = self._number(link.source_count), self._number(link.target_count)
            model.counted_link(source, target, link.gap, hours, link.guard)
        self.nogoods = [sorted(each) for each in given.nogoods if len(each) > 1]
        self.units = [sorted(each) for each in given.nogoods if len(each) < 2]
        model.clauses = [[boolean ^ 1 for boolean in each] for each in self.nogoods]
        model.facts = [(each[0] ^ 1 if each else FALSE, 1) for each in self.units]
        model.pools = [self._pool(name, pool) for name, pool in self.pools.items()]
        self.calendars = list(self._hours.values())

    def _listed_hours(self) -> dict[Count, Hours]:
        counts, ticks, hours = self.given.counts, self.given.facts.ticks, {}
        for listed, count in counts.made.items():
            spans = [(ticks(begin), ticks(end)) for begin, end in listed]
            early = [(a, min(b, counts.steady)) for a, b in spans if a < counts.steady]
            steady = [(max(a, counts.steady), b) for a, b in spans if b > counts.steady]
            period = counts.period if steady else 0
            hours[count] = Hours.of(early + steady, len(early) if steady else 0, period)
        return hours

    def _number(self, count: Count) -> int:
        if count not in self._numbers:  # The one count that is not listed leaps over the pauses.
            calendars = Calendars(self._shop, Ruler(self.given.facts.tick).__getitem__, 0)
            leaping = calendars.clock_time
            self._numbers[count], self._hours[count] = len(self._numbers), calendars.all[leaping]
        return self._numbers[count]

    def _add_choices(self) -> None:
        given, model = self.given, self.model
        is_counted = given.facts.objective == "late-jobs"
        kinds = (*DECIDED, "late") if is_counted else DECIDED
        model.may_branch = [int(name.partition(" ")[0] in kinds) for name in self.names]
        for op in given.facts.ops:
            if len(op.ways) > 1:
                quickest_first = sorted(op.ways, key=op.lengths.__getitem__)
                model.groups.append([given.on[op, machine] for machine in quickest_first])
        units: dict[str, list[int]] = {}
        for name, view in given.views.items():
            if name.startswith("unit "):
                units.setdefault(name.rpartition(" ")[0], []).append(view)
        model.groups += units.values()
        model.groups += ([term ^ 1, term] for term, _ in given.terms if is_counted)

    def _pool(self, name: str, pool: Pool) -> engine.Pool:
        holders = [
            engine.Holder(
                op - 1,
                engine.Point(*start),
                engine.Point(*until),
                present,
                amount,
                length,
                rank=self.given.views.get(f"turn {op}", TRUE),
            )
            for op, start, until, present, amount, length in pool.holders
        ]
        made = engine.Pool(pool.capacity, self._number(pool.count), holders)
        ops = [holder.op for holder in pool.holders]
        if pool.before:
            made.before = [[pool.before.get((a, b), FALSE) for b in ops] for a in ops]
            made.is_chained = (
                bool(pool.next) or name.startswith("unit") or self.given.facts.same_order
            )
        if pool.next:
            made.neighbours = [[pool.next.get((a, b), TRUE) for b in ops] for a in ops]
        return made
