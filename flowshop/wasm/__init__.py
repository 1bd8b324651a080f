"""Typed Python, compiled to WebAssembly and run. Knows nothing of scheduling."""

from flowshop.wasm.dice import Dice
from flowshop.wasm.language import Floats, Ints, Kernel, Longs, Zeros, lanes
from flowshop.wasm.loader import interpreted, load, slowdown

__all__ = [
    "Dice",
    "Floats",
    "Ints",
    "Kernel",
    "Longs",
    "Zeros",
    "interpreted",
    "lanes",
    "load",
    "slowdown",
]
