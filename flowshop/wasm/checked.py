"""Arrays for the interpreter that raise wherever compiled code would go wrong in silence."""

from array import array
from collections.abc import Iterable
from typing import Any


class CheckedArray:
    def __init__(self, typecode: str, length: int) -> None:
        self._items: array[Any] = array(typecode, [0]) * length

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return self._items[index].tolist()
        if index < 0:
            raise IndexError(f"negative index {index}")
        return self._items[index]

    def __setitem__(self, index: int | slice, value: Any) -> None:
        if isinstance(index, slice):
            # A memoryview, unlike the array itself, refuses to change its length.
            memoryview(self._items)[index] = array(self._items.typecode, value)
        elif index < 0:
            raise IndexError(f"negative index {index}")
        else:
            self._items[index] = value

    def __len__(self) -> int:
        return len(self._items)

    def extend(self, items: Iterable[Any]) -> None:
        self._items.extend(items)
