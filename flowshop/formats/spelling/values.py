"""Numbers and durations in the spellings that people use, and exact numbers back as text."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from flowshop.formats.limits import MAX_VALUE_LENGTH
from flowshop.formats.reading import DecimalMark
from flowshop.model.errors import InputError
from flowshop.model.numbers import MAX_DIGITS, Number, exact, simplest
from flowshop.model.text import cite
from flowshop.model.timescale import SECONDS_IN

NOTHING = frozenset({"", "-", "--", "---", "–", "—", "−", "n/a", "N/A"})
"""The ways to leave a cell without a value."""

_YES = ("yes", "y", "x", "true", "1", "✓", "✔", "ja", "oui", "si", "sí", "sim", "tak", "да", "是")
_NO = ("no", "n", "false", "0", "nein", "non", "não", "nee", "nie", "нет", "否")
FLAGS = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
"""The ways to say yes and no, in lower case."""

_UNIT_WORDS = {
    "s": "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundos secondi 秒",
    "min": "m min mins mn minute minutes minuten minuto minutos minuti minut minuty мин dk 分 分钟",
    "h": "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore uur godz ч 小时",
    "d": "d day days tag tage jour jours día días dia dias giorno giorni dag dagen dni дн",
}
UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
UNIT_PATTERN = "|".join(sorted(UNITS, key=len, reverse=True))
UNIT_NAMES = {"s": "seconds", "min": "minutes", "h": "hours", "d": "days"}


def _numeral(point: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(
        rf"([+-]?)(?=[{point}]?\d)({grouped}|\d*)(?:[{point}](\d*))?(?:e([+-]?\d{{1,3}}))?",
        re.ASCII | re.IGNORECASE,
    )


_NUMERALS: dict[DecimalMark, re.Pattern[str]] = {
    "point": _numeral(".", ","),
    "comma": _numeral(",", "."),
}
_FRACTION = re.compile(r"(-?)(?:(\d+) )?(\d+) ?/ ?(\d+)", re.ASCII)
_VULGAR = re.compile(r"(?<=\d)(?=[¼-¾⅐-⅞])")
_FOOTNOTE = re.compile("[²³¹⁰-₉①-⓿]")
_CLOCK = re.compile(r"(-?)(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?(h|hrs?|min)?", re.ASCII)
_HOURS_MINUTES = re.compile(r"\d+ ?h ?[0-5]\d", re.ASCII)
_PART = re.compile(rf"([\d.,/'’ ]+?) ?({UNIT_PATTERN})(?![^\W\d])\.?,? ?")
_UNIT_SUFFIX = re.compile(
    r"[(\[](?:in )?(\w+)\.?(?: ?(?:/|per |pro |each)[\w .]*)?[)\]]$|(?: in |, |[_/ ])([^\W_]+)$"
)
_CLOCK_SUFFIX = re.compile(r"[(\[](h+:m+(?:in)?(?::ss)?|m+(?:in)?:s+(?:ec)?)[)\]]$", re.IGNORECASE)
_PIECES = (
    r"(?:pcs?|pieces?|parts?|units?|ea|items?|sheets?|stk|stück|pièces?|pzas?|piezas|件|片|個)\.?"
)
_PER = r" ?(?:/|(?<![^\W\d])(?:per|pro|par|por) ) ?"
_RATE = re.compile(rf"([\d.,' ]+?) ?(?:{_PIECES})?{_PER}({UNIT_PATTERN})\.?")
_FOR_MANY = re.compile(rf"(.+?){_PER}([1-9]\d{{0,5}}) ?(?:{_PIECES})?")
_RATE_SUFFIX = re.compile(
    rf"(?:[(\[]?\b(?:{_PIECES}|qty|1){_PER}|[(\[]{_PER}"
    rf"|(?:(?<=rate)|(?<=speed)|(?<=output)) ?{_PER})"
    rf"({UNIT_PATTERN})\.?[)\]]?$|[(\[]?\b[pu]ph[)\]]?$",
    re.IGNORECASE,
)
_FOR_MANY_SUFFIX = re.compile(
    rf"[(\[]?\b({UNIT_PATTERN}){_PER}([1-9]\d{{1,5}}) ?(?:{_PIECES})?[)\]]?$", re.IGNORECASE
)
_MARKED = re.compile(r"\d[\d.,]*[.,]\d+")


def _tidy(text: str) -> str:
    """Plain digits, spaces and signs for their typographic forms."""
    if not text.isascii() and not _FOOTNOTE.search(text):
        text = unicodedata.normalize("NFKC", _VULGAR.sub(" ", text))
        text = text.translate({0x2212: "-", 0x2013: "-", 0x2044: "/"})
    return text.strip().lower()


def _number(text: str, mark: DecimalMark) -> Number | None:
    if found := _NUMERALS[mark].fullmatch(text):
        sign, whole, decimals, exponent = found.groups("")
        digits = int(sign + re.sub(r"\D", "", whole) + decimals)
        return simplest(digits * Fraction(10) ** (int(exponent or 0) - len(decimals)))
    if (found := _FRACTION.fullmatch(text)) and int(found[4]):
        size = int(found[2] or 0) + Fraction(int(found[3]), int(found[4]))
        return simplest(-size if found[1] else size)
    return None


def _either_number(text: str, mark: DecimalMark | None) -> Number | None:
    if mark:
        return _number(text, mark)
    point, comma = _number(text, "point"), _number(text, "comma")
    if point is not None and comma is not None and point != comma and "," in text:
        raise InputError(
            f"{cite(text)} could be {spell_number(point)} or {spell_number(comma)}. "
            "Write the one that you mean."
        )
    return comma if point is None else point


def measure(text: str, mark: DecimalMark | None = None) -> tuple[Number, str | None] | None:
    """The amount and its unit, if it names one; None if `text` is no number or duration.

    Without a `mark`, a point is a decimal point and a comma is whatever it can only be.

    >>> measure("1,5"), measure("1:30"), measure("2 h")
    ((Fraction(3, 2), None), (90, 'min'), (2, 'h'))
    """
    if len(text) > MAX_VALUE_LENGTH:
        return None
    if text.isascii() and text.isdigit():
        return int(text), None
    text = _tidy(text)
    if (number := _either_number(text, mark)) is not None:
        return number, None
    if clock := _CLOCK.fullmatch(text):
        sign, hours, minutes, seconds, suffix = clock.groups("")
        total = int(hours) * 60 + int(minutes) + Fraction(seconds.replace(",", ".") or 0) / 60
        if suffix == "min" and not seconds:
            total /= 60
        return simplest(-total if sign else total), "min"
    timed = _with_units(text + "min" if _HOURS_MINUTES.fullmatch(text) else text, mark)
    return timed or _for_one_piece(text, mark)


def _for_one_piece(text: str, mark: DecimalMark | None) -> tuple[Number, str] | None:
    """The time in a rate such as "30 pcs/h", or in "12 min per 100"."""
    if (rate := _RATE.fullmatch(text)) and (pieces := _either_number(rate[1], mark)):
        return simplest(1 / Fraction(pieces)), UNITS[rate[2]]
    if (many := _FOR_MANY.fullmatch(text)) and (timed := _with_units(many[1], mark)):
        return simplest(Fraction(timed[0], int(many[2]))), timed[1]
    return None


def _with_units(text: str, mark: DecimalMark | None) -> tuple[Number, str] | None:
    position = int(text.startswith("-"))
    seconds: Number = 0
    unit = ""
    while position < len(text):
        part = _PART.match(text, position)
        if not part or (amount := _either_number(part[1].strip(), mark)) is None:
            return None
        unit = UNITS[part[2]]
        seconds += amount * SECONDS_IN[unit]
        position = part.end()
    if not unit:
        return None
    return convert(-seconds if text.startswith("-") else seconds, "s", unit), unit


def loose_measure(text: str) -> tuple[Number, str | None] | None:
    """Like `measure`, before the decimal mark is known. Where both marks fit, it takes a point."""
    return measure(text, "point") or measure(text, "comma")


def is_amount(text: str) -> bool:
    """Whether `text` is a number or a duration under either decimal mark."""
    if text.isdigit() and text.isascii():
        return True
    if not text or text[0].isalpha():
        return False
    return loose_measure(text) is not None


def split_unit(heading: str) -> tuple[str, str | None]:
    """A heading without its unit, and the unit.

    >>> split_unit("Saw (min)"), split_unit("Time in hours"), split_unit("Machine H")
    (('Saw', 'min'), ('Time', 'h'), ('Machine H', None))
    """
    if heading.endswith("）"):
        heading = heading.replace("（", " (").replace("）", ")")
    if clock := _CLOCK_SUFFIX.search(heading, max(0, len(heading) - 40)):
        return heading[: clock.start()].rstrip(), "min" if clock[1][0] in "hH" else "s"
    found = _UNIT_SUFFIX.search(heading, max(0, len(heading) - 40))
    word = found and found[found.lastindex or 1]
    word = "h" if heading.isupper() and heading.endswith(" (H)") else word
    # A capital letter on its own names a machine, and "(m)" may be metres.
    if (
        not found
        or not word
        or word.lower() not in UNITS
        or (len(word) == 1 and word not in "hsd秒分")
    ):
        return heading, None
    return heading[: found.start()].rstrip(" ,_/"), UNITS[word.lower()]


def split_rate(heading: str) -> tuple[str, str | None]:
    """A heading without its unit if that is not for one piece, and the unit as a cell has it.

    >>> split_rate("Speed (pcs/h)"), split_rate("Saw, min per 100")
    (('Speed', 'pcs/h'), ('Saw', 'min/100'))
    """
    start = max(0, len(heading) - 40)
    if found := _RATE_SUFFIX.search(heading, start):
        unit = UNITS.get((found[1] or "").lower(), "h")  # "pph" and "uph" name none.
        return heading[: found.start()].rstrip(" ,"), f"pcs/{unit}"
    if found := _FOR_MANY_SUFFIX.search(heading, start):
        return heading[: found.start()].rstrip(" ,"), f"{found[1]}/{found[2]}"
    return heading, None


def with_unit(text: str, unit: str | None) -> str:
    """A bare number with its column's unit written out."""
    return f"{text} {unit}" if unit and text[-1:].isdigit() and ":" not in text else text


