"""What scripts do with shops and results beyond solving: explain, certify and save them."""

from collections.abc import Callable, Sequence
from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from flowshop import rules
from flowshop.evidence import DEFAULT_SECONDS
from flowshop.formats import Doubt
from flowshop.formats.earlier import plan_in
from flowshop.formats.export.delimited import schedule_csv
from flowshop.formats.export.png import svg_to_png
from flowshop.formats.export.result_json import result_json
from flowshop.formats.export.timetable import Timetable
from flowshop.formats.export.workbook import schedule_xlsx
from flowshop.formats.opening import load_sources
from flowshop.formats.problem_json import dump_problem
from flowshop.model.errors import InputError, MethodError
from flowshop.model.explanation import Verdict
from flowshop.model.lowering import lower
from flowshop.model.plan import Plan
from flowshop.model.result import Result
from flowshop.model.shop import Shop
from flowshop.solve import solve
from flowshop.views.akers import path_svg, routes_for_akers
from flowshop.views.gantt import gantt_svg
from flowshop.views.report import report_html
from flowshop.views.terminal import steps_text

if TYPE_CHECKING:  # Only a script that certifies pays for loading these.
    from flowshop.evidence.certificate import Certificate
    from flowshop.verify.certificate import File, Finding


def checklist(shop: Shop) -> tuple[Verdict, ...]:
    """Each method, whether it `applies` to this shop, and the `reason`."""
    return rules.checklist(lower(shop))


def explain(subject: Result | Shop, method: str | None = None) -> str:
    """The reasons for a result; or, for a shop, how a method works on it or where it fails."""
    if isinstance(subject, Result):
        if method is not None:
            raise InputError("A result has its own method. Pass the shop to explain another.")
        return steps_text(subject.problem, subject.steps)
    problem = lower(subject)
    try:
        return explain(solve(subject, method=method))
    except MethodError as error:
        lesson = rules.lessons(problem).get(method or "")
        return steps_text(problem, lesson() if lesson else error.steps)


def read_plan(path: str | PathLike[str]) -> Plan:
    """The plan in a result's JSON or in an exported workbook, for `solve` to keep."""
    return plan_in(load_sources([path])[0])


def certify(result: Result, *, time_limit: float = DEFAULT_SECONDS) -> "Certificate":
    """Evidence for the result's bound, or else for the best bound within the time limit.

    >>> from flowshop import flow_shop
    >>> certificate = certify(solve(flow_shop([[3, 2], [1, 4]])))
    >>> certificate.complete, certificate.check().holds
    (True, True)
    """
    from flowshop.evidence.making import made

    if not isinstance(result, Result):
        raise InputError(f"certify needs a Result, not a {type(result).__name__}. Solve it first.")
    if not time_limit >= 0:
        raise InputError(f"The time limit is {time_limit}, but it must be 0 seconds or more.")
    return made(result, time_limit)


def check_certificate(problem: "File", result: "File", proof: "File") -> "Finding":
    """What the verifier says of a problem file, a result's JSON and a proof."""
    from flowshop.verify.certificate import check_files

    return check_files(problem, result, proof)


def write(
    subject: "Result | Shop | Certificate",
    path: str | PathLike[str],
    *,
    akers: tuple[str, str] | None = None,
) -> None:
    """Save a shop as a problem file, or a result in the form that the path's suffix names.

    `.svg` and `.png` give the Gantt chart, or the Akers picture of the two jobs named in `akers`.
    A result without a schedule goes only to `.json` and `.html`, and else raises NoScheduleError.
    A certificate is saved as its proof, or as `.zip` with all that is needed to check it.
    """
    path = Path(path)
    if isinstance(subject, Shop):
        if path.suffix.lower() != ".json":
            raise InputError(f"Cannot write {path}: a shop is saved as .json.")
        write_bytes(path, dump_problem(subject).encode())
    elif isinstance(subject, Result):
        write_bytes(path, renderer(path.suffix.lower(), subject.shop, akers)(subject))
    else:
        is_archive = path.suffix.lower() == ".zip"
        write_bytes(path, subject.archive() if is_archive else subject.proof.encode())


def renderer(
    suffix: str, shop: Shop, akers: tuple[str, ...] | None = None, questions: Sequence[Doubt] = ()
) -> Callable[[Result], bytes]:
    """What turns a result of this shop into a file. Any fault shows before there is a result."""
    pair = None if akers is None else _two_jobs(shop, akers)
    if pair:
        routes_for_akers(lower(shop, "makespan"))

    def picture(result: Result) -> str:
        if pair is None:
            return gantt_svg(Timetable.of(result), standalone=True)
        return path_svg(routes_for_akers(result.problem), result.schedule, pair, standalone=True)

    renderers: dict[str, Callable[[Result], bytes]] = {
        ".svg": lambda result: picture(result).encode(),
        ".png": lambda result: svg_to_png(picture(result)),
    }
    if pair is None:
        renderers |= {
            ".html": lambda result: report_html(result, questions).encode(),
            ".json": lambda result: result_json(result).encode(),
            # Excel takes a CSV file for UTF-8 only if it begins with a byte-order mark.
            ".csv": lambda result: schedule_csv(result).encode("utf-8-sig"),
            ".xlsx": lambda result: schedule_xlsx(result, questions),
        }
    if suffix not in renderers:
        raise InputError(f"Cannot write a {suffix!r} file. Use {', '.join(renderers)}.")
    if suffix == ".png" and find_spec("resvg_py") is None:
        raise InputError("PNG files need one more package: pip install resvg-py.")
    return renderers[suffix]


def write_bytes(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def _two_jobs(shop: Shop, chosen: tuple[str, ...]) -> tuple[int, int]:
    names = [job.name for job in shop.jobs]
    if len(chosen) != 2 or chosen[0] == chosen[1]:
        raise InputError("The Akers picture needs two different jobs.")
    for name in chosen:
        if name not in names:
            raise InputError(f"The Akers picture needs job {name}, but no job has that name.")
    return names.index(chosen[0]), names.index(chosen[1])
