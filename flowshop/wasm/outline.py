"""A kernel class as the compiler sees it: typed fields, and methods as syntax trees."""

import ast
import inspect
import sys
from dataclasses import dataclass
from enum import Enum
from functools import cache
from types import ModuleType

from flowshop.wasm.language import Kernel

SLOT_BYTES = 8
MAX_ARGUMENTS = 16
FIRST_FIELD = MAX_ARGUMENTS * SLOT_BYTES
"""Memory starts with a call's arguments and result. The fields follow, then the arrays' items."""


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
class Field:
    """The slot at `address` holds a scalar's value, or the address of an array's first item."""

    type: Type
    address: int


@dataclass(frozen=True)
class Method:
    index: int
    module: ModuleType
    tree: ast.FunctionDef
    parameters: dict[str, Type]
    result: Type

    @property
    def takes_only_scalars(self) -> bool:
        return all(kind in SCALARS for kind in self.parameters.values())


@dataclass(frozen=True)
class Outline:
    """`assigned` names the fields that some method sets. All others hold still during a call."""

    fields: dict[str, Field]
    methods: dict[str, Method]
    assigned: frozenset[str]


@cache
def outline_of(kernel: type) -> Outline:
    types: dict[str, Type] = {}
    trees: dict[str, tuple[ModuleType, ast.FunctionDef]] = {}
    for base in reversed(kernel.__mro__):
        if base in (object, Kernel):
            continue
        module = sys.modules[base.__module__]
        for node in _classes(module)[base.__name__].body:
            match node:
                case ast.AnnAssign(ast.Name(name), annotation, None):
                    types[name] = read_type(module, node, annotation)
                case ast.FunctionDef(name, decorator_list=[]):
                    trees[name] = module, node
                case ast.Expr(ast.Constant()) | ast.Pass():
                    pass
                case _:
                    reason = "a kernel holds only fields without values, and plain methods"
                    raise KernelSyntaxError(module, node, reason)
    return Outline(
        fields={
            name: Field(kind, FIRST_FIELD + index * SLOT_BYTES)
            for index, (name, kind) in enumerate(types.items())
        },
        methods={name: _method(index, *trees[name]) for index, name in enumerate(trees)},
        assigned=frozenset().union(*(_assigned_fields(tree.body) for _, tree in trees.values())),
    )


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


def _method(index: int, module: ModuleType, tree: ast.FunctionDef) -> Method:
    given = tree.args
    if given.vararg or given.kwarg or given.kwonlyargs or given.defaults or given.posonlyargs:
        raise KernelSyntaxError(module, tree, "parameters must be plain, with no defaults")
    if len(given.args) > MAX_ARGUMENTS:
        raise KernelSyntaxError(module, tree, f"more than {MAX_ARGUMENTS} parameters")
    parameters = {arg.arg: read_type(module, arg, arg.annotation) for arg in given.args[1:]}
    result = read_type(module, tree, tree.returns)
    if result in ARRAYS:
        raise KernelSyntaxError(module, tree, "a method cannot return an array")
    return Method(index, module, tree, parameters, result)


def _assigned_fields(statements: list[ast.stmt]) -> set[str]:
    """Looks at statements alone, since walking every expression would double the compile time."""
    found: set[str] = set()
    for statement in statements:
        match statement:
            case ast.Assign(targets):
                for target in targets:
                    parts = target.elts if isinstance(target, ast.Tuple) else [target]
                    found.update(part.attr for part in parts if isinstance(part, ast.Attribute))
            case ast.AugAssign(ast.Attribute(attr=name)):
                found.add(name)
            case ast.If() | ast.While() | ast.For():
                found |= _assigned_fields(statement.body + statement.orelse)
    return found
