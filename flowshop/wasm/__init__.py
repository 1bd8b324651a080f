"""Typed Python, compiled to WebAssembly and run. Knows nothing of scheduling."""

from flowshop.wasm.dice import Dice
from flowshop.wasm.language import Fields, Floats, Ints, Kernel, Longs, Zeros, lanes
from flowshop.wasm.loader import INTERPRETER_SLOWDOWN, Workspace, interpreted, load, slowdown

__all__ = [
    "INTERPRETER_SLOWDOWN",
    "Dice",
    "Fields",
    "Floats",
    "Ints",
    "Kernel",
    "Longs",
    "Workspace",
    "Zeros",
    "interpreted",
    "lanes",
    "load",
    "slowdown",
]
