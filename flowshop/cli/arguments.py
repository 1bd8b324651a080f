"""The command's flags."""

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from flowshop.evidence import DEFAULT_SECONDS
from flowshop.formats.reading import CHOICES, ROLES
from flowshop.model.result import STANCES
from flowshop.model.shop import OBJECTIVES


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="flowshop",
        description="Find the best order for jobs that pass through several machines.",
        epilog="Exit codes: 0 with a schedule, 2 on bad input, 3 when a named method or your own "
        "order gives none, 4 when the shop has none or none was found in time.",
    )
    parser.add_argument("--version", action="version", version=f"flowshop {_version()}")
    # An abbreviation that works today would break once a similar flag is added.
    command = partial(
        parser.add_subparsers(dest="command", required=True).add_parser, allow_abbrev=False
    )

    solve = command("solve", help="find the best schedule")
    _add_problem(solve)
    solve.add_argument("--method", metavar="ID", help="use this method; see `flowshop methods`")
    solve.add_argument("--explain", action="store_true", help="walk through the reasons")
    solve.add_argument("--compare", action="store_true", help="set all the rules side by side too")
    solve.add_argument(
        "--all-optimal", action="store_true", help="count and list a small shop's optimal orders"
    )
    solve.add_argument(
        "--keep",
        type=Path,
        metavar="RESULT.json",
        help="plan again, staying close to an earlier result or exported workbook",
    )
    solve.add_argument("--replan", choices=STANCES, help="how close to stay (default: calm)")
    _add_search(solve)
    _add_output(solve)
    _add_certificate(solve)
    _add_reading(solve)

    check = command("check", help="set your own order beside the best")
    _add_problem(check)
    check.add_argument(
        "--order",
        required=True,
        action="append",
        help='"B, A, C"; or "Saw: B, A", once for each machine',
    )
    _add_search(check)
    _add_output(check)
    _add_reading(check)

    methods = command("methods", help="list the methods, and which apply to a file and why")
    _add_problem(methods, files="*")
    methods.add_argument("--explain", metavar="ID", help="walk through one of them on the file")
    _add_reading(methods)

    verify = command("verify", help="check a result and its proof; exit 0 if both hold, else 1")
    verify.add_argument("problem", metavar="PROBLEM.json", help="the problem file")
    verify.add_argument("result", metavar="RESULT.json", help="the result as JSON")
    verify.add_argument("proof", metavar="PROOF", help="its certificate")

    _add_exercises(command("exercises", help="make a worksheet and its key for a method"))
    return parser


def _add_exercises(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("method", metavar="ID", help="see `flowshop methods`")
    add("--worksheet", type=Path, required=True, metavar="OUT.html", help="the tasks")
    add("--key", type=Path, metavar="OUT.html", help="the answers, with their steps")
    add("--count", type=int, default=4, metavar="N", help="how many exercises (default: 4)")
    add("--jobs", type=int, default=5, metavar="N", help="jobs in each (default: 5)")
    add("--seed", type=int, default=1, metavar="N", help="the number of the set (default: 1)")
    add("--failing", action="store_true", help="let the method's condition just fail")


def _add_problem(parser: ArgumentParser, files: str = "+") -> None:
    parser.add_argument(
        "files",
        nargs=files,
        metavar="FILE",
        help="a table, workbook or problem file, then any that belong to it; - for standard input",
    )
    parser.add_argument(
        "--objective",
        choices=OBJECTIVES,
        metavar="NAME",
        help=f"{', '.join(OBJECTIVES)} (default: makespan)",
    )
    parser.add_argument(
        "--any-order",
        action=BooleanOptionalAction,
        help="let jobs overtake each other in a flow shop",
    )
    add, waiting = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    waiting("--no-wait", action="store_const", const=True, help="no job waits between its steps")
    waiting("--may-wait", dest="no_wait", action="store_const", const=False)
    add("--blocking", action=BooleanOptionalAction, help="a job keeps a machine until it moves on")
    add("--any-route", action=BooleanOptionalAction, help="a job's steps may come in any order")


def _add_search(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("search").add_argument
    add("--time-limit", type=float, metavar="SECONDS", help="default: 10")
    add("--step-limit", type=int, metavar="N", help="count steps, not time, to repeat a run")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add("--workers", type=int, default=1, metavar="N", help="cores to use (default: 1)")


def _add_output(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object and nothing else")
    add("--gantt", type=Path, metavar="OUT.svg", help="the Gantt chart, as .svg or .png")
    add("--akers", type=Path, metavar="OUT.svg", help="the Akers picture of two jobs, likewise")
    add("--akers-jobs", metavar='"A, B"', help="which two (default: the first two)")
    add("--report", type=Path, metavar="OUT.html", help="a report that prints well")
    add("--csv", type=Path, metavar="OUT.csv", help="the schedule, one operation a row")
    add("--xlsx", type=Path, metavar="OUT.xlsx", help="a workbook with a work list per machine")
    add("--problem", type=Path, metavar="OUT.json", help="the problem as it was read")


def _add_certificate(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("certificate").add_argument
    add(
        "--certificate",
        type=Path,
        metavar="PROOF",
        help="evidence for the lower bound; as .zip, with the problem, result and verifier",
    )
    add(
        "--certificate-time",
        type=float,
        default=DEFAULT_SECONDS,
        metavar="SECONDS",
        help=f"the most to spend on it (default: {DEFAULT_SECONDS:g})",
    )


def _add_reading(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(
        "reading", "Needed only where the file is unclear."
    ).add_argument
    add("--orientation", choices=CHOICES["orientation"])
    add("--header", action=BooleanOptionalAction, help="whether the first row holds headings")
    add(
        "--role",
        dest="roles",
        type=_role,
        action="append",
        default=[],
        metavar="COLUMN=ROLE",
        help=f"a heading or a position such as #3, and one of: {', '.join(ROLES)}",
    )
    add("--layout", choices=CHOICES["layout"])
    add("--sheet", help="a workbook's sheet, by name or number")
    add("--instance", help="one of a file's instances, by name or number")
    add("--encoding", help="such as cp1252")
    add("--decimal", choices=CHOICES["decimal"])
    add("--date-order", choices=CHOICES["date_order"])
    add("--similar-names", choices=CHOICES["similar_names"], help="of machines: CNC 1 and cnc-1")
    add("--unit", choices=CHOICES["unit"], help="the unit of the times")
    add("--start", metavar="DATE", help='when work begins: "2027-01-04 8:00"')
    add("--hours", help='working hours: "Mon-Fri 8:00-12:00, 12:30-16:30"')
    add("--holidays", metavar="DATES", help='days off: "2027-01-06, 2027-04-02"')


def _role(text: str) -> tuple[str, str]:
    column, equals, role = text.rpartition("=")
    if not equals:
        raise ArgumentTypeError(f"write COLUMN=ROLE, such as Deadline=due, not {text!r}")
    return column, role


def _version() -> str:
    try:
        return version("flowshop")
    except PackageNotFoundError:
        return "(not installed)"