def convert(amount: Number, unit: str, into: str) -> Number:
    return simplest(Fraction(amount * SECONDS_IN[unit], SECONDS_IN[into]))


def read_measure(
    text: str, mark: DecimalMark | None = None, *, signed: bool = False
) -> tuple[Number, str | None]:
    """Like `measure`, but refuses what the model would."""
    found = measure(text, mark)
    if found is None:
        if len(text) > MAX_VALUE_LENGTH and text.isdigit():
            raise InputError(f"{cite(text)} has more than {MAX_DIGITS} digits.")
        if text.startswith("="):
            raise InputError(
                f"The formula {cite(text)} has no saved value. Open the workbook in a spreadsheet "
                "and save it again."
            )
        if mark and is_amount(text):
            raise InputError(f"{cite(text)} is not a number with a decimal {mark}, as others are.")
        raise InputError(f"{cite(text)} is not a number.")
    if found[0] < 0 and not signed:
        raise InputError(f"{cite(text)} is negative, but it must be 0 or more.")
    return exact(found[0], cite(text), signed=signed), found[1]


def read_number(text: str, mark: DecimalMark | None = None, *, signed: bool = False) -> Number:
    """Like `read_measure`, where no unit belongs."""
    amount, unit = read_measure(text, mark, signed=signed)
    if unit:
        raise InputError(f"{cite(text)} is a time, but a plain number belongs here.")
    return amount


