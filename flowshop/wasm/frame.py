"""What the compiler knows inside one method: its locals, and where fields and items live."""

import ast
from typing import NamedTuple

from flowshop.wasm import binary as op
from flowshop.wasm.outline import ARRAYS, Field, KernelSyntaxError, Method, Outline, Type


class Value(NamedTuple):
    """Code that leaves one value on the stack. A bool is an i64; an array is its i32 address."""

    code: bytes
    type: Type


class Access(NamedTuple):
    """How to load and store one scalar of 2**`size_log` bytes in memory."""

    load: bytes
    store: bytes
    size_log: int
    type: Type


def machine_type(kind: Type) -> bytes:
    return op.F64 if kind is Type.FLOAT else op.I32 if kind in ARRAYS else op.I64


def access_to(kind: Type, wide: bool) -> Access:
    """For a scalar of this type, or for an item of an array of this type."""
    if kind in (Type.FLOAT, Type.FLOATS):
        return Access(op.F64_LOAD, op.F64_STORE, 3, Type.FLOAT)
    if kind is Type.INTS and not wide:
        return Access(op.I64_LOAD32, op.I64_STORE32, 2, Type.INT)
    return Access(op.I64_LOAD, op.I64_STORE, 3, kind if kind is Type.BOOL else Type.INT)


class Frame:
    def __init__(self, outline: Outline, method: Method, wide: bool) -> None:
        self.outline, self.method, self.wide = outline, method, wide
        self.local_types: list[bytes] = []
        self.variables: dict[str, tuple[int, Type]] = {}
        self.prologue = b""
        for name, kind in method.parameters.items():
            self.declare(name, kind)

    def refusal(self, node: ast.AST, reason: str) -> KernelSyntaxError:
        return KernelSyntaxError(self.method.module, node, reason)

    def temporary(self, stored_as: bytes) -> int:
        self.local_types.append(stored_as)
        return len(self.local_types) - 1

    def declare(self, name: str, kind: Type) -> tuple[int, Type]:
        """The variable's local and type, which its first assignment fixes."""
        if name not in self.variables:
            self.variables[name] = self.temporary(machine_type(kind)), kind
        return self.variables[name]

    def field(self, node: ast.Attribute) -> Field:
        is_self = isinstance(node.value, ast.Name) and node.value.id == "self"
        if not is_self or node.attr not in self.outline.fields:
            raise self.refusal(node, f"{ast.unparse(node)} is not a field of the kernel")
        return self.outline.fields[node.attr]

    def read_field(self, node: ast.Attribute) -> Value:
        """A field that no method sets is read once, on entry, so loops find it in a register."""
        field = self.field(node)
        load = op.I32_LOAD if field.type in ARRAYS else access_to(field.type, self.wide).load
        code = op.i32(0) + op.access(load, field.address)
        if node.attr in self.outline.assigned:
            return Value(code, field.type)
        name = f"self.{node.attr}"
        if name not in self.variables:
            self.prologue += code + op.put(self.declare(name, field.type)[0])
        return Value(op.get(self.variables[name][0]), field.type)

    def constant(self, node: ast.expr) -> int | float | None:
        """The value of a literal or of a module's number, if `node` is one."""
        value: object = None
        match node:
            case ast.Constant():
                value = node.value
            case ast.Name(name) if name not in self.variables:
                value = vars(self.method.module).get(name)
            case ast.UnaryOp(ast.USub(), operand):
                positive = self.constant(operand)
                value = None if positive is None else -positive
        return value if isinstance(value, int | float) else None

    def converted(self, node: ast.AST, value: Value, wanted: Type) -> bytes:
        """`value` where a `wanted` is expected. Only conversions that lose nothing are made."""
        if value.type is wanted or (value.type, wanted) == (Type.BOOL, Type.INT):
            return value.code
        if wanted is Type.FLOAT and value.type in (Type.INT, Type.BOOL):
            return value.code + op.F64_FROM_I64
        raise self.refusal(node, f"expected {wanted.value}, found {value.type.value}")
