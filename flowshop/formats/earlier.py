"""The plan in a file that flowshop has written."""

import json

from flowshop.formats.reading import Source
from flowshop.formats.sources import interpret
from flowshop.model.errors import InputError
from flowshop.model.plan import Plan

_HOW = "Save one with flowshop solve --json or --xlsx, or export the result from the page."


def plan_in(source: Source) -> Plan:
    """From a result's JSON, or from an exported workbook."""
    if source.data.startswith(b"PK"):
        if plan := interpret([source]).plan:
            return plan
        raise InputError(f"{source.name} was not exported by flowshop, so it has no plan. {_HOW}")
    try:
        result = json.loads(source.data)
        version, operations = result.get("format", 1), result["operations"]
    except (ValueError, KeyError, AttributeError, RecursionError):
        raise InputError(f"{source.name} is not a result. {_HOW}") from None
    if version != 1:
        raise InputError(f"{source.name} is from a newer version of flowshop (format {version}).")
    try:
        return Plan.from_operations(operations)
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None
