"""A kernel class, compiled to the bytes of a WebAssembly module."""

from flowshop.wasm import binary as op
from flowshop.wasm.frame import MethodFrame, access_to, machine_type
from flowshop.wasm.outline import SLOT_BYTES, Method, Outline, Type, outline_of
from flowshop.wasm.statements import method_body


def compile_kernel(kernel: type, wide: bool) -> bytes:
    """Each method that takes only scalars is exported."""
    outline = outline_of(kernel)
    functions = [_function(outline, method, wide) for method in outline.methods]
    exports = {}
    for method in outline.methods:
        if method.takes_only_scalars:
            exports[method.export] = len(functions)
            functions.append(_entry(method))
    return op.module(functions, exports)


def _function(outline: Outline, method: Method, wide: bool) -> tuple[bytes, bytes]:
    frame = MethodFrame(outline, method, wide, method_body)
    code = method_body(frame)
    results = [] if method.result is Type.NONE else [machine_type(method.result)]
    count, types = len(method.parameters), frame.locals.types
    code = frame.locals.prologue + code
    return op.signature(types[:count], results), op.body(types[count:], code)


def _entry(method: Method) -> tuple[bytes, bytes]:
    """Arguments and results pass through memory, so no host has to convert 64-bit integers."""
    code = b"".join(
        op.i32(0) + op.access(access_to(kind, wide=True).load, slot * SLOT_BYTES)
        for slot, kind in enumerate(method.parameters.values())
    )
    code += op.CALL + op.unsigned(method.index)
    if method.result is not Type.NONE:
        code = op.i32(0) + code + op.access(access_to(method.result, wide=True).store)
    return op.signature([], []), op.body([], code)
