"""Exact numbers, so that 0.1 + 0.2 is 0.3."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm
from numbers import Integral, Real

from flowshop.model.errors import InputError

Number = int | Fraction

# Far beyond any real time, and small enough that exact arithmetic stays cheap.
MAX_DIGITS = 30
_TOO_LARGE = 10**MAX_DIGITS


def exact(value: object, place: str, *, signed: bool = False) -> Number:
    """Return `value` as an int or a Fraction. A float means the decimal that it prints as."""
    number = value if type(value) is int else _fraction(value, place)
    if number < 0 and not signed:
        raise InputError(f"{place} is {show(number)}, but it cannot be negative.")
    if abs(number) >= _TOO_LARGE or number.denominator > _TOO_LARGE:
        raise _too_many_digits(place)
    return number


def is_small_whole(value: object) -> bool:
    """Whether `exact` would return it as it is. Asking first spares wording a place for it."""
    return type(value) is int and 0 <= value < _TOO_LARGE


def _fraction(value: object, place: str) -> Number:
    if isinstance(value, Fraction):
        return simplest(value)
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(f"{place} is {value!r}, which is not a number.")
    if isinstance(value, Integral):
        return int(value)
    decimal = Decimal(str(value))
    if not decimal.is_finite():
        raise InputError(f"{place} is {value}, which is not a finite number.")
    if decimal and abs(decimal.adjusted()) > MAX_DIGITS:
        raise _too_many_digits(place)
    return simplest(Fraction(decimal))


def _too_many_digits(place: str) -> InputError:
    return InputError(f"{place} has more than {MAX_DIGITS} digits before or after the point.")


def simplest(number: Number) -> Number:
    """Whole numbers become ints, which are many times faster than Fractions."""
    return number.numerator if number.denominator == 1 else number


def common_measure(numbers: Iterable[Number]) -> Number:
    """The largest number that divides every one of `numbers`; 1 if all are zero."""
    distinct = set(numbers)
    numerator = gcd(*(number.numerator for number in distinct))
    denominator = lcm(*(number.denominator for number in distinct))
    return simplest(Fraction(numerator or 1, denominator))


class Ruler(dict[Number, int]):
    """`ruler[time]` is the time in ticks. Each is worked out once, as fractions are slow."""

    def __init__(self, tick: Number) -> None:
        self.tick = tick

    def __missing__(self, time: Number) -> int:
        ticks, rest = divmod(time, self.tick)
        assert not rest, f"{time} is not a whole number of ticks"
        self[time] = ticks
        return ticks


def plain(number: Number) -> int | float:
    """The form that scripts and JSON expect: an int if whole, else the nearest float."""
    return number.numerator if number.denominator == 1 else float(number)


def show(number: Number, *, grouped: bool = True) -> str:
    """The number for people to read: "3,862" or "1.95", to six decimals or six digits."""
    comma = "," if grouped else ""
    if number.denominator == 1:
        return f"{number.numerator:{comma}}"
    decimal = Decimal(number.numerator) / Decimal(number.denominator)
    places = max(6, 5 - decimal.adjusted())
    return f"{decimal:{comma}.{places}f}".rstrip("0").rstrip(".")


def counted(number: int, noun: str) -> str:
    """Such as "1 job" or "1,200 jobs"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
