"""The body of a `lanes` loop, as code that makes four turns at once."""

import ast
from struct import pack

from flowshop.wasm import binary as op
from flowshop.wasm.expressions import item, typed, value
from flowshop.wasm.frame import MethodFrame
from flowshop.wasm.outline import Type

LANES = 4

_OPERATORS: dict[type[ast.AST], bytes] = {
    ast.Add: op.X4_ADD,
    ast.Sub: op.X4_SUB,
    ast.Mult: op.X4_MUL,
    ast.BitAnd: op.V128_AND,
    ast.BitOr: op.V128_OR,
    ast.BitXor: op.V128_XOR,
    ast.Eq: op.X4_EQ,
    ast.NotEq: op.X4_NE,
    ast.Lt: op.X4_LT,
    ast.Gt: op.X4_GT,
    ast.LtE: op.X4_LE,
    ast.GtE: op.X4_GE,
}


class VectorBody:
    """While it runs, the loop's variable holds the first of the four turns."""

    def __init__(self, frame: MethodFrame, variable: str, body: list[ast.stmt]) -> None:
        self.frame, self.variable, self.body = frame, variable, body
        self.vectors: dict[str, int] = {}
        self.varying = {variable} | {
            node.id
            for statement in body
            for node in ast.walk(statement)
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
        }

    def code(self) -> bytes:
        return b"".join(map(self._statement, self.body))

    def _statement(self, node: ast.stmt) -> bytes:
        match node:
            case ast.Assign([target], source):
                return self._assign(target, self._vector(source))
            case ast.AugAssign(target, operator, source):
                whole = ast.copy_location(ast.BinOp(target, operator, source), node)
                return self._assign(target, self._vector(whole))
        raise self.frame.refusal(node, "a lanes loop may only assign")

    def _assign(self, target: ast.expr, code: bytes) -> bytes:
        match target:
            case ast.Name(name) if name != self.variable:
                if name not in self.vectors:
                    self.vectors[name] = self.frame.temporary(op.V128)
                return code + op.put(self.vectors[name])
            case ast.Subscript():
                return self._address(target) + code + op.access(op.V128_STORE)
        raise self.frame.refusal(target, "a lanes loop assigns only to its own locals and to items")

    def _vector(self, node: ast.expr) -> bytes:
        if self._is_steady(node):
            return self._splat(node)
        match node:
            case ast.Name(self.variable):
                return self._splat(node) + op.V128_CONST + pack("<4i", *range(LANES)) + op.X4_ADD
            case ast.Name(name):
                if name not in self.vectors:
                    raise self.frame.refusal(node, f"{name} would carry a value from turn to turn")
                return op.get(self.vectors[name])
            case ast.Subscript():
                return self._address(node) + op.access(op.V128_LOAD)
            case ast.BinOp(left, ast.LShift() | ast.RShift() as shift, by) if self._is_steady(by):
                opcode = op.X4_SHL if isinstance(shift, ast.LShift) else op.X4_SHR
                return self._vector(left) + self._narrowed(by) + opcode
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
                return self._vector(left) + self._vector(right) + _OPERATORS[type(operator)]
            case ast.UnaryOp(ast.USub(), operand):
                return self._vector(operand) + op.X4_NEG
            case ast.Call(ast.Name("abs"), [operand]):
                return self._vector(operand) + op.X4_ABS
            case ast.Call(ast.Name("min" | "max" as name), [first, *others]):
                opcode = op.X4_MIN if name == "min" else op.X4_MAX
                return self._vector(first) + b"".join(self._vector(o) + opcode for o in others)
            case ast.IfExp(ast.Compare(left, [test], [right]), if_true, if_false):
                mask = self._vector(left) + self._vector(right) + _OPERATORS[type(test)]
                return self._vector(if_true) + self._vector(if_false) + mask + op.V128_SELECT
        raise self.frame.refusal(node, f"`{ast.unparse(node)}` cannot run in lanes")

    def _address(self, node: ast.Subscript) -> bytes:
        if value(self.frame, node.value).type is not Type.INTS or not self._advances(node.slice):
            reason = f"in lanes, an item must be of an Ints array, at offset + {self.variable}"
            raise self.frame.refusal(node, reason)
        return item(self.frame, node)[0]

    def _splat(self, node: ast.expr) -> bytes:
        return self._narrowed(node) + op.X4_SPLAT

    def _narrowed(self, node: ast.expr) -> bytes:
        return typed(self.frame, node, Type.INT) + op.I32_FROM_I64

    def _is_steady(self, node: ast.expr) -> bool:
        """Whether it is the same in every turn. A method's result might not be."""
        return not any(
            (isinstance(part, ast.Name) and part.id in self.varying)
            or (isinstance(part, ast.Call) and isinstance(part.func, ast.Attribute))
            for part in ast.walk(node)
        )

    def _advances(self, index: ast.expr) -> bool:
        """Whether it grows by one with each turn."""
        match index:
            case ast.BinOp(left, ast.Add() | ast.Sub(), right) if self._is_steady(right):
                return self._advances(left)
            case ast.BinOp(left, ast.Add(), right) if self._is_steady(left):
                return self._advances(right)
        return isinstance(index, ast.Name) and index.id == self.variable
