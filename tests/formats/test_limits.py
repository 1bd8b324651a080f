"""Past a limit the input is refused; below it, any input gives a shop or an InputError."""

import contextlib
import io
import random
from functools import cache
from zipfile import ZipFile

import pytest

from flowshop.formats import ROLES, Options, Source, limits
from flowshop.formats.grid import (
    Column,
    Grid,
    Settings,
    grid_to_shop,
    shop_to_grid,
    shop_to_settings,
)
from flowshop.formats.problem_json import dump_problem
from flowshop.formats.reading import CHOICES
from flowshop.formats.sources import cells_of, interpret, interpret_text
from flowshop.model.errors import InputError
from tests.formats import test_files as files
from tests.formats.hostile import NAMES, hostile_shop, rich_shop
from tests.formats.kinds import EACH_PASTE, EACH_TABLE
from tests.formats.test_benchmark_layouts import ASSEMBLY, FJS, SETUPS
from tests.formats.test_changeovers import JOBS, MATRIX
from tests.formats.test_kinds import EVERYDAY
from tests.formats.test_layouts import EACH
from tests.formats.test_problem_json import FORMAT_1, FORMAT_2


def huge_when_unpacked():
    with ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b"0")
        archive.filelist[0].file_size = limits.MAX_UNPACKED_BYTES + 1
    return file.getvalue()


def repeated_a_million_times():
    row = b"<table:table-row "
    return files.rewritten(
        files.sample("plan.ods"),
        row + b"table:style-name",
        row + b'table:number-rows-repeated="1000000" table:style-name',
    )


def many_orders_of_a_long_routing():
    orders = "".join(f"W{n},Pin,1\n" for n in range(3000))
    return f"Order,Part,Qty\n{orders}\nPart,Machine,Time\n" + "Pin,Saw,1\n" * 3000


def sparse_changeovers():
    jobs = "".join(f"J{n},1\n" for n in range(2300))
    return f"Job,Saw\n{jobs}\nFrom,To,Time\n" + "".join(f"J{n},J0,1\n" for n in range(2300))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"1" * (limits.MAX_BYTES + 1), "bytes"),
        (lambda: b"," * (2 * limits.MAX_CELLS + 1), "separators"),
        (lambda: "1," * 3000 + "1\n" + "1,1\n" * 3000, "cells"),
        (lambda: "1001 1000\n" + ("1 " * 1001 + "\n") * 1000, "operations"),
        (lambda: '{"format": 1, "jobs": ' + "[" * 100_000, "nesting"),
        (lambda: "[" * 100_000, "nesting"),
        (lambda: "p = " + "[" * 100_000, "nesting"),
        (lambda: "<table><tr>" + "<td colspan=9999 rowspan=9999>1", "cells"),
        (lambda: "1 2 1\n1000001" + " 1 1 1" * 1_000_001, "operations"),
        (many_orders_of_a_long_routing, "cells"),
        (repeated_a_million_times, "cells"),
        (huge_when_unpacked, "unpacked"),
        (sparse_changeovers, "changeover pairs"),
        (lambda: "Job,Saw\nA," + "9" * 5000, "digits"),
        (lambda: files.LISA_TEXT.replace("n= 2", "n= 999999999"), "operations"),
    ],
)
def test_limits(make, words):
    data = make()
    with pytest.raises(InputError, match=rf"more than .*{words}"):
        interpret([Source("big", data if isinstance(data, bytes) else data.encode())])


def test_one_cell_may_list_many_jobs():
    names = [f"A job with a long name, number {n}".replace(",", "") for n in range(5000)]
    text = "Job,Saw,After\n" + "".join(f"{n},1,\n" for n in names) + f'Z,1,"{", ".join(names)}"'
    assert interpret_text(text).shop.jobs[-1].after == tuple(names)


PIECES = [
    *NAMES,
    *',;\t|\n\r "\\:()[]{}<>#-+=./0\xa0\ufeff²٣',
    *("\n\n", "-1", "1e999", "9" * 40, "1.234", "1/0", "25:61", "5 min", "2 d", "01/02/03", "x0"),
    *("9999-12-31", "0001-01-01 0:00", "null", "true", "Step", "After", "Lag", "Route", "Family"),
    *("Times\n", "Machines\n", "instance x\n", "2 2\n", "Changeovers on ", "Mon-Fri 8-16", "sep="),
    *(" or ", "any of ", " to ", " pcs/h", "never", "done", "Status", "Operator", "Needs", "Qty"),
    *("Outside days", "Eligible", "Machine,Count\n", "'", "[]", "{}", "array2d(", "<td>", "<tr>"),
]


def mutated(rng, text, pieces=PIECES):
    for _ in range(rng.randint(1, 3)):
        begin = rng.randint(0, len(text))
        end = begin + rng.choice([0, 0, 1, 1, 2, 8, len(text)])
        piece = rng.choice([*rng.sample(pieces, 3), text[:0], text[: rng.randint(0, 40)]])
        text = text[:begin] + piece + text[end:]
    return text


