"""How a beam weighs idle time. Each family of guides is spanned by two numbers from 0 to 1."""

from collections.abc import Sequence
from dataclasses import dataclass

from flowshop.search.flow.table import LineTable


@dataclass(frozen=True)
class Guide:
    """Each kind of beam says what it makes of these."""

    idle_weight: float
    machine_weights: Sequence[float]


def makespan_guide(table: LineTable, idleness: float, focus: float) -> Guide:
    """From the bound with idle time breaking ties, to idle time first and the bound later.

    The more machines there are, the less a one-machine bound tells.
    """
    least = 0.1 * max(1, table.machines / 20) ** 3 / table.jobs
    return Guide(least * 200.0**idleness, _averaging_one(_scarcities(table, 2 * focus)))


def blurred_guide(table: LineTable, blur: float, tilt: float) -> Guide:
    """The blur runs from 5 to 20 mean times, and the first machine's weight from 1.5 to 2.5."""
    return Guide(5 * 4.0**blur, falling(table, 1.5 + tilt))


def falling(table: LineTable, first: float) -> list[float]:
    """By machine, in even steps from `first` down to its negative."""
    return [first * (1 - 2 * k / max(1, table.machines - 1)) for k in range(table.machines)]


def completion_guide(table: LineTable, tilt: float, focus: float) -> Guide:
    """With more tilt, idle time counts more on early machines than on late ones."""
    middle = (table.machines - 1) / 2
    weights = [
        scarcity * (1 + 0.7 * tilt * (middle - k) / max(middle, 1))
        for k, scarcity in enumerate(_scarcities(table, focus))
    ]
    return Guide(1.1, _averaging_one(weights))


def _scarcities(table: LineTable, power: float) -> list[float]:
    """The less time a machine has to spare, the more its idle time matters."""
    span = max(table.loads) + 0.7 * table.machines * table.mean_time
    return [(span - load) ** -power for load in table.loads]


def _averaging_one(weights: Sequence[float]) -> list[float]:
    mean = sum(weights) / len(weights)
    return [weight / mean for weight in weights]
