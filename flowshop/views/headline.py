"""The sentence that opens an answer, and what the answer saves."""

from math import ceil

from flowshop.formats.export.timetable import Timetable
from flowshop.model.numbers import Number, counted, show
from flowshop.model.problem import Problem
from flowshop.model.question import DUE_OBJECTIVES
from flowshop.model.result import KEEP, Result
from flowshop.model.text import listed
from flowshop.search.forms import Forms
from flowshop.search.start import as_typed, earliest_due_first, order_as_typed, order_by_due_date
from flowshop.views.markup import Markup, join, tag
from flowshop.views.typeset import fit
from flowshop.views.wording import (
    amount,
    clock_text,
    cost_amount,
    duration,
    is_weighted,
    method_title,
    objective_title,
    percent_above,
)

_MOST_DEMANDS = 20
_MOST_NAMED = 4
_WIDEST_NAME = 200
_STILL_LOOKING = "Taking the jobs as they are listed would break a demand of the shop."

Claim = tuple[str, str, str]
"""The words before the figure that matters, that figure, and the words after it."""


def headline_text(result: Result, *, searching: bool = False) -> str:
    if result.found is None:
        return _no_schedule(result, searching)
    return "".join(_claim(result)) + _quality(result, searching)


def headline_html(
    result: Result, *, searching: bool = False, is_checked: bool = False, offer: str = ""
) -> Markup:
    """The sentence, and under it the same in the terms of art, with the `offer` at their end.

    A result `is_checked` once the verifier has accepted a certificate for all that it claims.
    """
    status, last = _status(result, is_checked), tag("li", offer) if offer else Markup()
    if result.found is None:
        return _no_schedule_html(result, searching, status, last)
    problem = result.problem
    before, figure, after = _claim(result)
    value = show(problem.exact_cost(result.cost), grouped=False)
    bound = show(problem.exact_cost(result.bound), grouped=False)
    facts = [
        status,
        tag("li", objective_title(problem), " ", tag("b", value, data_testid="value")),
        tag("li", "Lower bound ", tag("b", bound)) if result.status == "feasible" else "",
        tag("li", method_title(result.method)) if is_checked or not _is_by_search(result) else "",
        last,
    ]
    sentence = before, tag("strong", figure), after, _quality(result, searching)
    return join(
        [
            tag("p", *sentence, class_="fs-headline"),
            tag("ul", *facts, class_="fs-facts"),
            tag("p", scope, class_="fs-note") if (scope := scope_text(result)) else "",
        ]
    )


def scope_text(result: Result) -> str:
    """What the proof or the bound leaves out, if anything."""
    return " ".join(filter(None, [_order_scope(result), _start_scope(result)]))


def _order_scope(result: Result) -> str:
    if result.scope == "any-order":
        return ""
    if result.status == "infeasible":
        return "The proof covers only such schedules. There may be one in which jobs overtake."
    return f"The {_evidence(result)} covers schedules that keep one job order on all machines."


def _start_scope(result: Result) -> str:
    if not _may_gain_between_ticks(result.problem):
        return ""
    step = duration(result.problem, 1)
    outcome = "might do better" if result.found else "might meet every demand"
    return (
        f"The {_evidence(result)} covers schedules in which work starts at multiples of {step}. "
        f"As work can pause here, a start in between {outcome}."
    )


def _evidence(result: Result) -> str:
    return {"feasible": "bound", "unknown": "search"}.get(result.status, "proof")


def _may_gain_between_ticks(problem: Problem) -> bool:
    """Whether a link holds back the end of a task that can pause.

    The later it starts before a pause, the later it ends after it, so it may gain from a start
    between two ticks.
    """
    if len(problem.calendars) == 1:
        return False
    for task in {link.target for link in problem.links if link.to_end}:
        job, step = problem.visits[task]
        may_pause = problem.shop.jobs[job].operations[step].may_pause
        is_interrupted = any(mode.hours and mode.duration for mode in problem.tasks[task].modes)
        if may_pause and is_interrupted and not problem.tasks[task].begun:
            return True
    return False


