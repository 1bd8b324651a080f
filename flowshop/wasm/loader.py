"""From a kernel class to an object that runs: compiled where a host exists, else interpreted."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from threading import Lock
from typing import Any, Literal, TypeVar

from flowshop.wasm.checked import CheckedArray
from flowshop.wasm.compiled import CompiledKernel
from flowshop.wasm.compiler import compile_kernel
from flowshop.wasm.hosts import Module, find_host
from flowshop.wasm.language import Kernel, Zeros
from flowshop.wasm.outline import ARRAYS, Type, outline_of

K = TypeVar("K", bound=Kernel)

INTERPRETER_SLOWDOWN = 200

_mode: ContextVar[Literal["compiled", "checked", "plain"]] = ContextVar("mode", default="compiled")

# Threads must share one engine and one compiled module, and a cache alone lets each make its own.
_loading = Lock()


@contextmanager
def interpreted(*, checked: bool = True) -> Iterator[None]:
    """Kernels loaded inside run in the interpreter: on checked arrays, or faster on lists."""
    token = _mode.set("checked" if checked else "plain")
    try:
        yield
    finally:
        _mode.reset(token)


def slowdown() -> int:
    """How many times slower kernels are here than compiled. Searches shorten their steps by it."""
    return INTERPRETER_SLOWDOWN if find_host() is None else 1


def load(kernel: type[K], *, wide: bool = False, **fields: float | Sequence[float] | Zeros) -> K:
    """A new object of the class, with these first values. `wide` makes `Ints` 64 bits."""
    with _loading:
        loaded: K = _load(kernel, wide, fields)
    return loaded


def _load(kernel: type, wide: bool, fields: dict[str, float | Sequence[float] | Zeros]) -> Any:
    declared = outline_of(kernel).fields
    if unknown := fields.keys() - declared.keys():
        raise TypeError(f"{kernel.__name__} has no field {min(unknown)}")
    lengths = {}
    for name, field in declared.items():
        if field.type in ARRAYS:
            first = fields.get(name)
            if first is None or isinstance(first, int | float):
                raise TypeError(f"{kernel.__name__}.{name} needs a sequence or Zeros")
            lengths[name] = first.length if isinstance(first, Zeros) else len(first)
    loaded = _blank(kernel, lengths, wide)
    for name, first in fields.items():
        if name not in lengths:
            setattr(loaded, name, first)
        elif not isinstance(first, Zeros):
            getattr(loaded, name)[:] = first
    return loaded


def _blank(kernel: type, lengths: dict[str, int], wide: bool) -> Any:
    outline = outline_of(kernel)
    if _mode.get() == "compiled" and (module := _module(kernel, wide)):
        return CompiledKernel(outline, module, lengths, wide)
    blank = kernel()
    for name, field in outline.fields.items():
        zero: Any = False if field.type is Type.BOOL else 0
        if name in lengths and _mode.get() == "checked":
            zero = CheckedArray(field.type.typecode(wide), lengths[name])
        elif name in lengths:
            zero = [0] * lengths[name]
        setattr(blank, name, zero)
    return blank


@cache
def _module(kernel: type, wide: bool) -> Module | None:
    host = find_host()
    if host is None:
        message = "wasmtime is not available, so the search runs hundreds of times slower."
        warnings.warn(message, RuntimeWarning, stacklevel=1)
        return None
    return host(compile_kernel(kernel, wide))
