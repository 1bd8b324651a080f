"""Kernels as fields of others, inlined methods, growing arrays, and workspaces."""

from contextlib import nullcontext

import pytest

from flowshop.wasm import Ints, Kernel, Workspace, Zeros, interpreted, load
from flowshop.wasm.outline import outline_of

each_mode = pytest.mark.parametrize("mode", [nullcontext, interpreted])


class Stack(Kernel):
    size: int
    items: Ints

    def push(self, item: int) -> int:
        self.items[self.size] = item
        self.size += 1
        return self.size

    def sign(self, value: int) -> int:
        if value < 0:
            return -1
        value -= 1
        return min(value, 0) + 1


class Counter(Kernel):
    stack: Stack
    size: int

    def count(self, up_to: int) -> None:
        for value in range(up_to):
            if self.stack.push(value) > 4:
                break
            self.size += 1


class Whole(Kernel):
    stack: Stack
    counter: Counter

    def run(self, value: int) -> int:
        stack, before = self.stack, self.stack.size
        self.counter.count(3)
        total = 100 * stack.sign(value) + stack.push(stack.sign(-value)) - before
        self.counter.stack.size -= 1
        return total + value


def whole(length=8):
    return load(Whole, {Stack: {"items": Zeros(length)}, Counter: {"size": 10}})


@each_mode
def test_every_field_of_one_class_is_the_same_part(mode):
    with mode():
        kernel = whole()
    assert [kernel.run(7), kernel.run(-7)] == [111, -104]
    assert kernel.stack.items[0:6] == kernel.counter.stack.items[0:6] == [0, 1, 2, 0, 1, 1]
    assert (kernel.stack.size, kernel.counter.size) == (5, 14)


def test_only_short_methods_without_loops_are_inlined():
    small = {method.tree.name for method in outline_of(Whole).methods if method.is_small}
    assert small == {"push", "sign", "run"}


@each_mode
def test_an_array_grows_between_calls_and_keeps_its_items(mode):
    with mode():
        kernel = whole(length=2)
    kernel.stack.push(5)
    kernel.stack.push(6)
    kernel.stack.items.extend([9] * 100_000)
    kernel.stack.push(7)
    assert (len(kernel.stack.items), kernel.stack.items[0:4]) == (100_002, [5, 6, 7, 9])


def test_a_workspace_frees_only_its_own_kernels():
    workspace, other = Workspace(), whole()
    with workspace.in_use():
        own = whole()
    workspace.close()
    assert other.run(7) == 111
    with pytest.raises(ValueError, match=r"released|closed"):
        own.run(7)
