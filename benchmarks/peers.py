"""CP-SAT and PyJobShop on two workers, on the first instance of each size.

Our own figures, on one worker, come from the last run of `benchmarks.standard`.
"""

from argparse import ArgumentParser
from collections.abc import Callable
from multiprocessing import TimeoutError as TookTooLong
from multiprocessing import get_context
from statistics import mean

from benchmarks import cpsat_peer, pyjobshop_peer
from benchmarks.instances import (
    SETS,
    Instance,
    add_data_option,
    first_of_each_size,
    instances,
    sets_at_hand,
)
from benchmarks.records import markdown, percent_above, save, saved
from flowshop.model.lowering import lower
from flowshop.model.routed import Routed, routed

Peer = Callable[[Routed, float, int], int | None]

PEERS: dict[str, Peer] = {"CP-SAT": cpsat_peer.solve, "PyJobShop": pyjobshop_peer.solve}
COMPARED = ("flow", "la", "job")
WORKERS = 2
SECONDS_TO_BUILD = 20


def run(peer: Peer, instance: Instance, seconds: float) -> int | None:
    """None if the peer finds nothing, or cannot build its model in the time allowed on top."""
    problem = routed(lower(instance.shop()))
    assert problem is not None
    with get_context("spawn").Pool(1) as pool:
        try:
            cost = pool.apply_async(peer, (problem, seconds, WORKERS)).get(
                seconds + SECONDS_TO_BUILD
            )
        except TookTooLong:
            return None
    return None if cost is None else int(problem.exact_cost(cost))


def comparison(key: str) -> list[dict[str, str]]:
    """The peers' saved values for this set, with ours under "flowshop"."""
    ours = {row["name"]: row["value"] for row in saved(key)}
    return [row | {"flowshop": ours[row["name"]]} for row in saved("peers") if row["set"] == key]


def summary(key: str, peer: str) -> list[object]:
    rows = comparison(key)
    found = [row for row in rows if row[peer]]

    def gap(solver: str) -> str:
        gaps = [percent_above(int(row[solver]), int(row["best_known"])) for row in found]
        return f"{mean(gaps):.2f}%"

    as_good = sum(not row[peer] or int(row["flowshop"]) <= int(row[peer]) for row in rows)
    counts = f"{as_good} of {len(rows)}", len(rows) - len(found)
    return [SETS[key][0], peer, *counts, gap(peer), gap("flowshop")]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    add_data_option(parser)
    arguments = parser.parse_args()
    seconds, keys = arguments.seconds, sets_at_hand(COMPARED, arguments.data)
    rows = []
    for key in keys:
        for instance in first_of_each_size(instances(key, arguments.data)):
            values = {name: run(peer, instance, seconds) for name, peer in PEERS.items()}
            known = {"name": instance.name, "size": instance.size, "best_known": instance.upper}
            rows.append({"set": key, **known, **values})
            print(rows[-1], flush=True)
    save("peers", rows)
    header = ["Set", "Peer", "We are at least as good", "It finds nothing", "Its gap", "Ours there"]
    print(markdown(header, (summary(key, peer) for key in keys for peer in PEERS)))


if __name__ == "__main__":
    main()
