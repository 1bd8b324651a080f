"""An order as a person types it: "B, A, C", or a line such as "Saw: B, A" for each machine."""

import re
from collections.abc import Iterable

from flowshop.model.errors import InputError
from flowshop.model.shop import Shop

_SEPARATOR = re.compile(r"[\s,;>→|–-]")
_WORD = re.compile(r"[^\s,;]+")
_COLON = re.compile(r"\s*[:=]")


def parse_order(text: str, shop: Shop) -> list[str] | dict[str, list[str]]:
    """Job names in order, or those for each machine.

    The longest known name wins, so names may hold spaces and commas. Letter case matters only
    between names that differ in nothing else.
    """
    jobs = _Names(job.name for job in shop.jobs)
    machines = _Names(machine.name for machine in shop.machines)
    common: list[str] = []
    by_machine: dict[str, list[str]] = {}
    current, at = common, 0
    while at < len(text):
        machine = machines.at(text, at)
        colon = _COLON.match(text, at + len(machine)) if machine else None
        job = jobs.at(text, at)
        if machine and colon and len(job or "") <= len(machine):
            if machine in by_machine:
                raise InputError(f"There are two orders for {machine}.")
            current, at = by_machine.setdefault(machine, []), colon.end()
        elif job:
            current.append(job)
            at += len(job)
        elif _SEPARATOR.match(text, at):
            at += 1
        else:
            raise _unknown(text, at)
    if by_machine and common:
        raise InputError(f"Job {common[0]} stands before the first machine's name.")
    if not by_machine and not common:
        raise InputError("The order is empty. List the jobs' names, with commas between them.")
    return by_machine or common


class _Names:
    def __init__(self, names: Iterable[str]) -> None:
        self._exact = set(names)
        self._lengths = sorted({len(name) for name in self._exact}, reverse=True)
        self._any_case: dict[str, list[str]] = {}
        for name in self._exact:
            self._any_case.setdefault(name.lower(), []).append(name)

    def at(self, text: str, start: int) -> str | None:
        """The longest name that begins here and does not end inside a word."""
        for length in self._lengths:
            end = start + length
            typed, following = text[start:end], text[end : end + 1]
            if len(typed) < length or following.isalnum():
                continue
            matches = [typed] if typed in self._exact else self._any_case.get(typed.lower(), [])
            if len(matches) == 1:
                return matches[0]
        return None


def _unknown(text: str, at: int) -> InputError:
    word = _WORD.findall(text, at)[0]
    if word.endswith(":"):
        return InputError(f"The order names the machine {word[:-1]}, but the shop has none.")
    return InputError(f"The order lists {word}, but no job has that name.")
