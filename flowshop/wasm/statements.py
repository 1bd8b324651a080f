"""Statements, from syntax tree to code."""

import ast
from collections.abc import Sequence

from flowshop.wasm import binary as op
from flowshop.wasm.arithmetic import apply
from flowshop.wasm.expressions import condition, item, typed, value
from flowshop.wasm.frame import Access, MethodFrame, Value, access_to, machine_type
from flowshop.wasm.outline import ARRAYS, Type, read_type
from flowshop.wasm.vectors import LANES, VectorBody

Labels = tuple[str, ...]
"""The blocks around a statement, innermost first. A branch names its target by position."""

_BLOCK, _LOOP, _IF = (opcode + op.NO_RESULT for opcode in (op.BLOCK, op.LOOP, op.IF))


def method_body(frame: MethodFrame) -> bytes:
    code = statements(frame, frame.method.tree.body)
    return code if frame.method.result is Type.NONE else code + op.UNREACHABLE


def statements(frame: MethodFrame, nodes: Sequence[ast.stmt], labels: Labels = ()) -> bytes:
    return b"".join([_statement(frame, node, labels) for node in nodes])


def _statement(frame: MethodFrame, node: ast.stmt, labels: Labels) -> bytes:
    match node:
        case ast.Assign([target], source) if _names_part(frame, target, source):
            return b""
        case ast.Assign([ast.Tuple(targets)], ast.Tuple(sources)) if len(targets) == len(sources):
            pairs = [p for p in zip(targets, sources, strict=True) if not _names_part(frame, *p)]
            held = [_hold(frame, value(frame, source)) for _, source in pairs]
            stores = [_store(frame, t, kept) for (t, _), (_, kept) in zip(pairs, held, strict=True)]
            return b"".join([code for code, _ in held] + stores)
        case ast.Assign([ast.Name() as target], source):
            return _store(frame, target, value(frame, source))
        case ast.Assign(targets, source):
            # Python computes the value before the index, which matters if either calls a method.
            code, kept = _hold(frame, value(frame, source))
            return code + b"".join(_store(frame, target, kept) for target in targets)
        case ast.AnnAssign(ast.Name(name) as target, annotation, ast.expr() as source):
            assigned = value(frame, source)
            frame.declare(name, read_type(frame.method.module, node, annotation))
            return _store(frame, target, assigned)
        case ast.AugAssign():
            return _update(frame, node)
        case ast.If(test, body, otherwise):
            inner = ("if", *labels)
            code = condition(frame, test) + _IF + statements(frame, body, inner)
            return code + op.ELSE + statements(frame, otherwise, inner) + op.END
        case ast.While(test, body, []):
            code = _BLOCK + _LOOP + condition(frame, test) + op.I32_EQZ + op.BR_IF + b"\x01"
            code += statements(frame, body, ("continue", "break", *labels))
            return code + op.BR + b"\x00" + op.END + op.END
        case ast.For(ast.Name(name), ast.Call(ast.Name("range" | "lanes"), [_, *_]), _, []):
            return _counted_loop(frame, node, name, labels)
        case ast.Break() | ast.Continue():
            return op.BR + op.unsigned(labels.index(type(node).__name__.lower()))
        case ast.Return(source):
            result = Value(b"", Type.NONE) if source is None else value(frame, source)
            leave = op.BR + op.unsigned(len(labels)) if frame.is_inlined else op.RETURN
            return frame.converted(node, result, frame.method.result) + leave
        case ast.Pass() | ast.Expr(ast.Constant()):
            return b""
        case ast.Expr(ast.Call() as call):
            result = value(frame, call)
            return result.code + (b"" if result.type is Type.NONE else op.DROP)
    raise frame.refusal(
        node, f"`{ast.unparse(node).splitlines()[0]}` is outside the kernel language"
    )


def _names_part(frame: MethodFrame, target: ast.expr, source: ast.expr) -> bool:
    """Whether this assignment gives a part a local name, which needs no code."""
    part = frame.part(source)
    if part is None or not isinstance(target, ast.Name):
        return False
    if frame.parts.setdefault(target.id, part) is not part or target.id in frame.variables:
        raise frame.refusal(target, f"{target.id} already names something else")
    return True


def _hold(frame: MethodFrame, computed: Value) -> tuple[bytes, Value]:
    """Code that computes a value now, and the value as it is read back later."""
    local = frame.temporary(machine_type(computed.type))
    return computed.code + op.put(local), Value(op.get(local), computed.type)


def _store(frame: MethodFrame, target: ast.expr, stored: Value) -> bytes:
    if stored.type is Type.NONE:
        raise frame.refusal(target, "that method returns nothing")
    if isinstance(target, ast.Name):
        local, kind = frame.declare(target.id, stored.type)
        return frame.converted(target, stored, kind) + op.put(local)
    address, access = _place(frame, target)
    return address + frame.converted(target, stored, access.type) + op.access(access.store)


def _update(frame: MethodFrame, node: ast.AugAssign) -> bytes:
    if isinstance(node.target, ast.Name):
        updated = apply(frame, node, node.op, value(frame, node.target), value(frame, node.value))
        return _store(frame, node.target, updated)
    address, access = _place(frame, node.target)
    held = frame.temporary(op.I32)
    current = Value(op.get(held) + op.access(access.load), access.type)
    updated = apply(frame, node, node.op, current, value(frame, node.value))
    code = address + op.tee(held) + frame.converted(node, updated, access.type)
    return code + op.access(access.store)


def _place(frame: MethodFrame, target: ast.expr) -> tuple[bytes, Access]:
    if isinstance(target, ast.Subscript):
        return item(frame, target)
    if isinstance(target, ast.Attribute) and (field := frame.field(target)).type not in ARRAYS:
        return op.i32(field.address), access_to(field.type, frame.wide)
    raise frame.refusal(target, f"{ast.unparse(target)} cannot be assigned")


def _counted_loop(frame: MethodFrame, node: ast.For, name: str, labels: Labels) -> bytes:
    """A hidden counter drives the loop, so its variable behaves as in Python."""
    assert isinstance(node.iter, ast.Call)
    limits = [typed(frame, limit, Type.INT) for limit in node.iter.args[:2]]
    first, limit = limits if len(limits) == 2 else (op.i64(0), limits[0])
    step = frame.constant(node.iter.args[2]) if len(node.iter.args) > 2 else 1
    in_lanes = ast.unparse(node.iter.func) == "lanes"
    if not isinstance(step, int) or step == 0 or (in_lanes and step != 1):
        raise frame.refusal(node, "the step must be a whole constant other than 0, and 1 in lanes")
    counter, stop = frame.temporary(op.I64), frame.temporary(op.I64)
    take = _store(frame, node.target, Value(op.get(counter), Type.INT))

    def loop(body: bytes, step: int, turns_needed: int) -> bytes:
        within = op.get(counter) + op.get(stop) + op.i64(turns_needed - 1) + op.I64_SUB
        within += op.I64_LT if step > 0 else op.I64_GT
        advance = op.get(counter) + op.i64(step) + op.I64_ADD + op.put(counter)
        turn = take + _BLOCK + body + op.END + advance
        return within + _IF + _LOOP + turn + within + op.BR_IF + b"\x00" + op.END + op.END

    code = first + op.put(counter) + limit + op.put(stop)
    if in_lanes and not frame.wide:
        code += loop(VectorBody(frame, name, node.body).code(), LANES, LANES)
    return code + loop(
        statements(frame, node.body, ("continue", "loop", "break", *labels)), step, 1
    )
