"""The engine's journal as the lines of a proof, with only the clauses that the end needs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from flowshop.evidence.attempt import line
from flowshop.evidence.translation import Translation
from flowshop.search.engine import trail
from flowshop.search.engine.trail import CLAUSE, KIND_BITS, KINDS

Key = TypeVar("Key")

WORDS = {
    trail.OVERLOAD: "overload",
    trail.LAST_OF_SET: "last",
    trail.AFTER_SET: "after",
    trail.TIMETABLE: "room",
    trail.TOO_MANY: "crowd",
    trail.NOTHING_BETWEEN: "next",
}


class JournalSpan(NamedTuple):
    """Where its literals and its causes stand in the journal, and the cause that stands for it."""

    literals: slice
    causes: slice
    clause: int | None

    @property
    def is_for_good(self) -> bool:
        """Whether it narrows the bounds that hold without any decision."""
        return bool(self.literals.stop - self.literals.start <= 2)


class OnDemand(dict[Key, str]):
    def __init__(self, make: Callable[[Key], str]) -> None:
        self._make = make

    def __missing__(self, key: Key) -> str:
        made = self[key] = self._make(key)
        return made


class Transcript:
    """Variables, pools and inferences are declared when they are first needed."""

    def __init__(self, source: Translation, words: Sequence[int], details: Sequence[int]) -> None:
        self._source, self._words, self._details = source, words, details
        self._lines, self._count = ["by clauses"], 0
        self._variables: OnDemand[str] = OnDemand(
            lambda n: self._declare("var", n, self._variables)
        )
        self._pools: OnDemand[str] = OnDemand(lambda n: self._declare("pool", n, self._pools))
        self._views, self._causes = OnDemand(self._view), OnDemand(self._cause)
        self._inferences, self._stored = OnDemand(self._infer), OnDemand(self._stored_rule)
        self._holders = [(name, h.op) for name, pool in source.pools.items() for h in pool.holders]

    def lines(self) -> list[str]:
        if units := [self._given(each) for each in self._source.units]:
            self._lines.append(line("infer", units))
        for record in self._needed():
            hints = " ".join(map(self._causes.__getitem__, self._words[record.causes]))
            if record.clause is not None:
                literals = self._words[record.literals]
                pairs = zip(
                    map(self._views.__getitem__, literals[::2]), literals[1::2], strict=True
                )
                text = " ".join([f"{view} {value}" for view, value in pairs])
                hints = self._causes[record.clause] = self._infer(f"nogood {text} : {hints}")
            if record.is_for_good and hints:
                self._lines.append(f"infer {hints}")
        return self._lines

    def _needed(self) -> list[JournalSpan]:
        words, records, at, serial = self._words, [], 0, len(self._source.nogoods)
        while at < len(words):
            literals = slice(at + 1, at + 1 + 2 * words[at])
            causes = slice(literals.stop + 1, literals.stop + 1 + words[literals.stop])
            records.append(
                JournalSpan(literals, causes, CLAUSE + KINDS * serial if words[at] else None)
            )
            serial, at = serial + bool(words[at]), causes.stop
        needed, used = [], set[int]()
        for record in reversed(records):
            if record.is_for_good or record.clause in used:
                needed.append(record)
                used.update([each for each in words[record.causes] if each % KINDS == CLAUSE])
        return needed[::-1]

    def _declare(self, word: str, name: str, declared: OnDemand[str]) -> str:
        self._lines.append(f"{word} {name}")
        return str(len(declared) + 1)

    def _infer(self, text: str) -> str:
        self._lines.append(text)
        self._count += 1
        return str(self._count)

    def _view(self, view: int) -> str:
        return "-" * (view & 1) + self._variables[self._source.names[view >> 1]]

    def _given(self, booleans: Sequence[int]) -> str:
        return self._inferences[line("given", map(self._views.__getitem__, booleans))]

    def _link(self, edge: int) -> str:
        return " ".join(map(self._views.__getitem__, self._source.link_keys[edge >> 1]))

    def _cause(self, cause: int) -> str:
        kind, subject = cause % KINDS, cause >> KIND_BITS
        if kind == trail.STORED:
            details = self._details
            return self._stored[tuple(details[subject : subject + 2 + details[subject + 1]])]
        if kind == CLAUSE:
            return self._given(self._source.nogoods[subject])
        return self._inferences["total" if kind == trail.TERM else f"link {self._link(subject)}"]

    def _stored_rule(self, detail: tuple[int, ...]) -> str:
        rule, _, *remarks = detail
        if rule == trail.CYCLE:
            edges = remarks if remarks[0] & 1 else remarks[::-1]
            return self._inferences["cycle " + " : ".join(map(self._link, edges))]
        name, side = self._holders[remarks[0] >> 1][0], remarks[0] & 1
        ticks = []
        if rule in (trail.OVERLOAD, trail.LAST_OF_SET, trail.TIMETABLE):
            scale = self._source.pools[name].capacity if rule == trail.OVERLOAD else 1
            ticks = [remarks.pop() // scale - side]  # The engine mirrors t as 1 - t.
        ops = [] if rule == trail.OVERLOAD else [self._holders[each >> 1][1] for each in remarks]
        pool = "-" * side + self._pools[name]
        return self._inferences[line(WORDS[rule], [pool, ":", *ops, ":", *ticks])]