def reason_lead(result: Result) -> str:
    """Why there is no schedule, in words that lead on to a list of the demands."""
    reason, demands = result.reason or "", result.demands
    if not demands:
        return reason
    opening, _, quoted = reason.partition(": ")
    if quoted.startswith(demands[0]):
        return f"{opening}:"
    return f"{reason} {'This' if len(demands) == 1 else 'At least one of these'} must give way:"


def listed_demands(result: Result) -> list[str]:
    """A search that was cut short may have left thousands."""
    more = len(result.demands) - _MOST_DEMANDS
    return [*result.demands[:_MOST_DEMANDS], *([f"and {more:,} more"] if more > 0 else [])]


def plain_costs(forms: Forms) -> dict[str, int]:
    """What the savings are measured against: each machine, when it is free, takes a waiting job.

    A rule that would break a demand is left out.
    """
    if forms.problem.job_count == 1:
        return {}
    if _never_overtakes(forms):
        rivals = {
            "the order as typed": as_typed(forms),
            "earliest due date first": earliest_due_first(forms),
        }
    else:
        from flowshop.search.foreman import dispatched  # The page starts sooner without it.

        orders = {
            "listed first": order_as_typed(forms.narrowest),
            "due first": order_by_due_date(forms.narrowest),
        }
        rivals = {
            f"always taking the waiting job that is {rule}": dispatched(forms, order)
            for rule, order in orders.items()
            if order
        }
    return {name: rival.cost(forms.problem) for name, rival in rivals.items() if rival}


def _never_overtakes(forms: Forms) -> bool:
    """Whether jobs reach every machine in the order in which they left the first."""
    routed = forms.routed
    if routed is None or not routed.is_flow_shop or max(routed.counts) > 1:
        return False
    return not any(routed.releases) and not any(map(any, routed.lags))


def savings_text(result: Result, rivals: dict[str, int] | None = None) -> str:
    """The gain over the `plain_costs`, which may be passed if they are known."""
    if result.found is None:
        return ""
    if rivals is None:
        rivals = plain_costs(Forms(result.problem))
    problem = result.problem
    return " ".join(_saving(problem, result.cost, cost, name) for name, cost in rivals.items())


def savings_html(result: Result, rivals: dict[str, int] | None = None) -> Markup:
    text = savings_text(result, rivals)
    return tag("p", text, class_="fs-savings") if text else Markup()


def _status(result: Result, is_checked: bool) -> Markup:
    basis = ", checked" if is_checked else ", by search" if _is_by_search(result) else ""
    word = tag("span", result.status, data_testid="status")
    return tag("li", word, basis, class_=f"fs-status fs-{result.status}")


def _is_by_search(result: Result) -> bool:
    return result.status == "optimal" and result.method == "search"


def _no_schedule(result: Result, searching: bool) -> str:
    if result.status == "unknown":
        return "Looking for a first schedule…" if searching else "No schedule found yet."
    if result.scope == "same-order":
        return "No schedule with one job order on all machines meets every demand."
    return "No schedule meets every demand."


def _no_schedule_html(result: Result, searching: bool, status: Markup, last: Markup) -> Markup:
    is_open = searching and result.status == "unknown"
    scope, reason = ("", _STILL_LOOKING) if is_open else (scope_text(result), reason_lead(result))
    demands = [tag("li", demand) for demand in listed_demands(result)]
    meaning = "Proved" if result.status == "infeasible" else "Neither found nor ruled out"
    return join(
        [
            tag("p", _no_schedule(result, searching), class_="fs-headline"),
            tag("ul", status, tag("li", meaning), last, class_="fs-facts"),
            tag("p", scope, class_="fs-note") if scope else "",
            tag("p", reason, class_="fs-reason", data_testid="reason"),
            tag("ul", *demands, class_="fs-demands") if demands else "",
        ]
    )


