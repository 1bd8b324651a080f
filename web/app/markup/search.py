"""Where the search stands, in words."""

from flowshop.run import Run
from flowshop.wasm.hosts import find_host

WITHOUT_VECTORS = (
    "This browser lacks WebAssembly's vector instructions, so the search is hundreds of times "
    "slower. A current Firefox, Chrome or Safari has them."
)


def progress_text(run: Run, seconds: float, *, searching: bool) -> str:
    standing = _standing(run, seconds, searching)
    return standing if find_host() or run.finished else f"{standing} {WITHOUT_VECTORS}"


def _standing(run: Run, seconds: float, searching: bool) -> str:
    best = run.best
    if best.proved and not best.found and searching:
        return "Proved. Now looking for the fewest demands that clash."
    if best.proved:
        return f"Proved after {seconds:.1f} s of search."
    lead = f"Searching for {seconds:.0f} s." if searching else f"Searched for {seconds:.1f} s."
    if not best.found:
        return f"{lead} Nothing found so far."
    value, bound = map(run.problem.show_cost, (best.cost, best.bound))
    return f"{lead} Best found {value}; lower bound {bound}."