def decimal_evidence(texts: Iterable[str]) -> tuple[set[DecimalMark], str | None]:
    """The decimal marks that some number proves, and one number that depends on the mark."""
    proven: set[DecimalMark] = set()
    unsure = None
    for text in texts:
        if ("." in text or "," in text) and is_amount(text):
            for numeral in _MARKED.findall(text):
                fits = [mark for mark in _NUMERALS if _number(numeral, mark) is not None]
                if len(fits) == 1:
                    proven.update(fits)
                elif fits:
                    unsure = unsure or numeral
    return proven, unsure


def spell_number(number: Number) -> str:
    """The exact number: as a decimal where one ends, else as a fraction.

    >>> spell_number(Fraction(5, 4)), spell_number(Fraction(1, 3))
    ('1.25', '1/3')
    """
    if number.denominator == 1 or 10**MAX_DIGITS % number.denominator:
        return str(number)
    whole, decimals = divmod(int(abs(number) * 10**MAX_DIGITS), 10**MAX_DIGITS)
    return f"{'-' if number < 0 else ''}{whole}.{decimals:0{MAX_DIGITS}}".rstrip("0")


def finest(units: Iterable[str | None]) -> str | None:
    """The shortest of the units."""
    return min(filter(None, units), key=SECONDS_IN.__getitem__, default=None)


@lru_cache(maxsize=4096)
def step_position(text: str) -> tuple[int, ...]:
    """The numbers in a step such as "20", "Op 2" or "1.2"; none if it is negative."""
    return () if text[:1] == "-" else tuple(map(int, re.findall(r"[0-9]{1,18}", text[:100])))
