"""A proof by clauses: it assumes a schedule below the bound, and infers a contradiction."""

from math import inf

from . import inferences as rules
from .constraints import Pool
from .facts import Cost
from .inferences import Bounds, Inference, NoSolutionError, tighten
from .lines import Lines, groups, numbers, pick
from .sharing import Model
from .work import BreachError, require


class Refutation:
    """The proof numbers its variables, its pools and its inferences, each from 1. A negative
    number is a variable's other view, or a pool with time running backwards."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._known = list(model.low)
        self._views: dict[int, int] = {}
        self._pools: dict[int, Pool] = {}
        self._inferences: dict[int, Inference] = {}

    def check(self, goal: Cost, lines: Lines) -> None:
        try:
            if goal < inf:
                tighten(self._known, self._model.cost ^ 1, 2 - int(goal))
            for word, rest in lines:
                if word == "var":
                    view, number = self._model.views[rest], len(self._views) // 2 + 1
                    self._views |= {number: view, -number: view ^ 1}
                elif word == "pool":
                    pool, number = self._pool(rest), len(self._pools) // 2 + 1
                    self._pools |= {number: pool, -number: rules.mirrored(pool)}
                elif word == "infer":
                    self._follow(self._known, numbers(rest))
                else:
                    self._inferences[len(self._inferences) + 1] = self._inference(word, rest)
        except NoSolutionError:
            return
        raise BreachError("The proof ends without a contradiction.")

    def _pool(self, name: str) -> Pool:
        if not name.startswith("group "):
            return self._model.pools[name]
        machines = range(len(self._model.facts.shop.machines))
        return self._model.group(pick(machines, numbers(name.removeprefix("group "))))

    def _follow(self, low: Bounds, hints: list[int]) -> None:
        for infer in map(self._inferences.__getitem__, hints):
            infer(low)

    def _inference(self, word: str, rest: str) -> Inference:
        model, view = self._model, self._views.__getitem__
        match word, groups(rest):
            case "nogood", [literals, hints] if len(literals) % 2 == 0:
                return self._learnt(list(map(view, literals[::2])), literals[1::2], hints)
            case "given", [booleans]:
                views = frozenset(map(view, booleans))
                require(views in model.nogoods, "The shop does not forbid this.")
                return rules.nogood(list(views), [1] * len(views))
            case "link", [[guard, source, target]]:
                return rules.links(model.links[view(guard), view(source), view(target)])
            case "cycle", ring:
                return rules.cycle([model.links[view(g), view(a), view(b)] for g, a, b in ring])
            case "total", [[]] if model.terms:
                return rules.total(model.cost, model.terms)
            case "overload", [[pool], [], [due]]:
                return rules.overload(self._pools[pool], due)
            case _, [[pool], ops, ticks]:
                return self._on_pool(word, self._pools[pool], ops, ticks)
        raise BreachError("There is no such rule.")

    def _on_pool(self, word: str, pool: Pool, ops: list[int], ticks: list[int]) -> Inference:
        require(len(set(ops)) == len(ops), "It names an operation twice.")
        holder_of = {holder.op: holder for holder in pool.holders}
        match word, [holder_of[op] for op in ops], ticks:
            case "last", [holder], [due]:
                return rules.last(pool, holder, due)
            case "after", [holder], []:
                return rules.after(pool, holder)
            case "room", [holder], [tick]:
                return rules.room(pool, holder, tick)
            case "crowd", holders, []:
                return rules.crowd(pool, holders)
            case "next", [first, second], []:
                return rules.neighbours(pool, first, second)
        raise BreachError("There is no such rule.")

    def _learnt(self, views: list[int], values: list[int], hints: list[int]) -> Inference:
        """Literals cannot all hold if assuming them leads to a contradiction."""
        low = self._known[:]
        try:
            for view, value in zip(views, values, strict=True):
                tighten(low, view, value)
            self._follow(low, hints)
        except NoSolutionError:
            return rules.nogood(views, values)
        raise BreachError("This step does not follow from its hints.")