def _saving(problem: Problem, cost: int, rival: int, name: str) -> str:
    if cost == rival:
        return f"{name.capitalize()} is just as good."
    gain = cost_amount(problem, abs(rival - cost))
    if problem.objective == "late-jobs" and not is_weighted(problem):
        gain = counted(abs(rival - cost), "late job")
    if cost > rival:
        return f"{name.capitalize()} is better by {gain}."
    if problem.objective in ("makespan", "total-completion", "total-tardiness"):
        share = 100 * (rival - cost) // rival
        gain += f" ({share}%)" if share else ""
    return f"Saves {gain} over {name}."


def _claim(result: Result) -> Claim:
    problem = result.problem
    figure = cost_amount(problem, result.cost)
    if problem.objective == "makespan":
        if clock := problem.shop.clock(problem.exact_time(result.cost), ending=True):
            is_clock = problem.shop.timescale.is_clock
            length = f"{figure} after the start" if is_clock else f"after {figure} of work"
            return "All done ", clock_text(clock), f", {length}"
        return "All done in " if problem.shop.unit else "All done at ", figure, ""
    if problem.objective == "total-completion":
        times = "weighted finishing times" if is_weighted(problem) else "finishing times"
        return f"The {times} add up to ", figure, ""
    return _due_claim(result)


def _due_claim(result: Result) -> Claim:
    problem = result.problem
    lateness = enumerate(Timetable.of(result).lateness)
    delays = {job: by for job, by in lateness if by is not None and by > 0}
    if not delays:
        if problem.objective == "max-lateness" and result.cost < 0:
            spare = duration(problem, -result.cost)
            return "No job is late, and the tightest has ", spare, " to spare"
        return "", "No job is late", ""
    before, figure, after = _late_claim(result, list(delays.values()))
    names = list(map(problem.job_name, sorted(delays, key=lambda job: -delays[job])))
    named = listed([fit(name, _WIDEST_NAME) for name in names], _MOST_NAMED)
    lead = f"job{'s' if len(names) > 1 else ''} " if names[0].isdecimal() else ""
    return before, figure, f"{after}: {lead}{named}"


def _late_claim(result: Result, delays: list[Number]) -> Claim:
    problem = result.problem
    late, in_all = f"{counted(len(delays), 'job')} late", amount(problem, sum(delays))
    figure = cost_amount(problem, result.cost)
    if problem.objective == "max-lateness":
        return f"{late}, {'by' if len(delays) == 1 else 'the worst by'} ", figure, ""
    if problem.objective == "late-jobs":
        if is_weighted(problem):
            return f"{late}, with a total weight of ", figure, ""
        return "", late, f", {in_all} in all"
    if problem.exact_cost(result.cost) != sum(delays):
        return f"{late}, {in_all} in all, or ", figure, " with weights"
    return f"{late}, ", in_all, " in all"


def _quality(result: Result, searching: bool) -> str:
    if result.status == "optimal":
        return _proof(result)
    is_kept = result.method == KEEP and result.objective in DUE_OBJECTIVES
    return ("." if is_kept else _gap(result)) + (" Still searching." if searching else "")


def _proof(result: Result) -> str:
    problem = result.problem
    rival = "schedule" if result.job_order is None else "order"
    if problem.objective == "makespan":
        return f". No {rival} is faster."
    if problem.objective == "late-jobs" and result.cost and not is_weighted(problem):
        return f". No {rival} has fewer late jobs."
    return f". No {rival} does better."


def _gap(result: Result) -> str:
    """A percentage says little of lateness, whose best may be 0, or of a bound far below."""
    problem = result.problem
    if problem.objective not in DUE_OBJECTIVES and result.cost < 2 * result.bound:
        gap = percent_above(result.cost, result.bound, ceil)  # Up, so that "at most" stays true.
        return f", at most {gap} above the best possible."
    if problem.objective == "late-jobs" and result.bound > 0 and not is_weighted(problem):
        return f". At least {counted(result.bound, 'job')} must be late."
    if result.bound > 0:
        return f". The best possible is at least {cost_amount(problem, result.bound)}."
    return ". A better schedule may exist."
