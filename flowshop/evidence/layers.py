"""The prefixes of a flow shop's order that neither a bound nor a rival rules out."""

from flowshop.evidence.attempt import TOO_LARGE, TOO_WEAK, Argument, Attempt, Shortfall
from flowshop.verify.facts import Cost
from flowshop.verify.prefixes import Prefix, Prefixes

MOST_CHILDREN = 600_000
"""Of one layer. The verifier holds them all at once."""


def list_prefixes(line: Prefixes, goal: Cost) -> Attempt:
    layer, lines = [line.empty], ["by prefixes"]
    for length in range(1, len(line.jobs) + 1):
        if len(layer) * len(layer[0].left) > MOST_CHILDREN:
            return TOO_LARGE
        alike: dict[object, list[tuple[Prefix, int, int]]] = {}
        for parent, prefix in enumerate(layer, 1):
            for job, child in line.children(prefix):
                alike.setdefault(child[:2], []).append((child, parent, job + 1))
            yield
        layer = []
        for children in alike.values():
            kept: list[Prefix] = []
            children.sort(key=lambda each: (each[0].cost, sum(each[0].front)))
            for child, parent, job in children:
                is_beaten = any(line.dominates(rival, child) for rival in kept)
                if not is_beaten and not line.reaches(child, goal):
                    kept.append(child)
                    lines.append(f"prefix {parent} {job}")
            layer += kept
            yield
        lines.append(f"layer {length}")
        if not layer:
            return Argument(goal, lines)
    return Shortfall(TOO_WEAK, min(prefix.cost for prefix in layer))
