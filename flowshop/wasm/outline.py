"""A kernel class as the compiler sees it: typed fields, and methods as syntax trees."""

import ast
import inspect
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cache, cached_property
from itertools import count
from types import ModuleType

from flowshop.wasm.language import Kernel

SLOT_BYTES = 8
MAX_ARGUMENTS = 16
FIRST_FIELD = MAX_ARGUMENTS * SLOT_BYTES
"""Memory starts with a call's arguments and result. The fields follow, then the arrays' items."""

MOST_INLINED_STATEMENTS = 6
"""A call costs about as much as that. Inlining more slows the compiler and gains little."""


class KernelSyntaxError(Exception):
    """The kernel uses Python that is outside the language."""

    def __init__(self, module: ModuleType, node: ast.AST, reason: str) -> None:
        super().__init__(f"{module.__file__}, line {getattr(node, 'lineno', '?')}: {reason}")


class Type(Enum):
    INT = "int"
    BOOL = "bool"
    FLOAT = "float"
    INTS = "Ints"
    LONGS = "Longs"
    FLOATS = "Floats"
    NONE = "None"

    def typecode(self, wide: bool) -> str:
        """The `array` module's code for this scalar, or for this array's items."""
        if self in (Type.FLOAT, Type.FLOATS):
            return "d"
        return "i" if self is Type.INTS and not wide else "q"


SCALARS = (Type.INT, Type.BOOL, Type.FLOAT)
ARRAYS = (Type.INTS, Type.LONGS, Type.FLOATS)


@dataclass(frozen=True)
class KernelField:
    """The slot at `address` holds a scalar's value, or the address of an array's first item."""

    type: Type
    address: int


@dataclass(frozen=True)
class Method:
    index: int
    owner: type
    module: ModuleType
    tree: ast.FunctionDef
    parameters: dict[str, Type]
    result: Type

    @property
    def takes_only_scalars(self) -> bool:
        return all(kind in SCALARS for kind in self.parameters.values())

    @cached_property
    def is_small(self) -> bool:
        """Whether calls of it are inlined."""
        inner = [s for s in _all_statements(self.tree.body) if not _is_docstring(s)]
        has_loop = any(isinstance(statement, ast.For | ast.While) for statement in inner)
        return not has_loop and len(inner) <= MOST_INLINED_STATEMENTS

    @property
    def export(self) -> str:
        return f"{self.index}()"


@dataclass(frozen=True)
class KernelPart:
    """One kernel class of a module. `parts` are its fields that are kernels themselves."""

    fields: dict[str, KernelField]
    methods: dict[str, Method]
    parts: dict[str, type]


@dataclass(frozen=True)
class Outline:
    """A kernel and all its parts, one of each class however many fields name it.

    `assigned` names the fields that some method sets. All others hold still during a call.
    """

    parts: dict[type, KernelPart]
    assigned: frozenset[str]
    end_of_fields: int

    @property
    def methods(self) -> list[Method]:
        return [method for part in self.parts.values() for method in part.methods.values()]


@cache
def outline_of(kernel: type) -> Outline:
    parts: dict[type, KernelPart] = {}
    addresses, indices = count(FIRST_FIELD, SLOT_BYTES), count()
    waiting = [kernel]
    while waiting:
        owner = waiting.pop()
        if owner not in parts:
            types, trees, inner = _members(owner)
            fields = {name: KernelField(kind, next(addresses)) for name, kind in types.items()}
            methods = {name: _method(next(indices), owner, *trees[name]) for name in trees}
            parts[owner] = KernelPart(fields, methods, inner)
            waiting += inner.values()
    bodies = (method.tree.body for part in parts.values() for method in part.methods.values())
    assigned = frozenset(name for body in bodies for name in _assigned_fields(body))
    return Outline(parts, assigned, next(addresses))


_Trees = dict[str, tuple[ModuleType, ast.FunctionDef]]


def _members(kernel: type) -> tuple[dict[str, Type], _Trees, dict[str, type]]:
    types: dict[str, Type] = {}
    trees: _Trees = {}
    parts: dict[str, type] = {}
    for base in reversed(kernel.__mro__):
        if base in (object, Kernel):
            continue
        module = sys.modules[base.__module__]
        for node in _classes(module)[base.__name__].body:
            match node:
                case ast.AnnAssign(ast.Name(name), annotation, None):
                    named = vars(module).get(ast.unparse(annotation))
                    if isinstance(named, type) and issubclass(named, Kernel):
                        parts[name] = named
                    else:
                        types[name] = read_type(module, node, annotation)
                case ast.FunctionDef(name, decorator_list=[]):
                    trees[name] = module, node
                case ast.Expr(ast.Constant()) | ast.Pass():
                    pass
                case _:
                    reason = "a kernel holds only fields without values, and plain methods"
                    raise KernelSyntaxError(module, node, reason)
    return types, trees, parts


def read_type(module: ModuleType, owner: ast.AST, annotation: ast.expr | None) -> Type:
    try:
        return Type(annotation and ast.unparse(annotation))
    except ValueError:
        names = ", ".join(kind.value for kind in Type)
        raise KernelSyntaxError(module, owner, f"the type must be one of {names}") from None


@cache
def _classes(module: ModuleType) -> dict[str, ast.ClassDef]:
    tree = ast.parse(inspect.getsource(module))
    return {node.name: node for node in tree.body if isinstance(node, ast.ClassDef)}


def _method(index: int, owner: type, module: ModuleType, tree: ast.FunctionDef) -> Method:
    given = tree.args
    if given.vararg or given.kwarg or given.kwonlyargs or given.defaults or given.posonlyargs:
        raise KernelSyntaxError(module, tree, "parameters must be plain, with no defaults")
    if len(given.args) > MAX_ARGUMENTS:
        raise KernelSyntaxError(module, tree, f"more than {MAX_ARGUMENTS} parameters")
    parameters = {arg.arg: read_type(module, arg, arg.annotation) for arg in given.args[1:]}
    result = read_type(module, tree, tree.returns)
    if result in ARRAYS:
        raise KernelSyntaxError(module, tree, "a method cannot return an array")
    return Method(index, owner, module, tree, parameters, result)


def _assigned_fields(body: list[ast.stmt]) -> Iterator[str]:
    for statement in _all_statements(body):
        match statement:
            case ast.Assign(targets):
                for target in targets:
                    items = target.elts if isinstance(target, ast.Tuple) else [target]
                    yield from (item.attr for item in items if isinstance(item, ast.Attribute))
            case ast.AugAssign(ast.Attribute(attr=name)):
                yield name


def _all_statements(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    """Unlike `ast.walk` it skips the expressions, which would double the time to compile."""
    for statement in body:
        yield statement
        if isinstance(statement, ast.If | ast.While | ast.For):
            yield from _all_statements(statement.body + statement.orelse)


def _is_docstring(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
