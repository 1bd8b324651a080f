"""A compiled kernel, made to look like an object of its class."""

from array import array
from collections.abc import Iterable
from functools import partial
from typing import Any

from flowshop.wasm.binary import PAGE_BYTES
from flowshop.wasm.hosts import WasmInstance
from flowshop.wasm.outline import ARRAYS, SLOT_BYTES, KernelField, KernelPart, Method, Type

_CACHE_LINE = 64


class Memory:
    """An instance's memory, handed out from the bottom up and never taken back."""

    def __init__(self, instance: WasmInstance, taken: int) -> None:
        self.instance, self._taken, self._pages = instance, taken, 0

    def reserve(self, sizes: Iterable[int]) -> None:
        """Grow once for arrays of so many bytes, as growing may copy all that is there."""
        pages = (self._taken + sum(size + _CACHE_LINE for size in sizes)) // PAGE_BYTES + 1
        if pages > self._pages:
            self.instance.grow(pages - self._pages)
            self._pages = pages

    def take(self, size: int) -> int:
        """The address of so many zero bytes, which have been reserved."""
        address = self._taken + -self._taken % _CACHE_LINE
        self._taken = address + size
        return address

    def read(self, address: int, kind: Type) -> Any:
        [value] = array(kind.typecode(wide=True), self.instance.read(address, SLOT_BYTES))
        return bool(value) if kind is Type.BOOL else value

    def write(self, address: int, kind: Type, value: float) -> None:
        self.instance.write(address, array(kind.typecode(wide=True), [value]).tobytes())


class CompiledArray:
    def __init__(self, memory: Memory, field: KernelField, wide: bool, length: int) -> None:
        self._memory, self._field = memory, field
        self._typecode = field.type.typecode(wide)
        self._item_bytes = array(self._typecode).itemsize
        self._move_to_new(length)

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: int | slice) -> Any:
        address, count = self._span(index)
        data = self._memory.instance.read(address, count * self._item_bytes)
        items = array(self._typecode, data)
        return items.tolist() if isinstance(index, slice) else items[0]

    def __setitem__(self, index: int | slice, value: Any) -> None:
        items: Iterable[Any] = value if isinstance(index, slice) else [value]
        data = array(self._typecode, items)
        address, count = self._span(index)
        if len(data) != count:
            raise ValueError(f"{len(data)} values cannot fill {count} places")
        self._memory.instance.write(address, data.tobytes())

    def extend(self, items: Iterable[Any]) -> None:
        """The old place is lost, so double an array rather than add to it often."""
        data = self._memory.instance.read(self._address, self._length * self._item_bytes)
        data += array(self._typecode, items).tobytes()
        self._memory.reserve([len(data)])
        self._move_to_new(len(data) // self._item_bytes)
        self._memory.instance.write(self._address, data)

    def _move_to_new(self, length: int) -> None:
        self._address, self._length = self._memory.take(length * self._item_bytes), length
        self._memory.write(self._field.address, Type.INT, self._address)

    def _span(self, index: int | slice) -> tuple[int, int]:
        places = range(self._length)[index] if isinstance(index, slice) else range(index, index + 1)
        if places.step != 1 or places.start < 0 or places.stop > self._length:
            raise IndexError(f"{index} is not a run of places in an array of {self._length}")
        return self._address + places.start * self._item_bytes, len(places)


class CompiledKernel:
    """One part of a module. Its arrays and scalars start as zeros."""

    _part: KernelPart
    _memory: Memory

    def __init__(
        self, part: KernelPart, memory: Memory, lengths: dict[str, int], wide: bool
    ) -> None:
        vars(self).update(_part=part, _memory=memory)
        for name, length in lengths.items():
            vars(self)[name] = CompiledArray(memory, part.fields[name], wide, length)

    def __getattr__(self, name: str) -> Any:
        if name in self._part.methods:
            return partial(self._call, self._part.methods[name])
        if name not in self._part.fields:
            raise AttributeError(name)
        field = self._part.fields[name]
        return self._memory.read(field.address, field.type)

    def __setattr__(self, name: str, value: float) -> None:
        field = self._part.fields.get(name)
        if field is None or field.type in ARRAYS:
            raise AttributeError(f"{name} is not a scalar field")
        self._memory.write(field.address, field.type, value)

    def _call(self, method: Method, *arguments: float) -> Any:
        given = zip(method.parameters.values(), arguments, strict=True)
        for slot, (kind, argument) in enumerate(given):
            self._memory.write(slot * SLOT_BYTES, kind, argument)
        self._memory.instance.call(method.export)
        return None if method.result is Type.NONE else self._memory.read(0, method.result)
