"""The result as JSON, format 1."""

import json

from flowshop.model.result import Result, ScheduledOperation


def result_json(result: Result) -> str:
    """One object. Only shops with identical machines get `unit`, and with a calendar `*_clock`."""
    twins = max(result.problem.counts) > 1
    return json.dumps(
        {
            "format": 1,
            "objective": result.objective,
            "value": result.value,
            "lower_bound": result.lower_bound,
            "status": result.status,
            "scope": result.scope,
            "method": result.method,
            "order": result.order,
            "operations": [_fields(operation, twins) for operation in result.operations],
        }
    )


def _fields(operation: ScheduledOperation, twins: bool) -> dict[str, str | float]:
    fields: dict[str, str | float] = {
        "job": operation.job,
        "machine": operation.machine,
        "start": operation.start,
        "end": operation.end,
    }
    if twins:
        fields["unit"] = operation.unit
    if operation.start_clock and operation.end_clock:
        fields["start_clock"] = operation.start_clock.isoformat()
        fields["end_clock"] = operation.end_clock.isoformat()
    return fields
