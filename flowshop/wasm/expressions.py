"""Expressions, from syntax tree to code."""

import ast

from flowshop.wasm import binary as op
from flowshop.wasm.arithmetic import absolute, apply, common_type, extreme
from flowshop.wasm.frame import Access, MethodFrame, Value, access_to, machine_type
from flowshop.wasm.outline import ARRAYS, Method, Type


def value(frame: MethodFrame, node: ast.expr) -> Value:
    if (number := frame.constant(node)) is not None:
        return _literal(frame, node, number)
    match node:
        case ast.Name(name):
            if name not in frame.variables:
                raise frame.refusal(
                    node, f"{name} is not an assigned local or a number of the module"
                )
            local, kind = frame.variables[name]
            return Value(op.get(local), kind)
        case ast.Subscript():
            place, access = item(frame, node)
            return Value(place + op.access(access.load), access.type)
        case ast.Attribute():
            return frame.read_field(node)
        case ast.BinOp(left, operator, right):
            return apply(frame, node, operator, value(frame, left), value(frame, right))
        case ast.Call(keywords=[]):
            return _call(frame, node)
        case ast.Compare() | ast.UnaryOp(ast.Not()) | ast.BoolOp():
            return Value(condition(frame, node, only_bools=True) + op.I64_FROM_I32, Type.BOOL)
        case ast.UnaryOp(ast.USub(), operand):
            inner = value(frame, operand)
            if inner.type is Type.FLOAT:
                return Value(inner.code + op.F64_NEG, Type.FLOAT)
            return apply(frame, node, ast.Sub(), Value(op.i64(0), Type.INT), inner)
        case ast.UnaryOp(ast.Invert(), operand):
            return Value(typed(frame, operand, Type.INT) + op.i64(-1) + op.I64_XOR, Type.INT)
        case ast.IfExp():
            return _choice(frame, node)
    raise frame.refusal(node, f"`{ast.unparse(node)}` is outside the kernel language")


def typed(frame: MethodFrame, node: ast.expr, wanted: Type) -> bytes:
    return frame.converted(node, value(frame, node), wanted)


def condition(frame: MethodFrame, node: ast.expr, *, only_bools: bool = False) -> bytes:
    """Code that leaves the i32 1 if `node` is true, and 0 if not.

    Python's `2 or 3` is 2, not True, so outside a test `and` and `or` take `only_bools`.
    """
    match node:
        case ast.Compare():
            return _comparison(frame, node)
        case ast.UnaryOp(ast.Not(), operand):
            return condition(frame, operand) + op.I32_EQZ
        case ast.BoolOp(operator, operands):
            tests = [condition(frame, operand, only_bools=only_bools) for operand in operands]
            return _short_circuit(tests, needs_all=isinstance(operator, ast.And))
    return typed(frame, node, Type.BOOL if only_bools else Type.INT) + op.i64(0) + op.I64_NE


def item(frame: MethodFrame, node: ast.Subscript) -> tuple[bytes, Access]:
    """Code for the address of an array's item, and how to load and store there."""
    array = value(frame, node.value)
    if array.type not in ARRAYS:
        raise frame.refusal(node, f"{ast.unparse(node.value)} is not an array")
    if (frame.constant(node.slice) or 0) < 0:
        raise frame.refusal(node, "arrays are not indexed from the end")
    access = access_to(array.type, frame.wide)
    index = typed(frame, node.slice, Type.INT) + op.I32_FROM_I64
    return array.code + index + op.i32(access.size_log) + op.I32_SHL + op.I32_ADD, access


def _literal(frame: MethodFrame, node: ast.expr, number: int | float) -> Value:
    if isinstance(number, float):
        return Value(op.f64(number), Type.FLOAT)
    if not -(2**63) <= number < 2**63:
        raise frame.refusal(node, f"{number} does not fit 64 bits")
    return Value(op.i64(number), Type.BOOL if isinstance(number, bool) else Type.INT)


def _comparison(frame: MethodFrame, node: ast.Compare) -> bytes:
    tests = []
    left = value(frame, node.left)
    for operator, operand in zip(node.ops, node.comparators, strict=True):
        right = following = value(frame, operand)
        if operand is not node.comparators[-1]:
            held = frame.temporary(machine_type(right.type))
            right = Value(right.code + op.tee(held), right.type)
            following = Value(op.get(held), right.type)
        tests.append(apply(frame, node, operator, left, right).code)
        left = following
    return _short_circuit(tests, needs_all=True)


def _short_circuit(tests: list[bytes], *, needs_all: bool) -> bytes:
    code = tests.pop()
    for test in reversed(tests):
        if_true, if_false = (code, op.i32(0)) if needs_all else (op.i32(1), code)
        code = test + op.IF + op.I32 + if_true + op.ELSE + if_false + op.END
    return code


def _choice(frame: MethodFrame, node: ast.IfExp) -> Value:
    test = condition(frame, node.test)
    first, second = value(frame, node.body), value(frame, node.orelse)
    kind = first.type if first.type is second.type else common_type(first, second)
    if_true, if_false = frame.converted(node, first, kind), frame.converted(node, second, kind)
    if _is_harmless(node.body) and _is_harmless(node.orelse):
        return Value(if_true + if_false + test + op.SELECT, kind)
    return Value(test + op.IF + machine_type(kind) + if_true + op.ELSE + if_false + op.END, kind)


def _is_harmless(node: ast.expr) -> bool:
    """Whether it may be computed early, and even when it is not chosen."""
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        return _is_harmless(node.left) and _is_harmless(node.right)
    return isinstance(node, ast.Name | ast.Constant)


def _call(frame: MethodFrame, node: ast.Call) -> Value:
    match node.func, [value(frame, argument) for argument in node.args]:
        case ast.Name("min" | "max" as name), [result, _, *_] as arguments:
            for other in arguments[1:]:
                result = extreme(frame, node, result, other, least=name == "min")
            return result
        case ast.Name("abs"), [argument]:
            return absolute(frame, node, argument)
        case ast.Name("float"), [argument]:
            return Value(frame.converted(node, argument, Type.FLOAT), Type.FLOAT)
        case ast.Name("int"), [Value(code, Type.FLOAT)]:
            return Value(code + op.I64_FROM_F64, Type.INT)
        case ast.Name("int"), [argument]:
            return Value(frame.converted(node, argument, Type.INT), Type.INT)
        case named, arguments if method := frame.callee(named):
            if len(arguments) != len(method.parameters):
                wanted = f"{method.tree.name} takes {len(method.parameters)} arguments"
                raise frame.refusal(node, wanted)
            pairs = zip(arguments, method.parameters.values(), strict=True)
            code = b"".join(frame.converted(node, argument, kind) for argument, kind in pairs)
            if method.is_small and method is not frame.method:
                return Value(code + _inlined(frame, method), method.result)
            return Value(code + op.CALL + op.unsigned(method.index), method.result)
    raise frame.refusal(node, f"the call `{ast.unparse(node)}` is outside the kernel language")


def _inlined(caller: MethodFrame, method: Method) -> bytes:
    """Takes the arguments off the stack and runs the body in a block, which `return` leaves."""
    frame = MethodFrame(caller.outline, method, caller.wide, caller.compile_body, caller)
    take = b"".join(op.put(frame.variables[name][0]) for name in reversed(method.parameters))
    result = op.NO_RESULT if method.result is Type.NONE else machine_type(method.result)
    return take + op.BLOCK + result + frame.compile_body(frame) + op.END
