"""Operators on values that are already compiled, with Python's meaning."""

import ast

from flowshop.wasm import binary as op
from flowshop.wasm.frame import MethodFrame, Value, machine_type
from flowshop.wasm.outline import Type

# Each operator's opcode for ints, then for floats.
_OPERATORS: dict[type[ast.AST], tuple[bytes | None, bytes | None]] = {
    ast.Add: (op.I64_ADD, op.F64_ADD),
    ast.Sub: (op.I64_SUB, op.F64_SUB),
    ast.Mult: (op.I64_MUL, op.F64_MUL),
    ast.Div: (None, op.F64_DIV),
    ast.LShift: (op.I64_SHL, None),
    ast.RShift: (op.I64_SHR, None),
    ast.BitAnd: (op.I64_AND, None),
    ast.BitOr: (op.I64_OR, None),
    ast.BitXor: (op.I64_XOR, None),
    ast.Eq: (op.I64_EQ, op.F64_EQ),
    ast.NotEq: (op.I64_NE, op.F64_NE),
    ast.Lt: (op.I64_LT, op.F64_LT),
    ast.Gt: (op.I64_GT, op.F64_GT),
    ast.LtE: (op.I64_LE, op.F64_LE),
    ast.GtE: (op.I64_GE, op.F64_GE),
}


def common_type(left: Value, right: Value) -> Type:
    return Type.FLOAT if Type.FLOAT in (left.type, right.type) else Type.INT


def apply(frame: MethodFrame, node: ast.AST, operator: ast.AST, left: Value, right: Value) -> Value:
    """`left operator right`. A comparison leaves an i32, whatever the type says."""
    if isinstance(operator, ast.FloorDiv | ast.Mod):
        operands = frame.converted(node, left, Type.INT), frame.converted(node, right, Type.INT)
        return Value(_floor_division(frame, *operands, isinstance(operator, ast.Mod)), Type.INT)
    kind = Type.FLOAT if isinstance(operator, ast.Div) else common_type(left, right)
    opcode = _OPERATORS.get(type(operator), (None, None))[kind is Type.FLOAT]
    if opcode is None:
        raise frame.refusal(
            node, f"the operator {type(operator).__name__} does not work on {kind.value}"
        )
    code = frame.converted(node, left, kind) + frame.converted(node, right, kind) + opcode
    logical = isinstance(operator, ast.BitAnd | ast.BitOr | ast.BitXor)
    return Value(code, Type.BOOL if logical and left.type is right.type is Type.BOOL else kind)


def extreme(frame: MethodFrame, node: ast.AST, left: Value, right: Value, *, least: bool) -> Value:
    """`min` or `max` as a `select`, which a processor runs without a branch."""
    kind = common_type(left, right)
    a, b = frame.temporary(machine_type(kind)), frame.temporary(machine_type(kind))
    both = frame.converted(node, left, kind) + op.tee(a)
    both += frame.converted(node, right, kind) + op.tee(b)
    comparison = ast.LtE() if least else ast.GtE()
    keep_left = apply(frame, node, comparison, Value(op.get(a), kind), Value(op.get(b), kind))
    return Value(both + keep_left.code + op.SELECT, kind)


def absolute(frame: MethodFrame, node: ast.AST, value: Value) -> Value:
    if value.type is Type.FLOAT:
        return Value(value.code + op.F64_ABS, Type.FLOAT)
    held = frame.temporary(op.I64)
    itself = Value(frame.converted(node, value, Type.INT) + op.tee(held), Type.INT)
    negated = Value(op.i64(0) + op.get(held) + op.I64_SUB, Type.INT)
    return extreme(frame, node, itself, negated, least=False)


def _floor_division(frame: MethodFrame, left: bytes, right: bytes, remainder: bool) -> bytes:
    """WebAssembly rounds towards zero, and Python down: they differ by one step when there is a
    remainder whose sign is not the divisor's."""
    a, b, quotient, rest = (frame.temporary(op.I64) for _ in range(4))
    code = left + op.tee(a) + right + op.tee(b) + op.I64_DIV + op.put(quotient)
    code += op.get(a) + op.get(quotient) + op.get(b) + op.I64_MUL + op.I64_SUB + op.put(rest)
    differs = op.get(rest) + op.i64(0) + op.I64_NE
    differs += op.get(rest) + op.get(b) + op.I64_XOR + op.i64(0) + op.I64_LT + op.I32_AND
    if remainder:
        return code + op.get(rest) + op.get(b) + op.i64(0) + differs + op.SELECT + op.I64_ADD
    return code + op.get(quotient) + differs + op.I64_FROM_I32 + op.I64_SUB
