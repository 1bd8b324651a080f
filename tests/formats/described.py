"""A shop in one line, so that a test can state the whole of what must be read."""

from flowshop.formats import Options
from flowshop.formats.fields import OPERATION
from flowshop.formats.sources import interpret_text

_SHOWN_APART = ("machine", "time", "options", "setup", "lag", "name", "notes")


def described(shop):
    """Like "A: Saw 5, Drill 7+2 due=9 | B: Drill 3", without labels and notes."""

    def job(each):
        steps = ", ".join(map(_step, each.operations))
        details = {
            "after": ("&".join(each.after), ""),
            "needs": ("&".join(each.needs), ""),
            "release": (each.release, 0),
            "due": (each.due, None),
            "deadline": (each.deadline, None),
            "any_route": (each.any_route, False),
            "weight": (each.weight, 1),
            "quantity": (each.quantity, 1),
            "family": (each.family, None),
        }
        extras = "".join(f" {key}={now}" for key, (now, usual) in details.items() if now != usual)
        return f"{each.name}: {steps}{extras}"

    return " | ".join(map(job, shop.jobs))


def _step(step):
    choices = (
        f"{option.machine} {option.time}" + (f" setup={option.setup}" if option.setup else "")
        for option in step.choices
    )
    extras = (
        f" {name}={getattr(step, name)}"
        for name, usual in OPERATION.defaults.items()
        if name not in _SHOWN_APART and getattr(step, name) != usual
    )
    return " or ".join(choices) + (f"+{step.lag}" if step.lag else "") + "".join(extras)


def reading_of(text, **options):
    return interpret_text(text, Options(**options))
