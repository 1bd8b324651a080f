"""What a kernel is written with. `docs/kernels.md` describes the language."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar, overload

T = TypeVar("T")


class _Array(Protocol[T]):
    """Kernels index from 0, never from the end. Only callers may slice or extend them."""

    def __len__(self) -> int: ...
    def extend(self, items: Iterable[T], /) -> None: ...

    @overload
    def __getitem__(self, index: int, /) -> T: ...
    @overload
    def __getitem__(self, index: slice, /) -> list[T]: ...
    @overload
    def __setitem__(self, index: int, value: T, /) -> None: ...
    @overload
    def __setitem__(self, index: slice, value: Iterable[T], /) -> None: ...


class Ints(_Array[int], Protocol):
    """Signed integers of 32 bits, or of 64 in a kernel that is loaded wide."""


class Longs(_Array[int], Protocol):
    """Signed integers of 64 bits."""


class Floats(_Array[float], Protocol):
    """Floats of 64 bits."""


@dataclass(frozen=True)
class Zeros:
    """The first value of an array that starts as `length` zeros."""

    length: int


Fields = Mapping[str, float | Sequence[float] | Zeros]
"""First values, by the names of a kernel's fields."""


class Kernel:
    """Subclass this with annotated fields and methods, then `load` the class."""


lanes = range
"""A `range` whose turns are independent, so that four may run at once in 32-bit vectors."""
