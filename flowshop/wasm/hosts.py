"""The two engines that run WebAssembly: the browser's own, and wasmtime on the desktop."""

import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, Protocol


class Instance(Protocol):
    """A running module with its own memory."""

    def read(self, address: int, length: int) -> bytes: ...
    def write(self, address: int, data: bytes) -> None: ...
    def call(self, export: str) -> None: ...


Module = Callable[[int], Instance]
"""Makes an instance with the given number of memory pages."""


@cache
def find_host() -> Callable[[bytes], Module] | None:
    """What turns a module's bytes into a Module here, or None if nothing can."""
    if sys.platform == "emscripten":
        return _browser_module
    try:
        import_module("wasmtime")
    except (ImportError, OSError, RuntimeError):  # No build of it exists for some platforms.
        return None
    return _wasmtime_module


def _browser_module(code: bytes) -> Module:
    js = import_module("js")
    buffer = js.Uint8Array.new(len(code))
    buffer.assign(code)
    module = js.WebAssembly.Module.new(buffer)
    return lambda pages: _BrowserInstance(js, module, pages)


class _BrowserInstance:
    def __init__(self, js: Any, module: Any, pages: int) -> None:
        self._exports = js.WebAssembly.Instance.new(module).exports
        self._exports.memory.grow(pages)
        self._memory = js.Uint8Array.new(self._exports.memory.buffer)

    def read(self, address: int, length: int) -> bytes:
        return bytes(self._memory.subarray(address, address + length).to_bytes())

    def write(self, address: int, data: bytes) -> None:
        self._memory.subarray(address, address + len(data)).assign(data)

    def call(self, export: str) -> None:
        getattr(self._exports, export)()


@cache
def _wasmtime_engine() -> Any:
    wasmtime = import_module("wasmtime")
    config = wasmtime.Config()
    config.parallel_compilation = False  # One worker means one core.
    return wasmtime.Engine(config)


def _wasmtime_module(code: bytes) -> Module:
    wasmtime = import_module("wasmtime")
    module = wasmtime.Module(_wasmtime_engine(), code)
    return lambda pages: _WasmtimeInstance(wasmtime, module, pages)


class _WasmtimeInstance:
    def __init__(self, wasmtime: Any, module: Any, pages: int) -> None:
        self._store = wasmtime.Store(_wasmtime_engine())
        self._exports = wasmtime.Instance(self._store, module, []).exports(self._store)
        memory = self._exports["memory"]
        memory.grow(self._store, pages)
        # The memory never grows again, so this view of it stays valid.
        self._memory = memoryview(memory.get_buffer_ptr(self._store)).cast("B")

    def read(self, address: int, length: int) -> bytes:
        return self._memory[address : address + length].tobytes()

    def write(self, address: int, data: bytes) -> None:
        self._memory[address : address + len(data)] = data

    def call(self, export: str) -> None:
        self._exports[export](self._store)
