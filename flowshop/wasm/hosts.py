"""The two engines that run WebAssembly: the browser's own, and wasmtime on the desktop."""

import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, Protocol

from flowshop.wasm.binary import PAGE_BYTES

# A module with nothing in it but the type of a function that returns a 128-bit vector.
_NAMES_A_VECTOR = bytes.fromhex("0061736d 01000000 0105 01 60 00 01 7b")


class WasmInstance(Protocol):
    """A running module with its own memory."""

    def read(self, address: int, length: int) -> bytes: ...
    def write(self, address: int, data: bytes) -> None: ...
    def call(self, export: str) -> None: ...
    def grow(self, pages: int) -> None: ...
    def release(self) -> None:
        """Give up the memory now. Nothing else may be called afterwards."""


Module = Callable[[], WasmInstance]
"""Makes an instance, whose memory has no pages yet."""


@cache
def find_host() -> Callable[[bytes], Module] | None:
    """What turns a module's bytes into a Module here, or None if nothing can."""
    if sys.platform == "emscripten":
        return _browser_module if _browser_has_vectors() else None
    try:
        import_module("wasmtime")
    except (ImportError, OSError, RuntimeError):  # No build of it exists for some platforms.
        return None
    return _wasmtime_module


def _browser_has_vectors() -> bool:
    js = import_module("js")
    return bool(js.WebAssembly.validate(_js_bytes(js, _NAMES_A_VECTOR)))


def _browser_module(code: bytes) -> Module:
    js = import_module("js")
    module = js.WebAssembly.Module.new(_js_bytes(js, code))
    return lambda: _BrowserInstance(js, module)


def _js_bytes(js: Any, data: bytes) -> Any:
    buffer = js.Uint8Array.new(len(data))
    buffer.assign(data)
    return buffer


class _BrowserInstance:
    def __init__(self, js: Any, module: Any) -> None:
        self._js, self._exports = js, js.WebAssembly.Instance.new(module).exports

    def grow(self, pages: int) -> None:
        self._exports.memory.grow(pages)
        self._memory = self._js.Uint8Array.new(self._exports.memory.buffer)

    def release(self) -> None:
        # A browser that runs short of address space collects every memory that nothing refers to.
        self._exports = self._memory = None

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
    if _address_space_is_limited():
        # By default each memory reserves 4 GB, so that no access needs a check. Checks are slower.
        config.memory_reservation = config.memory_reservation_for_growth = 0
        config.memory_guard_size = PAGE_BYTES
    return wasmtime.Engine(config)


def _address_space_is_limited() -> bool:
    """As by `ulimit -v`, on a shared cluster."""
    if sys.platform == "win32":
        return False
    import resource

    return resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY


def _wasmtime_module(code: bytes) -> Module:
    wasmtime = import_module("wasmtime")
    module = wasmtime.Module(_wasmtime_engine(), code)
    return lambda: _WasmtimeInstance(wasmtime, module)


class _WasmtimeInstance:
    def __init__(self, wasmtime: Any, module: Any) -> None:
        self._store = wasmtime.Store(_wasmtime_engine())
        self._exports = wasmtime.Instance(self._store, module, []).exports(self._store)

    def grow(self, pages: int) -> None:
        memory = self._exports["memory"]
        memory.grow(self._store, pages)
        # Only growing moves the memory, so this view of it stays valid until the next time.
        self._memory = memoryview(memory.get_buffer_ptr(self._store)).cast("B")

    def release(self) -> None:
        self._memory.release()
        self._store.close()

    def read(self, address: int, length: int) -> bytes:
        return self._memory[address : address + length].tobytes()

    def write(self, address: int, data: bytes) -> None:
        self._memory[address : address + len(data)] = data

    def call(self, export: str) -> None:
        self._exports[export](self._store)
