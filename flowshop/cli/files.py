"""The files that the command writes."""

import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from flowshop.formats import Reading
from flowshop.formats.orders import parse_order
from flowshop.formats.problem_json import dump_problem
from flowshop.library import renderer, write_bytes
from flowshop.model.errors import InputError, NoScheduleError
from flowshop.model.result import Result
from flowshop.model.text import listed
from flowshop.views.terminal import printable

Files = list[tuple[Path, Callable[[Result], bytes]]]


def plan_files(arguments: Namespace, reading: Reading) -> Files:
    """What goes where. Faults are found here, before the search has spent its time."""
    shop = reading.shop
    files: Files = []
    if arguments.gantt:
        files.append((arguments.gantt, renderer(_picture_suffix(arguments.gantt), shop)))
    if arguments.akers:
        first_two = [job.name for job in shop.jobs[:2]]
        jobs = parse_order(arguments.akers_jobs, shop) if arguments.akers_jobs else first_two
        files.append((arguments.akers, renderer(_picture_suffix(arguments.akers), shop, (*jobs,))))
    by_suffix = {".html": arguments.report, ".csv": arguments.csv, ".xlsx": arguments.xlsx}
    for suffix, path in by_suffix.items():
        if path:
            files.append((path, renderer(suffix, shop, questions=reading.doubts)))
    if arguments.problem:
        files.append((arguments.problem, lambda _: dump_problem(shop).encode()))
    taken = {Path(name).resolve() for name in arguments.files}
    proof = getattr(arguments, "certificate", None)
    if proof and not arguments.certificate_time >= 0:
        raise InputError("--certificate-time must be 0 seconds or more.")
    for path in filter(None, [*(path for path, _ in files), proof]):
        _check_target(path, taken)
        taken.add(path.resolve())
    return files


def write_files(files: Files, result: Result) -> None:
    """Those that need a schedule are left as they are if there is none."""
    left_out = []
    for path, render in files:
        try:
            write_bytes(path, render(result))
        except NoScheduleError:
            left_out.append(str(path))
    if left_out:
        note = f"Note: Not written, as there is no schedule: {listed(left_out)}."
        print(printable(note), file=sys.stderr)


def _check_target(path: Path, taken: set[Path]) -> None:
    if path.resolve() in taken:
        raise InputError(f"Writing {path} would overwrite another file of this command.")
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder.")
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")


def _picture_suffix(path: Path) -> str:
    return ".png" if path.suffix.lower() == ".png" else ".svg"
