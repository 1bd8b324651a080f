"""The files that the command writes."""

from argparse import Namespace
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from flowshop import rules
from flowshop.formats import export
from flowshop.formats.orders import parse_order
from flowshop.formats.problem_json import dump_problem
from flowshop.model.errors import InputError
from flowshop.model.explanation import AkersDiagram
from flowshop.model.result import Result
from flowshop.model.shop import Shop
from flowshop.views.akers import akers_svg
from flowshop.views.gantt import gantt_svg
from flowshop.views.report import report_html

Contents = dict[Path, Callable[[Result], bytes]]


def plan_files(arguments: Namespace, shop: Shop) -> Contents:
    """What goes where. Faults are found here, before the search has spent its time."""
    pair = _akers_jobs(arguments.akers_jobs, shop) if arguments.akers else (0, 1)

    def gantt(result: Result) -> bytes:
        svg = gantt_svg(result.problem, result.schedule, standalone=True)
        return _picture(svg, arguments.gantt)

    def akers(result: Result) -> bytes:
        problem, schedule = result.problem, result.schedule
        path = rules.akers_path(problem, schedule, *pair)
        svg = akers_svg(problem, AkersDiagram(pair, path), schedule=schedule, standalone=True)
        return _picture(svg, arguments.akers)

    wanted: list[tuple[Path | None, Callable[[Result], bytes]]] = [
        (arguments.gantt, gantt),
        (arguments.akers, akers),
        (arguments.report, lambda result: report_html(result).encode()),
        # Excel takes a CSV file for UTF-8 only if it begins with a byte-order mark.
        (arguments.csv, lambda result: export.schedule_csv(result).encode("utf-8-sig")),
        (arguments.xlsx, export.schedule_xlsx),
        (arguments.problem, lambda _: dump_problem(shop).encode()),
    ]
    taken = {Path(name).resolve() for name in arguments.files}
    for path, _ in wanted:
        if path is not None:
            _check_target(path, taken)
            taken.add(path.resolve())
    return {path: content for path, content in wanted if path is not None}


def write_files(contents: Contents, result: Result) -> None:
    for path, content in contents.items():
        data = content(result)
        try:
            path.write_bytes(data)
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def _check_target(path: Path, taken: set[Path]) -> None:
    if path.resolve() in taken:
        raise InputError(f"Writing {path} would overwrite another file of this command.")
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder.")
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
    if _is_png(path) and find_spec("resvg_py") is None:
        raise InputError(f"Writing {path} needs one more package: pip install resvg-py.")


def _is_png(path: Path) -> bool:
    return path.suffix.lower() == ".png"


def _picture(svg: str, path: Path) -> bytes:
    return export.svg_to_png(svg) if _is_png(path) else svg.encode()


def _akers_jobs(text: str | None, shop: Shop) -> tuple[int, int]:
    names = [job.name for job in shop.jobs]
    chosen = names[:2] if text is None else parse_order(text, shop)
    if isinstance(chosen, dict) or len(chosen) != 2 or chosen[0] == chosen[1]:
        raise InputError("The Akers picture needs two different jobs.")
    return names.index(chosen[0]), names.index(chosen[1])