def some_options(rng):
    choices = {
        **CHOICES,
        "header": (True, False),
        "roles": [{f"#{rng.randint(1, 3)}": rng.choice(ROLES)}],
        "start": ("2027-01-04", "9999-12-31"),
        "instance": (1, 2),
    }
    names = rng.sample(sorted(choices), rng.choice([0, 0, 1, 2]))
    return Options(**{name: rng.choice(choices[name]) for name in names})


def attempt(contents, options):
    """Whether the input was read. An error's cell must lie within the cells shown."""
    sources = [Source(f"file {n}", data) for n, data in enumerate(contents)]
    try:
        dump_problem(interpret(sources, options).shop).encode()
    except InputError as error:
        cell = error.cell
    else:
        return True
    cells = cells_of(sources, options) if cell else None
    assert not cells or 0 <= cell[0] < len(cells), contents
    return False


def fuzz_texts(seed):
    rng = random.Random(seed)
    others = [files.LEKIN_JOBS + files.LEKIN_MACHINES, files.LISA_TEXT, files.LISA_XML]
    others += [FORMAT_1.read_text(), f"{JOBS}\nChangeovers on Saw\n{MATRIX}"]
    others += [FORMAT_2.read_text("utf-8"), FJS, ASSEMBLY, SETUPS, *(c["text"] for c in EVERYDAY)]
    pool = rng.choice(
        [others, *([text for text, _ in each] for each in (EACH, EACH_TABLE, EACH_PASTE))]
    )
    texts = [mutated(rng, rng.choice(pool)) for _ in range(rng.choice([1, 1, 1, 2]))]
    encoding = rng.choice(["utf-8"] * 30 + ["utf-16-le", "cp1252"])
    return attempt([text.encode(encoding, "replace") for text in texts], some_options(rng))


@cache
def small_workbook():
    data = files.workbook(S=[*files.JOBS, ["C", "=1+1", 0.5]], T=[[1, 2], [2, 1], [1, 2]])
    return files.rewritten(data, b"<v />", b"<v>2</v>")


def fuzz_workbook(seed):
    rng = random.Random(seed)
    data = small_workbook()
    if seed % 3 == 0:
        return attempt([mutated(rng, data, [b"\0", b"\xff\xff", b"PK"])], Options())
    old = rng.choice([b"<v>5</v>", b'r="B2"', b'<row r="2"', b't="n"', b"<f>1+1</f>", b"<sheet "])
    new = mutated(rng, old.decode()).encode()
    return attempt([files.rewritten(data, old, new)], Options())


def fuzz_other_workbooks(seed):
    rng = random.Random(seed)
    if seed % 2:
        data = bytearray(files.sample("plan.xls"))
        for _ in range(3):
            data[rng.randrange(len(data))] = rng.randrange(256)
        return attempt([bytes(data)], Options())
    old = rng.choice([b'value="5"', b'repeated="', b'spanned="2"', b"<table:table-row ", b"PT01H"])
    new = mutated(rng, old.decode()).encode()
    return attempt([files.rewritten(files.sample("plan.ods"), old, new)], Options())


def fuzz_rich_grid(seed):
    rng = random.Random(seed)
    shop = rich_shop(rng)
    grid, settings = shop_to_grid(shop), shop_to_settings(shop)
    rows = [list(row) for row in grid.rows]
    texts = rng.choice([*rows, *settings.machine_details, *settings.links])
    key = rng.choice(list(texts) if isinstance(texts, dict) else range(len(texts)))
    texts[key] = mutated(rng, texts[key])
    with contextlib.suppress(InputError):
        return bool(grid_to_shop(Grid(grid.columns, rows), settings))
    return False


def fuzz_grid(seed):
    rng = random.Random(seed)
    columns = [Column(rng.choice(PIECES), rng.choice(ROLES)) for _ in range(rng.randint(0, 2))]
    columns = [Column("Job", "job"), Column("Saw", "time"), *columns]
    rows = [[name, "1", *rng.sample(PIECES, rng.randint(0, 3))] for name in rng.sample(NAMES, 2)]
    fields = vars(shop_to_settings(hostile_shop(rng)))
    name = rng.choice([name for name, value in fields.items() if isinstance(value, str)])
    with contextlib.suppress(InputError):
        settings = Settings(**{**fields, name: mutated(rng, fields[name])})
        return bool(grid_to_shop(Grid(columns, rows), settings))
    return False


@pytest.mark.parametrize(
    ("fuzz", "runs"),
    [
        (fuzz_texts, 3000),
        (fuzz_workbook, 45),
        (fuzz_other_workbooks, 90),
        (fuzz_grid, 400),
        (fuzz_rich_grid, 400),
    ],
)
def test_only_input_errors_escape(fuzz, runs):
    assert {fuzz(seed) for seed in range(runs)} == {True, False}
