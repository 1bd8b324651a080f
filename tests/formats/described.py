"""A shop in one line, so that a test can state the whole of what must be read."""

from flowshop.formats import Options, interpret_text


def described(shop):
    """Like "A: Saw 5, Drill 7+2 due=9 | B: Drill 3"."""

    def job(each):
        steps = ", ".join(
            f"{step.machine} {step.time}" + (f"+{step.lag}" if step.lag else "")
            for step in each.operations
        )
        details = {
            "after": ("&".join(each.after), ""),
            "release": (each.release, 0),
            "due": (each.due, None),
            "weight": (each.weight, 1),
            "quantity": (each.quantity, 1),
            "family": (each.family, None),
        }
        extras = "".join(f" {key}={now}" for key, (now, usual) in details.items() if now != usual)
        return f"{each.name}: {steps}{extras}"

    return " | ".join(map(job, shop.jobs))


def reading_of(text, **options):
    return interpret_text(text, Options(**options))
