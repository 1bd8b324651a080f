"""How much input is accepted. Each limit lies far above real use and is checked before the work."""

from flowshop.model.errors import InputError
from flowshop.model.shop import Shop

MAX_BYTES = 64_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_OPERATIONS = 1_000_000
MAX_CELLS = 5_000_000
MAX_CHANGEOVERS = 5_000_000
MAX_NESTING = 20
MAX_TABLES = 1_000
MAX_XML_ELEMENTS = 50_000
MAX_VALUE_LENGTH = 100
"""The characters of one number, duration or date."""


def check_limit(amount: int, limit: int, what: str, subject: str = "The input") -> None:
    """Refuse an `amount` of `what` that passes its limit."""
    if amount > limit:
        raise InputError(f"{subject} has more than {limit:,} {what}, the most that can be read.")


def check_changeovers(shop: Shop) -> None:
    """Refuse changeovers whose full tables would be too large, however few of them are listed."""
    size = 0
    for machine in shop.machines:
        jobs = set(machine.setups).union(*machine.setups.values())
        families = set(machine.family_setups).union(*machine.family_setups.values())
        size += min(len(jobs) + len(families), len(shop.jobs)) ** 2
    check_limit(size, MAX_CHANGEOVERS, "changeover pairs over all its machines")
