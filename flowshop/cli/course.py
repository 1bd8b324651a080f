"""What the command offers a class: the comparison, the optimal orders, and exercises."""

import textwrap
from argparse import Namespace

from flowshop.cli.progress import terminal_width
from flowshop.course.comparison import compared, rivals
from flowshop.course.optimum import EFFORT, all_optimal, why_not_counted
from flowshop.library import write_bytes
from flowshop.model.errors import InputError
from flowshop.model.explanation import Table
from flowshop.model.lowering import lower
from flowshop.model.result import Result
from flowshop.model.shop import Shop
from flowshop.views.comparison import comparison_note, comparison_table, optima_table, optima_text
from flowshop.views.terminal import printable, table_text

_COUNTING_EFFORT = 30 * EFFORT


def comparison(shop: Shop, best: Result) -> str:
    entries = compared(best, rivals(lower(shop)))
    return _with_note(comparison_table(entries), comparison_note(entries))


def optimal_orders(result: Result) -> str:
    if reason := why_not_counted(result):
        return reason
    optima = all_optimal(result, _COUNTING_EFFORT)
    return _with_note(optima_table(result, optima), optima_text(result, optima))


def exercises_command(arguments: Namespace) -> None:
    from flowshop.course.generator import exercise_set  # Other commands start sooner without it.
    from flowshop.views.worksheet import key_html, worksheet_html

    for path in filter(None, (arguments.worksheet, arguments.key)):
        if path.suffix.lower() != ".html":
            raise InputError(f"Cannot write {path}: a worksheet and its key are saved as .html.")
    if arguments.key and arguments.key.resolve() == arguments.worksheet.resolve():
        raise InputError(f"The worksheet and the key cannot both be {arguments.key}.")
    options = {name: getattr(arguments, name) for name in ("count", "jobs", "seed", "failing")}
    exercises = exercise_set(arguments.method, **options)
    write_bytes(arguments.worksheet, worksheet_html(exercises).encode())
    if arguments.key:
        write_bytes(arguments.key, key_html(exercises).encode())


def _with_note(table: Table, note: str) -> str:
    width = terminal_width()
    return f"{table_text(table, width)}\n\n{textwrap.fill(printable(note), width)}"
