"""A machine, or any other resource: a crew, a tool, an outside firm."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Final, Literal

from flowshop.model.errors import InputError
from flowshop.model.given import Instant, assign, check_flag, check_name, instant
from flowshop.model.job import Job
from flowshop.model.numbers import Number, exact
from flowshop.model.week import Week, checked_week, parse_hours

MAX_COUNT = 1000
"""Each identical machine gets a queue and a row of the chart."""

NEVER: Final = "never"
Changeover = Number | Literal["never"]
Setups = Mapping[str, Mapping[str, Changeover]]

Period = tuple[Instant, Instant]
"""From and to. A date without a time stands for its whole day."""


@dataclass(frozen=True)
class Machine:
    """`count` identical machines. `docs/model.md` explains each field.

    `hours` may be given as text, such as "Mon-Fri 6:00-22:00".
    """

    name: str
    _: KW_ONLY
    count: int = 1
    setups: Setups = field(default_factory=dict, hash=False)
    family_setups: Setups = field(default_factory=dict, hash=False)
    first_setups: Mapping[str, Changeover] = field(default_factory=dict, hash=False)
    hours: Week | None = None
    down: tuple[Period, ...] = ()
    extra: tuple[Period, ...] = ()
    outside: bool = False

    def __post_init__(self) -> None:
        check_name(self.name, "machine")
        if type(self.count) is not int or not 1 <= self.count <= MAX_COUNT:
            raise InputError(
                f"The count of machine {self.name} is {self.count}, "
                f"but it must be a whole number from 1 to {MAX_COUNT:,}."
            )
        for name in ("setups", "family_setups"):
            rows = getattr(self, name).items()
            assign(self, name, {a: self._changeovers(row, f"from {a} to") for a, row in rows})
        assign(self, "first_setups", self._changeovers(self.first_setups, "before"))
        assign(self, "down", self._periods(self.down, "downtime"))
        assign(self, "extra", self._periods(self.extra, "overtime"))
        self._check_hours()
        check_flag(self.outside, f"Outside of {self.name}")
        if self.outside and (self.count > 1 or self.changes_over or self.hours or self.extra):
            raise InputError(
                f"{self.name} is outside, and takes any number of jobs round the clock. "
                "So it has no count, changeovers, hours or overtime."
            )

    @property
    def changes_over(self) -> bool:
        return bool(self.setups or self.family_setups or self.first_setups)

    def changeover(self, before: Job | None, after: Job) -> Changeover:
        """What this machine needs between two jobs, or before its first.

        A job's own entry goes before its family's.
        """
        if before is None:
            by_job = by_family = self.first_setups
        else:
            by_job = self.setups.get(before.name, {})
            by_family = self.family_setups.get(before.family or "", {})
        return by_job.get(after.name, by_family.get(after.family or "", 0))

    def changeover_table(self, jobs: Sequence[Job]) -> tuple[list[int], list[list[Changeover]]]:
        """Each job's kind, and a row of times after each kind. The last row is for a first job."""
        if not self.changes_over:
            return [], []
        named, families = (
            {*self.first_setups, *table}.union(*table.values())
            for table in (self.setups, self.family_setups)
        )
        keys = [
            (job.name if job.name in named else "", job.family if job.family in families else "")
            for job in jobs
        ]
        samples = dict(zip(keys, jobs, strict=True))
        kind_of = {key: kind for kind, key in enumerate(samples)}
        rows = [
            [self.changeover(before, after) for after in samples.values()]
            for before in [*samples.values(), None]
        ]
        return [kind_of[key] for key in keys], rows

    def _changeovers(self, row: Mapping[str, Changeover], words: str) -> dict[str, Changeover]:
        place = f"The changeover on {self.name} {words}"
        return {
            after: NEVER if time == NEVER else exact(time, f"{place} {after}")
            for after, time in row.items()
        }

    def _periods(self, periods: Iterable[Period], kind: str) -> tuple[Period, ...]:
        place, checked = f"The {kind} of {self.name}", []
        for period in periods:
            if not isinstance(period, list | tuple) or len(period) != 2:
                raise InputError(f"{place} lists {period!r}, but each entry must be [from, to].")
            checked.append((instant(period[0], place), instant(period[1], place)))
        return tuple(checked)

    def _check_hours(self) -> None:
        given: Week | str | None = self.hours
        try:
            if given is not None:
                week = parse_hours(given) if isinstance(given, str) else given
                assign(self, "hours", checked_week(week))
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
