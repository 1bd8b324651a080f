"""Opens the files that the arguments name, and says how they were read."""

import sys
from argparse import Namespace
from dataclasses import asdict, fields, replace

from flowshop.formats import Doubt, Options, Reading, Source
from flowshop.formats.limits import MAX_BYTES
from flowshop.formats.opening import load_sources
from flowshop.formats.sources import interpret
from flowshop.views.terminal import printable


def read_files(arguments: Namespace) -> Reading:
    """Notes go to standard error, so that JSON stays clean."""
    given = {option.name: getattr(arguments, option.name) for option in fields(Options)}
    given["roles"] = dict(arguments.roles)
    if arguments.files == ["-"]:
        sources = [Source("standard input", sys.stdin.buffer.read(MAX_BYTES + 1))]
    else:
        sources = load_sources(arguments.files)
    reading = interpret(sources, Options(**given))
    is_text = not getattr(arguments, "json", False)
    if is_text:
        print(printable(f"Read: {reading.summary}"))
        for offer in reading.offers:
            print(printable(f"Option: {offer.advice()}"))
    for remark in reading.remarks:
        print(printable(f"Note: {remark}"), file=sys.stderr)
    for doubt in reading.doubts if is_text else ():
        print(printable(doubt.caveat()))
    shop = reading.shop
    objective = arguments.objective or shop.objective
    any_order = shop.any_order if arguments.any_order is None else arguments.any_order
    if (objective, any_order) == (shop.objective, shop.any_order):
        return reading
    return replace(reading, shop=replace(shop, objective=objective, any_order=any_order))


def reading_data(reading: Reading) -> dict[str, object]:
    """The fields that --json adds to the result."""
    return {
        "reading": reading.summary,
        "notes": reading.remarks,
        "questions": [_doubt_data(doubt) for doubt in reading.doubts],
        "offers": [_doubt_data(offer) for offer in reading.offers],
    }


def _doubt_data(doubt: Doubt) -> dict[str, object]:
    def keywords(options: Options) -> dict[str, object]:
        return {name: value for name, value in asdict(options).items() if value not in (None, {})}

    answers = [{"label": each.label, "options": keywords(each.options)} for each in doubt.answers]
    return {"question": doubt.question, "answers": answers}
