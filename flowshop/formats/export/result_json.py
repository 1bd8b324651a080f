"""The result as JSON, format 1."""

import json
from collections.abc import Iterator, Mapping

from flowshop.formats.export.timetable import Timetable
from flowshop.model.collector import collector_paused
from flowshop.model.numbers import plain
from flowshop.model.result import Result


@collector_paused()
def result_json(result: Result, more: Mapping[str, object] | None = None) -> str:
    """One object, with any `more` fields. Without a schedule it has no operations, and says why."""
    fields: dict[str, object] = {
        "format": 1,
        "objective": result.objective,
        "value": result.value,
        "lower_bound": result.lower_bound,
        "status": result.status,
        "scope": result.scope,
        "method": result.method,
        "order": result.order,
        "operations": list(_operations(Timetable.of(result))) if result.found else [],
    }
    if result.found is None:
        fields |= {"reason": result.reason, "demands": result.demands}
    return json.dumps({**fields, **(more or {})})


def _operations(table: Timetable) -> Iterator[dict[str, object]]:
    """A field that any operation of the shop needs is given for all of them."""
    problem, has_uses, has_names = table.problem, table.has("uses"), table.has("name")
    for job in range(problem.job_count):
        for row in table.rows_of(job):
            fields: dict[str, object] = {
                "job": problem.job_name(job),
                "machine": problem.machine_name(row.machine),
                "start": plain(problem.exact_time(row.start)),
                "end": plain(problem.exact_time(row.end)),
            }
            if table.has_twins:
                fields["unit"] = row.unit
            if clocks := table.clock_span(row.start, row.end):
                fields["start_clock"], fields["end_clock"] = (at.isoformat() for at in clocks)
            if has_uses:
                fields["uses"] = row.uses
            if has_names:
                fields["name"] = row.operation.name
            if table.labels:
                fields["notes"] = row.notes
            yield fields
