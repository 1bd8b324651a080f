"""Each construct of the kernel language gives the same answer compiled as interpreted."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from functools import cache
from itertools import product

import pytest

from flowshop.wasm import Dice, Floats, Ints, Kernel, Longs, Zeros, interpreted, lanes, load, loader
from flowshop.wasm.compiler import compile_kernel

LIMIT = 7
HALF = 0.5


class Sums(Kernel):
    def quotient(self, a: int, b: int) -> int:
        return a // (b if b else 3)

    def remainder(self, a: int, b: int) -> int:
        return a % b if b != 0 else -LIMIT

    def bits(self, a: int, b: int) -> int:
        return ((a << 3) ^ (b >> 1)) | (~a & -b)

    def extremes(self, a: int, b: int) -> int:
        return min(a, b, 2) * 100 + max(a, min(b, 1)) - abs(a - b)

    def logic(self, a: int, b: int) -> bool:
        small = -2 < a <= b < LIMIT
        return (small or not (a and b)) and a != 1

    def guarded(self, a: int, b: int) -> int:
        return int(b != 0 and a // b > 1) + (a > b)

    def fractions(self, a: int, b: int) -> float:
        share: float = 1
        share += max(a * HALF, b) / 4 - abs(-float(b))
        return share + int(a / 3)

    def loops(self, a: int, b: int) -> int:
        total = turn = 0
        for turn in range(a % 9, b % 5 - 2, -2):
            if turn == 3:
                continue
            for inner in range(LIMIT):
                if inner > turn:
                    break
                total += inner
            turn += 100
        while True:
            a, b = b, a
            total += 1
            if total % 3:
                continue
            if a >= b:
                return total * 1000 + turn


class Store(Dice):
    top: int
    full: bool
    level: float
    small: Ints
    large: Longs
    real: Floats

    def advance(self) -> int:
        self.top += 1
        return self.top

    def copy(self, source: Ints, target: Ints, count: int) -> None:
        for index in range(count):
            target[index + 4] = source[index]

    def fill(self, factor: float) -> None:
        self.small[self.top] = self.advance()
        self.small[self.advance()] -= self.advance()
        row = self.large
        row[0], row[1] = row[1] + (1 << 40), self.below(1000)
        self.real[0] = self.level = self.chance() * factor
        self.copy(self.small, self.small, 4)
        self.full = self.top > 2


class Doubled(Store):
    def advance(self) -> int:
        self.top += 1
        return self.top * self.top % 4


class Rows(Kernel):
    a: Ints
    b: Ints

    def mix(self, start: int, stop: int, offset: int) -> None:
        for i in lanes(start, stop):
            high = max(self.a[offset + i], self.b[i], -3) * 2 + i
            high -= abs(self.a[i]) >> 1
            self.b[i] += (high if high < offset else -high << 2) + min(self.a[0], high) & 0xFF


def both(kernel, **fields):
    with interpreted():
        reference = load(kernel, **fields)
    return load(kernel, **fields), reference


@pytest.mark.parametrize("name", [name for name in vars(Sums) if not name.startswith("_")])
def test_scalar_code_agrees(name):
    compiled, reference = both(Sums)
    for a, b in product([-(2**40) - 1, *range(-7, 9), 2**40 + 3], repeat=2):
        got, expected = getattr(compiled, name)(a, b), getattr(reference, name)(a, b)
        assert (got, type(got)) == (expected, type(expected)), (a, b)


@pytest.mark.parametrize(("kernel", "wide"), [(Store, False), (Store, True), (Doubled, False)])
def test_fields_arrays_and_inheritance_agree(kernel, wide):
    states = []
    for loaded in both(kernel, wide=wide, small=Zeros(8), large=[-5, 6], real=[0.0]):
        loaded.seed(12)
        loaded.small[0:2] = [-4, 2**40 if wide else 9]
        loaded.fill(2.5)
        arrays = loaded.small[:], loaded.large[:], loaded.real[0]
        states.append((loaded.top, loaded.full, loaded.level, arrays))
    assert states[0] == states[1]
    assert states[0][:2] == (3, True)


@pytest.mark.parametrize("wide", [False, True])
def test_lanes_agree_at_every_length(wide):
    rng = random.Random(1)
    for start, stop in product(range(3), range(14)):
        a, b = ([rng.randint(-50, 50) for _ in range(20)] for _ in range(2))
        compiled, reference = both(Rows, wide=wide, a=a, b=b)
        compiled.mix(start, stop, 5)
        reference.mix(start, stop, 5)
        assert compiled.b[:] == reference.b[:]


@pytest.mark.parametrize("mode", [nullcontext, interpreted])
def test_callers_cannot_wrap_or_overrun_an_array(mode):
    with mode():
        rows = load(Rows, a=Zeros(2), b=Zeros(2))
    with pytest.raises(OverflowError):
        rows.a[0] = 2**31
    for index in (-1, 2):
        with pytest.raises(IndexError):
            rows.a[index]
    with pytest.raises(ValueError, match=r"places|structure"):
        rows.a[0:2] = [1, 2, 3]


def test_dice_are_even():
    dice = load(Dice)
    dice.seed(0)
    throws = [dice.below(6) for _ in range(3000)]
    assert all(430 < throws.count(face) < 570 for face in range(6))


def test_without_a_host_the_interpreter_takes_over(monkeypatch):
    monkeypatch.setattr(loader, "find_host", lambda: None)
    monkeypatch.setattr(loader, "_module", loader._module.__wrapped__)
    with pytest.warns(RuntimeWarning, match="slower"):
        assert load(Sums).quotient(-7, 2) == -4


def test_threads_that_load_at_once_compile_once(monkeypatch):
    compiled = []

    def slow_compile(kernel, wide):
        compiled.append(kernel)
        time.sleep(0.05)
        return compile_kernel(kernel, wide)

    monkeypatch.setattr(loader, "compile_kernel", slow_compile)
    monkeypatch.setattr(loader, "_module", cache(loader._module.__wrapped__))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: load(Sums).quotient(7, 2), range(4))) == [3] * 4
    assert compiled == [Sums]
