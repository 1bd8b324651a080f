"""A problem, a result and a proof, checked together."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from json import detect_encoding
from math import ceil, inf
from os import PathLike
from typing import Any

from . import flow, prices, tours, witnesses
from .backlog import backlog
from .clauses import Refutation
from .clock import Time
from .facts import Cost, Facts
from .lines import MOST_BYTES, TOO_LARGE, Lines, Progress, numbers, pick
from .prefixes import prefixes
from .reading import OBJECTIVES, number, read_json, read_shop
from .results import is_written, value_of
from .sharing import Model
from .work import BreachError, require

File = str | PathLike[str]

WITNESSES: dict[str, Callable[[Facts, Lines], Cost]] = {
    "alone": witnesses.alone,
    "load": witnesses.load,
    "johnson": witnesses.johnson,
    "smith": witnesses.smith,
    "moore": witnesses.moore,
    "prices": prices.prices,
    "backlog": backlog,
    "dominance": flow.dominance,
    "constant": flow.constant,
    "blocks": flow.blocks,
    "gilmore-gomory": tours.gilmore_gomory,
}
SEARCHES: dict[str, Callable[[Facts, Cost, Lines], Cost]] = {
    "tree": flow.tree,
    "prefixes": prefixes,
    "tours": tours.tours,
}
DAMAGE = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)
"""What input of the wrong shape can raise. None of it is ever taken for a yes."""


@dataclass(frozen=True)
class Finding:
    """Whether all that the result claims `holds`; `text` says what was shown, or what fails."""

    holds: bool
    text: str

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        text = "".join(each if each.isprintable() else "?" for each in self.text)
        return f"{'Verified' if self.holds else 'Not verified'}. {text}"


def check(problem: str, result: str, proof: str, progress: Progress | None = None) -> Finding:
    """Takes the texts of the three files. `progress` is told how far the proof is read."""
    try:
        return Finding(True, " ".join(_statements(problem, result, Lines(proof, progress))))
    except BreachError as breach:
        return Finding(False, str(breach))


def check_files(problem: File, result: File, proof: File) -> Finding:
    texts = []
    for path, most in ((problem, -1), (result, -1), (proof, MOST_BYTES + 1)):
        try:
            with open(path, "rb") as file:
                data = file.read(most)
            if len(data) == most:
                return Finding(False, TOO_LARGE)
            texts.append(data.decode(detect_encoding(data)))
        except (OSError, UnicodeError) as error:
            return Finding(False, f"Cannot read {path}: {getattr(error, 'strerror', 'no text')}.")
    return check(texts[0], texts[1], texts[2])


@contextmanager
def _at(place: Callable[[], str], fault: str) -> Iterator[None]:
    try:
        yield
    except BreachError as breach:
        raise BreachError(f"{place()}: {breach}") from None
    except DAMAGE as error:
        raise BreachError(f"{place()}: {fault} ({type(error).__name__}: {error!s:.80})") from None


def _statements(problem: str, result: str, lines: Lines) -> Iterator[str]:
    def in_proof() -> Any:
        return _at(lambda: f"Line {lines.number} of the proof", "It does not fit this shop.")

    hint = "Write it with flowshop solve --problem."
    with _at(
        lambda: f"The problem is no plain problem file. {hint} The fault", "It is unreadable."
    ):
        shop = read_shop(problem)
    with _at(lambda: "The result", "It is not what flowshop solve --json prints."):
        claim = read_json(result, decimals=float)
        objective, status, rows = claim["objective"], claim["status"], claim["operations"]
        same_order = {"same-order": True, "any-order": False}[claim["scope"]]
        require(claim["format"] == 1 and objective in OBJECTIVES, "Its format is not known.")
        claimed_value, claimed_bound = claim["value"], claim["lower_bound"]
    with in_proof():
        tick, text = number(lines.take("tick")), lines.take("bound")
        require(tick > 0, "The tick must be above 0.")
        bound = None if text == "none" else number(text)
        running, ties = numbers(lines.take("running")), numbers(lines.take("ties"))
    with _at(lambda: "The problem", "It contradicts itself."):
        ends = dict(zip(running[::2], running[1::2], strict=False))
        facts = Facts(shop, objective, same_order, tick, ends)
    with _at(lambda: "The result", "It does not fit this shop."):
        value = value_of(facts, rows, claim["order"], pick(facts.ops, ties)) if rows else None
        _compare(value, claimed_value, bound, claimed_bound, status)
    with in_proof():
        needs_ticks = _argue(facts, inf if bound is None else ceil(bound / facts.unit), lines)

    measure = OBJECTIVES[objective]
    kind = "schedule with one job order on all machines" if same_order else "schedule"
    if value is not None:
        yield f"The schedule is valid, and its {measure} is {_shown(value)}."
    yield f"No {kind} " + (
        "exists." if bound is None else f"has a {measure} below {_shown(bound)}."
    )
    if value is not None and value == bound:
        yield "So it is optimal among those." if same_order else "So it is optimal among all."
    if needs_ticks:
        yield f"This covers the schedules whose operations start at multiples of {_shown(tick)}."
    if objective != shop.objective:
        yield f"The problem file itself aims at {shop.objective}."
    if same_order and shop.any_order:
        yield "The problem file itself lets jobs overtake."


def _compare(
    value: Time | None, claimed: Any, bound: Time | None, claimed_bound: Any, status: Any
) -> None:
    """The result may claim no more than its schedule and the proof's bound come to."""
    if value is None:
        require(claimed is None and status in ("infeasible", "unknown"), "It has no schedule.")
    else:
        require(is_written(value, claimed), f"Its value is {_shown(value)}, not {claimed}.")
        require(status in ("optimal", "feasible"), f"It has a schedule, so it is not {status}.")
        require(bound is not None and bound <= value, "Its schedule beats the proof's bound.")
    if bound is not None:
        only = f"but the proof shows only a bound of {_shown(bound)}."
        require(status != "infeasible", f"It claims that no schedule exists, {only}")
        is_covered = is_written(bound, claimed_bound) or claimed_bound <= bound
        require(is_covered, f"It claims a bound of {claimed_bound}, {only}")
        require(status != "optimal" or value == bound, f"It claims to be optimal, {only}")


def _argue(facts: Facts, goal: Cost, lines: Lines) -> bool:
    """Passes only if no schedule costs less than the goal. True if that needs whole ticks."""
    if lines.take("by clauses") is not None:
        model = Model(facts)
        Refutation(model).check(goal, lines)
        return model.needs_ticks
    require(argued(facts, goal, lines) >= goal, "The argument does not reach the bound.")
    return False


def argued(facts: Facts, goal: Cost, lines: Lines) -> Cost:
    """The bound that any argument but clauses gives."""
    name = lines.take("by") or ""
    require(name in WITNESSES or name in SEARCHES, "There is no such argument.")
    minds_pauses = name in ("alone", "backlog")
    require(minds_pauses or not facts.skips_pauses, "Lateness here leaves out the pauses.")
    shown = (
        SEARCHES[name](facts, goal, lines) if name in SEARCHES else WITNESSES[name](facts, lines)
    )
    require(not any(lines), "This line is no part of the argument.")
    return shown


def _shown(number: Time) -> str:
    return str(float(number) if Fraction(repr(float(number))) == number != int(number) else number)
