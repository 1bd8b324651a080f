"""The best value and the bound, closing in on each other as the search runs."""

from collections.abc import Sequence
from fractions import Fraction

from flowshop.model.question import Question
from flowshop.views.axis import round_marks
from flowshop.views.markup import Markup, tag
from flowshop.views.palette import ACCENT, GRID, INK, MUTED, TINT
from flowshop.views.svg import Pixel, Scale, Spacer, label, legend, picture, stroke, through
from flowshop.views.typeset import text_width

_HEIGHT = 110


def progress_svg(
    problem: Question, history: Sequence[tuple[float, int, int]], *, width: int = 480
) -> Markup:
    """`history` lists (seconds, cost, bound), in the order of time."""
    if not history:
        return Markup()
    seconds, cost, bound = history[-1]
    # The first, rough values would flatten all the rest, so the plot cuts them off.
    reach = 2 * max(cost - bound, abs(cost) / 50, 1)
    low = max(min(entry[2] for entry in history), bound - reach)
    high = min(max(entry[1] for entry in history), cost + reach)
    margin = max((high - low) / 12, abs(high) / 1e6, 0.5)
    y = Scale(low - margin, high + margin, _HEIGHT + 6, -_HEIGHT)
    marks = round_marks(y, problem.exact_cost(1), 24)
    left = max((text_width(text, 11) for _, text in marks), default=0) + 8
    x = Scale(0, max(seconds, 0.01), left, max(width - left - 8, 40))
    values = _stairs([(x(at), y.clamped(value)) for at, value, _ in history])
    bounds = _stairs([(x(at), y.clamped(value)) for at, _, value in history])
    found, proved = problem.show_cost(cost), problem.show_cost(bound)
    keys = [
        (stroke("M0 6h18", ACCENT, 2), f"Best found {found}"),
        (stroke("M0 6h18", INK, 1.5, stroke_dasharray="4 3"), f"Lower bound {proved}"),
    ]
    key, height = legend(keys, left, y.start + 28, width)
    spacer = Spacer(width)
    milliseconds = Scale(0, 1000 * x.high, x.start, x.length)
    parts = [
        tag("path", d=through(values + bounds[::-1]) + "z", fill=TINT),
        stroke("".join(f"M{left:.1f} {y(at):.1f}H{x.end:.1f}" for at, _ in marks), GRID),
        *(label(left - 6, y(at), text, "end", 11, fill=MUTED) for at, text in marks),
        *(
            spacer.place(milliseconds(at), y.start + 12, f"{text} s", fill=MUTED)
            for at, text in round_marks(milliseconds, Fraction(1, 1000))
        ),
        stroke(through(bounds), INK, 1.5, stroke_dasharray="4 3"),
        stroke(through(values), ACCENT, 2),
        key,
    ]
    description = f"After {seconds:.1f} s the best value is {found} and the bound is {proved}"
    return picture(width, height, description, parts)


def _stairs(points: list[Pixel]) -> list[Pixel]:
    """Each level holds until the next."""
    stairs = points[:1]
    for x, y in points[1:]:
        if y != stairs[-1][1]:
            stairs += [(x, stairs[-1][1]), (x, y)]
    return [*stairs, points[-1]]
