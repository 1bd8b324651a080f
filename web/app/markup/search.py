"""Where the search stands, in words."""

from flowshop.run import Run


def progress_text(run: Run, seconds: float, *, searching: bool) -> str:
    if run.best.proved:
        return f"Proved after {seconds:.1f} s of search."
    value, bound = map(run.problem.show_cost, (run.best.cost, run.best.bound))
    lead = f"Searching for {seconds:.0f} s." if searching else f"Searched for {seconds:.1f} s."
    return f"{lead} Best found {value}; lower bound {bound}."
