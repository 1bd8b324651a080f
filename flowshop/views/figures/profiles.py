"""Jobs as lines: their times over the machines of a flow shop."""

from flowshop.model.explanation import Profiles
from flowshop.model.routed import Routed
from flowshop.views.axis import round_marks
from flowshop.views.markup import Markup, tag
from flowshop.views.palette import GRID, INK, LINE, MUTED, TINT, job_colour
from flowshop.views.svg import Scale, Spacer, label, picture, rect, stroke, through
from flowshop.views.typeset import fit, text_width

_LINE_HEIGHT = 15


def profiles_svg(problem: Routed, profiles: Profiles, width: int) -> Markup:
    """Each line is named at its right end, so that colour is not the only cue."""
    jobs = profiles.jobs
    if not jobs:
        return Markup()
    badges = dict(zip(jobs, profiles.badges, strict=False))
    names = {
        job: fit(problem.job_name(job), width / 6, 11)
        + (f" · {fit(badges[job], width / 4, 11)}" if badges.get(job) else "")
        for job in jobs
    }
    tall = max(150, _LINE_HEIGHT * len(jobs))
    y = Scale(0, max(max(problem.times[job]) for job in jobs) or 1, tall + 12, -tall)
    marks = round_marks(y, problem.tick, 28)
    left = max(text_width(text, 11) for _, text in marks) + 8
    right = width - max(text_width(name, 11) for name in names.values()) - 12
    route = problem.routes[jobs[0]]
    x = Scale(-0.3, len(route) - 0.7, left, right - left - 10)
    pitch = x(1) - x(0)

    parts = [
        rect(x(step - 0.3), y.end - 8, 0.6 * pitch, tall + 8, rx=4, fill=TINT)
        for step in profiles.marked
    ]
    parts.append(stroke("".join(f"M{left:.1f} {y(at):.1f}H{x.end:.1f}" for at, _ in marks), GRID))
    parts += (label(left - 6, y(at), text, "end", 11, fill=MUTED) for at, text in marks)
    spacer = Spacer(width)
    for step, machine in enumerate(route):
        name = fit(problem.machine_name(machine), max(pitch - 6, 40), 11)
        parts.append(spacer.place(x(step), y.start + 15, name, fill=MUTED))
    for job, level in _levels({job: y(problem.times[job][-1]) for job in jobs}, y.start).items():
        points = [(x(step), y(time)) for step, time in enumerate(problem.times[job])]
        colour = job_colour(job)
        dots = (tag("circle", cx=a, cy=b, r=3.5, fill=colour, stroke=INK) for a, b in points)
        leader = stroke(through([points[-1], (right + 3, level)]), LINE, stroke_dasharray="2 2")
        line = stroke(through(points), MUTED, 3.5), stroke(through(points), colour, 2.5)
        name = label(right + 6, level, names[job], "start", 11)
        parts.append(tag("g", leader, *line, *dots, name, data_job=job))
    description = "Times on each machine. " + "; ".join(
        f"{names[job]}: {', '.join(map(problem.show_time, problem.times[job]))}" for job in jobs
    )
    return picture(width, y.start + 26, description, parts)


def _levels(wanted: dict[int, float], lowest: float) -> dict[int, float]:
    """Heights for the names, as near to those `wanted` as a line's distance allows."""
    jobs = sorted(wanted, key=wanted.__getitem__)
    levels, level = {}, float("-inf")
    for index, job in enumerate(jobs):
        level = max(wanted[job], level + _LINE_HEIGHT)
        levels[job] = level = min(level, lowest - _LINE_HEIGHT * (len(jobs) - 1 - index))
    return levels
