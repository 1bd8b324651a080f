"""A compiled kernel, made to look like an object of its class."""

from array import array
from collections.abc import Iterable
from functools import partial
from typing import Any

from flowshop.wasm.binary import PAGE_BYTES
from flowshop.wasm.hosts import Instance, Module
from flowshop.wasm.outline import ARRAYS, FIRST_FIELD, SLOT_BYTES, Outline, Type

_CACHE_LINE = 64


class CompiledArray:
    def __init__(self, instance: Instance, address: int, typecode: str, length: int) -> None:
        self._instance, self._address = instance, address
        self._typecode, self._length = typecode, length
        self._item_bytes = array(typecode).itemsize

    def __getitem__(self, index: int | slice) -> Any:
        address, count = self._span(index)
        items = array(self._typecode, self._instance.read(address, count * self._item_bytes))
        return items.tolist() if isinstance(index, slice) else items[0]

    def __setitem__(self, index: int | slice, value: Any) -> None:
        items: Iterable[Any] = value if isinstance(index, slice) else [value]
        data = array(self._typecode, items)
        address, count = self._span(index)
        if len(data) != count:
            raise ValueError(f"{len(data)} values cannot fill {count} places")
        self._instance.write(address, data.tobytes())

    def _span(self, index: int | slice) -> tuple[int, int]:
        places = range(self._length)[index] if isinstance(index, slice) else range(index, index + 1)
        if places.step != 1 or places.start < 0 or places.stop > self._length:
            raise IndexError(f"{index} is not a run of places in an array of {self._length}")
        return self._address + places.start * self._item_bytes, len(places)


class CompiledKernel:
    """Its arrays and scalars start as zeros."""

    _outline: Outline
    _instance: Instance

    def __init__(
        self, outline: Outline, module: Module, lengths: dict[str, int], wide: bool
    ) -> None:
        addresses = {}
        end = FIRST_FIELD + len(outline.fields) * SLOT_BYTES
        for name, length in lengths.items():
            addresses[name] = end + -end % _CACHE_LINE
            item_bytes = array(outline.fields[name].type.typecode(wide)).itemsize
            end = addresses[name] + length * item_bytes
        instance = module(end // PAGE_BYTES + 1)
        vars(self).update(_outline=outline, _instance=instance)
        for name, address in addresses.items():
            field = outline.fields[name]
            self._write(field.address, Type.INT, address)
            vars(self)[name] = CompiledArray(
                instance, address, field.type.typecode(wide), lengths[name]
            )

    def __getattr__(self, name: str) -> Any:
        if name in self._outline.methods:
            return partial(self._call, name)
        if name not in self._outline.fields:
            raise AttributeError(name)
        field = self._outline.fields[name]
        return self._read(field.address, field.type)

    def __setattr__(self, name: str, value: float) -> None:
        field = self._outline.fields.get(name)
        if field is None or field.type in ARRAYS:
            raise AttributeError(f"{name} is not a scalar field")
        self._write(field.address, field.type, value)

    def _call(self, name: str, *arguments: float) -> Any:
        method = self._outline.methods[name]
        for slot, (kind, given) in enumerate(
            zip(method.parameters.values(), arguments, strict=True)
        ):
            self._write(slot * SLOT_BYTES, kind, given)
        self._instance.call(f"{name}()")
        return None if method.result is Type.NONE else self._read(0, method.result)

    def _read(self, address: int, kind: Type) -> Any:
        [value] = array(kind.typecode(wide=True), self._instance.read(address, SLOT_BYTES))
        return bool(value) if kind is Type.BOOL else value

    def _write(self, address: int, kind: Type, value: float) -> None:
        self._instance.write(address, array(kind.typecode(wide=True), [value]).tobytes())
