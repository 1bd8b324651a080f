"""From a kernel class to an object that runs: compiled where a host exists, else interpreted."""

import sys
import warnings
from array import array
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from threading import Lock
from typing import Any, Literal, TypeVar, cast
from weakref import WeakSet

from flowshop.wasm.checked import CheckedArray
from flowshop.wasm.compiled import CompiledKernel, Memory
from flowshop.wasm.compiler import compile_kernel
from flowshop.wasm.hosts import Module, WasmInstance, find_host
from flowshop.wasm.language import Fields, Kernel, Zeros
from flowshop.wasm.outline import ARRAYS, KernelPart, Outline, Type, outline_of

K = TypeVar("K", bound=Kernel)

INTERPRETER_SLOWDOWN = 200

_mode: ContextVar[Literal["compiled", "checked", "plain"]] = ContextVar("mode", default="compiled")
_instances: ContextVar[WeakSet[WasmInstance] | None] = ContextVar("instances", default=None)

# Threads must share one engine and one compiled module, and a cache alone lets each make its own.
_loading = Lock()

_Lengths = dict[type, dict[str, int]]


class Workspace:
    """Owns the kernels that are loaded while it is `in_use`.

    Closing it frees their memory at once, whatever still refers to them.
    """

    def __init__(self) -> None:
        self._instances: WeakSet[WasmInstance] = WeakSet()

    @contextmanager
    def in_use(self) -> Iterator[None]:
        token = _instances.set(self._instances)
        try:
            yield
        finally:
            _instances.reset(token)

    def close(self) -> None:
        for instance in list(self._instances):
            instance.release()
        self._instances.clear()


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


def load(
    kernel: type[K],
    parts: Mapping[type, Fields] | None = None,
    /,
    *,
    wide: bool = False,
    **fields: float | Sequence[float] | Zeros,
) -> K:
    """A new object of the class, with these first values for its fields and for its `parts`.

    `wide` makes `Ints` 64 bits.
    """
    whole: type = kernel
    with _loading:
        outline = outline_of(whole)
        given = {owner: (parts or {}).get(owner, {}) for owner in outline.parts}
        given[kernel] = {**given[kernel], **fields}
        lengths = {owner: _lengths(owner, outline.parts[owner], given[owner]) for owner in given}
        module = _module(whole, wide) if _mode.get() == "compiled" else None
        objects = (
            _compiled(outline, module, lengths, wide) if module else _plain(outline, lengths, wide)
        )
    for owner, loaded in objects.items():
        vars(loaded).update({name: objects[of] for name, of in outline.parts[owner].parts.items()})
        for name, first in given[owner].items():
            if name not in lengths[owner]:
                setattr(loaded, name, first)
            elif not isinstance(first, Zeros):
                getattr(loaded, name)[:] = first
    return cast(K, objects[whole])


def _lengths(owner: type, part: KernelPart, fields: Fields) -> dict[str, int]:
    if unknown := fields.keys() - part.fields.keys():
        raise TypeError(f"{owner.__name__} has no field {min(unknown)}")
    lengths = {}
    for name, field in part.fields.items():
        if field.type in ARRAYS:
            first = fields.get(name)
            if first is None or isinstance(first, int | float):
                raise TypeError(f"{owner.__name__}.{name} needs a sequence or Zeros")
            lengths[name] = first.length if isinstance(first, Zeros) else len(first)
    return lengths


def _compiled(outline: Outline, module: Module, lengths: _Lengths, wide: bool) -> dict[type, Any]:
    memory = Memory(module(), outline.end_of_fields)
    memory.reserve(
        length * array(part.fields[name].type.typecode(wide)).itemsize
        for owner, part in outline.parts.items()
        for name, length in lengths[owner].items()
    )
    if (owned := _instances.get()) is not None:
        owned.add(memory.instance)
    parts = outline.parts.items()
    return {owner: CompiledKernel(part, memory, lengths[owner], wide) for owner, part in parts}


def _plain(outline: Outline, lengths: _Lengths, wide: bool) -> dict[type, Any]:
    objects = {owner: owner() for owner in outline.parts}
    for owner, part in outline.parts.items():
        for name, field in part.fields.items():
            zero: Any = False if field.type is Type.BOOL else 0
            if field.type in ARRAYS and _mode.get() == "checked":
                zero = CheckedArray(field.type.typecode(wide), lengths[owner][name])
            elif field.type in ARRAYS:
                zero = [0] * lengths[owner][name]
            setattr(objects[owner], name, zero)
    return objects


@cache
def _module(kernel: type, wide: bool) -> Module | None:
    host = find_host()
    if host is None:
        if sys.platform != "emscripten":  # The page says so itself.
            message = "wasmtime is not available, so the search runs hundreds of times slower."
            warnings.warn(message, RuntimeWarning, stacklevel=1)
        return None
    return host(compile_kernel(kernel, wide))
