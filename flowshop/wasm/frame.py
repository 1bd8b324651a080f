"""What the compiler knows inside one method: its locals, and where fields and items live."""

import ast
from collections.abc import Callable
from typing import NamedTuple

from flowshop.wasm import binary as op
from flowshop.wasm.outline import ARRAYS, KernelField, KernelSyntaxError, Method, Outline, Type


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


class Locals:
    """The locals of one compiled function, which the methods inlined in it share."""

    def __init__(self) -> None:
        self.types: list[bytes] = []
        self.prologue = b""
        self.fields: dict[int, int] = {}


class MethodFrame:
    """One method's names. With a `caller`, the method is being inlined there.

    `compile_body` is handed in because statements and expressions contain each other.
    """

    def __init__(
        self,
        outline: Outline,
        method: Method,
        wide: bool,
        compile_body: Callable[["MethodFrame"], bytes],
        caller: "MethodFrame | None" = None,
    ) -> None:
        self.outline, self.method, self.wide = outline, method, wide
        self.compile_body, self.is_inlined = compile_body, caller is not None
        self.locals: Locals = caller.locals if caller else Locals()
        self.variables: dict[str, tuple[int, Type]] = {}
        self.parts: dict[str, type] = {"self": method.owner}
        for name, kind in method.parameters.items():
            self.declare(name, kind)

    def refusal(self, node: ast.AST, reason: str) -> KernelSyntaxError:
        return KernelSyntaxError(self.method.module, node, reason)

    def temporary(self, stored_as: bytes) -> int:
        self.locals.types.append(stored_as)
        return len(self.locals.types) - 1

    def declare(self, name: str, kind: Type) -> tuple[int, Type]:
        """The variable's local and type, which its first assignment fixes."""
        if name not in self.variables:
            self.variables[name] = self.temporary(machine_type(kind)), kind
        return self.variables[name]

    def part(self, node: ast.expr) -> type | None:
        """The kernel that `node` names, if it names one. That is known when compiling."""
        if isinstance(node, ast.Name):
            return self.parts.get(node.id)
        if isinstance(node, ast.Attribute) and (owner := self.part(node.value)):
            return self.outline.parts[owner].parts.get(node.attr)
        return None

    def callee(self, node: ast.expr) -> Method | None:
        if isinstance(node, ast.Attribute) and (owner := self.part(node.value)):
            return self.outline.parts[owner].methods.get(node.attr)
        return None

    def field(self, node: ast.Attribute) -> KernelField:
        owner = self.part(node.value)
        if owner is None or node.attr not in self.outline.parts[owner].fields:
            raise self.refusal(node, f"{ast.unparse(node)} is not a field of the kernel")
        return self.outline.parts[owner].fields[node.attr]

    def read_field(self, node: ast.Attribute) -> Value:
        """A field that no method sets is read once, on entry, so loops find it in a register."""
        field, shared = self.field(node), self.locals
        load = op.I32_LOAD if field.type in ARRAYS else access_to(field.type, self.wide).load
        code = op.i32(0) + op.access(load, field.address)
        if node.attr in self.outline.assigned and field.type not in ARRAYS:
            return Value(code, field.type)
        if field.address not in shared.fields:
            shared.fields[field.address] = self.temporary(machine_type(field.type))
            shared.prologue += code + op.put(shared.fields[field.address])
        return Value(op.get(shared.fields[field.address]), field.type)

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
