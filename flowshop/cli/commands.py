"""What `solve`, `check` and `methods` do."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace

from flowshop.cli.course import comparison, exercises_command, optimal_orders
from flowshop.cli.files import plan_files, write_files
from flowshop.cli.progress import terminal_width, watching
from flowshop.cli.proofs import certified, verify_command
from flowshop.cli.reading import read_files, reading_data
from flowshop.evaluate import evaluate
from flowshop.formats import Reading
from flowshop.formats.export.result_json import result_json
from flowshop.formats.orders import parse_order
from flowshop.library import checklist, explain, read_plan
from flowshop.model.changes import Changes
from flowshop.model.errors import InputError, MethodError
from flowshop.model.lowering import lower
from flowshop.model.plan import Plan
from flowshop.model.result import Result
from flowshop.model.shop import Shop
from flowshop.run import METHODS
from flowshop.solve import seconds_allowed, solve
from flowshop.views import terminal
from flowshop.views.changes import changes_data
from flowshop.views.verdict import verdict_text


def solve_command(arguments: Namespace) -> Result:
    if arguments.json and (arguments.explain or arguments.compare or arguments.all_optimal):
        raise InputError(
            "--json prints nothing else, so leave out --explain, --compare and --all-optimal."
        )
    reading = read_files(arguments)
    shop = reading.shop
    files = plan_files(arguments, reading)
    keep = _plan_to_keep(arguments, reading)
    try:
        result = _solve(shop, arguments, arguments.method, keep)
    except MethodError as error:
        if arguments.explain:
            print(terminal.steps_text(lower(shop), error.steps))
        raise
    changes = Changes(keep, result.problem, result.found) if keep and result.found else None
    if arguments.json:
        more = {"changes": changes_data(changes)} if changes else {}
        shown, about = certified(result, arguments) if arguments.certificate else (result, {})
        print(result_json(shown, reading_data(reading) | more | about))
    else:
        print(_table(result) + (f"\n\n{terminal.replan_text(changes)}" if changes else ""))
    if result.found is None and result.scope == "same-order":
        print("Note: --any-order lets jobs overtake.", file=sys.stderr)
    if arguments.explain and result.found:
        print(f"\n{explain(result)}")
    if arguments.compare and result.found:
        is_best = result.status == "optimal" or not arguments.method
        print(f"\n{comparison(shop, result if is_best else _solve(shop, arguments, None))}")
    if arguments.all_optimal and result.found:
        print(f"\n{optimal_orders(result)}")
    write_files(files, result)
    if arguments.certificate and not arguments.json:
        certified(result, arguments)
    return result


def check_command(arguments: Namespace) -> Result:
    reading = read_files(arguments)
    shop = reading.shop
    files = plan_files(arguments, reading)
    mine = evaluate(shop, parse_order("\n".join(arguments.order), shop))
    # An answer in which jobs overtake is measured against the best that may do so too.
    best = _solve(replace(shop, any_order=not mine.problem.same_order), arguments, None)
    if arguments.json:
        print(result_json(mine, {"best": json.loads(result_json(best)), **reading_data(reading)}))
    else:
        print(f"{terminal.printable(verdict_text(mine, best))}\n\n{_table(mine)}")
    write_files(files, mine)
    return mine


def methods_command(arguments: Namespace) -> None:
    if arguments.files:
        shop, method = read_files(arguments).shop, arguments.explain
        print(explain(shop, method) if method else terminal.checklist_text(checklist(shop)))
    elif arguments.explain:
        raise InputError("--explain needs a FILE, as each method is explained with your numbers.")
    else:
        for method, title in METHODS.items():
            print(f"{method:{max(map(len, METHODS))}}  {title}")


COMMANDS: dict[str, Callable[[Namespace], Result | None]] = {
    "solve": solve_command,
    "check": check_command,
    "methods": methods_command,
    "verify": verify_command,
    "exercises": exercises_command,
}


def _plan_to_keep(arguments: Namespace, reading: Reading) -> Plan | None:
    """An exported workbook brings its own plan along."""
    own = None if arguments.method else reading.plan
    plan = read_plan(arguments.keep) if arguments.keep else own
    if plan is None and arguments.replan:
        raise InputError("--replan needs an earlier plan. Name it with --keep RESULT.json.")
    if plan and not plan.jobs.keys() & reading.shop.job_index.keys():
        raise InputError(f"{arguments.keep} has none of this shop's jobs, so nothing can be kept.")
    return plan


def _solve(
    shop: Shop, arguments: Namespace, method: str | None, keep: Plan | None = None
) -> Result:
    with watching(seconds_allowed(arguments.time_limit, arguments.step_limit)) as on_progress:
        return solve(
            shop,
            method=method,
            time_limit=arguments.time_limit,
            step_limit=arguments.step_limit,
            seed=arguments.seed,
            workers=arguments.workers,
            on_progress=on_progress,
            keep=keep,
            replan=getattr(arguments, "replan", None) or "calm",
        )


def _table(result: Result) -> str:
    return terminal.result_text(result, width=terminal_width())
