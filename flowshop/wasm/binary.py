"""The WebAssembly binary format: the opcodes that the compiler uses, and how to pack them."""

from collections.abc import Sequence
from struct import pack

I32, I64, F64, V128, NO_RESULT = b"\x7f", b"\x7e", b"\x7c", b"\x7b", b"\x40"

UNREACHABLE, BLOCK, LOOP, IF, ELSE, END = b"\x00", b"\x02", b"\x03", b"\x04", b"\x05", b"\x0b"
BR, BR_IF, RETURN, CALL, DROP, SELECT = b"\x0c", b"\x0d", b"\x0f", b"\x10", b"\x1a", b"\x1b"

I32_LOAD, I64_LOAD, F64_LOAD, I64_LOAD32 = b"\x28", b"\x29", b"\x2b", b"\x34"
I64_STORE, F64_STORE, I64_STORE32 = b"\x37", b"\x39", b"\x3e"

I32_EQZ, I32_ADD, I32_AND, I32_SHL = b"\x45", b"\x6a", b"\x71", b"\x74"
I64_EQ, I64_NE = b"\x51", b"\x52"
I64_LT, I64_GT, I64_LE, I64_GE = b"\x53", b"\x55", b"\x57", b"\x59"
I64_ADD, I64_SUB, I64_MUL, I64_DIV = b"\x7c", b"\x7d", b"\x7e", b"\x7f"
I64_AND, I64_OR, I64_XOR, I64_SHL, I64_SHR = b"\x83", b"\x84", b"\x85", b"\x86", b"\x87"
F64_EQ, F64_NE, F64_LT, F64_GT = b"\x61", b"\x62", b"\x63", b"\x64"
F64_LE, F64_GE, F64_ABS, F64_NEG = b"\x65", b"\x66", b"\x99", b"\x9a"
F64_ADD, F64_SUB, F64_MUL, F64_DIV = b"\xa0", b"\xa1", b"\xa2", b"\xa3"

I32_FROM_I64, I64_FROM_I32, F64_FROM_I64, I64_FROM_F64 = b"\xa7", b"\xad", b"\xb9", b"\xfc\x06"

V128_LOAD, V128_STORE, V128_CONST = b"\xfd\x00", b"\xfd\x0b", b"\xfd\x0c"
V128_AND, V128_OR, V128_XOR, V128_SELECT = b"\xfd\x4e", b"\xfd\x50", b"\xfd\x51", b"\xfd\x52"
X4_SPLAT, X4_EQ, X4_NE = b"\xfd\x11", b"\xfd\x37", b"\xfd\x38"
X4_LT, X4_GT, X4_LE, X4_GE = b"\xfd\x39", b"\xfd\x3b", b"\xfd\x3d", b"\xfd\x3f"
X4_ABS, X4_NEG, X4_SHL, X4_SHR = b"\xfd\xa0\x01", b"\xfd\xa1\x01", b"\xfd\xab\x01", b"\xfd\xac\x01"
X4_ADD, X4_SUB, X4_MUL = b"\xfd\xae\x01", b"\xfd\xb1\x01", b"\xfd\xb5\x01"
X4_MIN, X4_MAX = b"\xfd\xb6\x01", b"\xfd\xb8\x01"

PAGE_BYTES = 65536


def unsigned(number: int) -> bytes:
    """LEB128: seven bits a byte, low bits first."""
    out = bytearray()
    while number > 0x7F:
        out.append(number & 0x7F | 0x80)
        number >>= 7
    return bytes((*out, number))


def signed(number: int) -> bytes:
    out = bytearray()
    while not -0x40 <= number < 0x40:
        out.append(number & 0x7F | 0x80)
        number >>= 7
    return bytes((*out, number & 0x7F))


def i32(number: int) -> bytes:
    return b"\x41" + signed(number)


def i64(number: int) -> bytes:
    return b"\x42" + signed(number)


def f64(number: float) -> bytes:
    return b"\x44" + pack("<d", number)


def get(local: int) -> bytes:
    return b"\x20" + unsigned(local)


def put(local: int) -> bytes:
    return b"\x21" + unsigned(local)


def tee(local: int) -> bytes:
    """Store the top of the stack in a local, and leave it there."""
    return b"\x22" + unsigned(local)


def access(opcode: bytes, offset: int = 0) -> bytes:
    """A load or a store at `offset` past the address on the stack, aligned to four bytes."""
    return opcode + b"\x02" + unsigned(offset)


def signature(parameters: Sequence[bytes], results: Sequence[bytes]) -> bytes:
    return b"\x60" + _vector(parameters) + _vector(results)


def body(local_types: Sequence[bytes], code: bytes) -> bytes:
    return _sized(_vector([b"\x01" + kind for kind in local_types]) + code + END)


def module(functions: Sequence[tuple[bytes, bytes]], exports: dict[str, int]) -> bytes:
    """A module of (signature, body) functions that exports some of them, and its "memory"."""
    exported = [_sized(name.encode()) + b"\x00" + unsigned(i) for name, i in exports.items()]
    sections = {
        1: [function[0] for function in functions],
        3: [unsigned(index) for index in range(len(functions))],
        5: [b"\x00\x00"],
        7: [_sized(b"memory") + b"\x02\x00", *exported],
        10: [function[1] for function in functions],
    }
    packed = (bytes([code]) + _sized(_vector(items)) for code, items in sections.items())
    return b"\x00asm\x01\x00\x00\x00" + b"".join(packed)


def _vector(items: Sequence[bytes]) -> bytes:
    return unsigned(len(items)) + b"".join(items)


def _sized(content: bytes) -> bytes:
    return unsigned(len(content)) + content
