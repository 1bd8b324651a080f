"""How the user's own order compares with the best one found."""

from flowshop.model.question import DUE_OBJECTIVES
from flowshop.model.result import Result
from flowshop.views.markup import Markup, tag
from flowshop.views.wording import cost_amount, percent_above


def verdict_text(mine: Result, best: Result) -> str:
    return "".join(_verdict(mine, best))


def verdict_html(mine: Result, best: Result) -> Markup:
    before, judgement, after = _verdict(mine, best)
    mood = "fs-verdict" if best.found and mine.cost > best.cost else "fs-verdict fs-optimal"
    return tag("p", before, tag("strong", judgement), after, class_=mood)


def _verdict(mine: Result, best: Result) -> tuple[str, str, str]:
    problem = best.problem
    yours = f"Yours gives {cost_amount(problem, mine.cost)}: "
    if best.found is None:
        return yours, "it meets every demand", ", and our search found no schedule that does."
    if mine.cost == best.cost:
        proved = ", which is proved best" if best.status == "optimal" else ""
        scope = " for one order on all machines" if proved and best.scope == "same-order" else ""
        return yours, "as good as ours", f"{proved}{scope}."
    ours = cost_amount(problem, best.cost)
    difference = cost_amount(problem, abs(mine.cost - best.cost))
    if mine.cost < best.cost:
        freer = best.scope == "same-order" and mine.job_order is None
        why = " Ours keeps one order on all machines, and yours does not." if freer else ""
        return yours, "better than ours", f" ({ours}) by {difference}.{why}"
    word = {"makespan": "longer", "max-lateness": "later"}.get(problem.objective, "more")
    relative = problem.objective not in DUE_OBJECTIVES and best.cost > 0
    share = f", or {percent_above(mine.cost, best.cost)} above it" if relative else ""
    return yours, f"{difference} {word}", f" than ours ({ours}){share}."
