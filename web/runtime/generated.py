"""What imports would compile on every visit: dataclasses' methods and regular expressions.

That is a sixth of the page's start. So the build runs the imports once, on the same Pyodide, and
keeps what they compiled. Anything that it did not meet is compiled as usual.
"""

import dataclasses
from importlib import import_module
from types import CodeType
from typing import Any

GENERATED = "generated.marshal"

Methods = dict[str, CodeType]
"""By the source that a dataclass writes for its methods."""

Patterns = dict[tuple[object, int], tuple[Any, ...]]
"""By pattern and flags, the arguments from which the `re` engine assembles it."""

_engine, _pattern_compiler = vars(import_module("_sre")), vars(import_module("re._compiler"))


def reuse(methods: Methods, patterns: Patterns) -> None:
    """From now on, take compiled code from these tables. New methods are added to theirs."""
    compile_pattern = _pattern_compiler["compile"]

    def run(source: str, *namespaces: dict[str, object]) -> None:
        if source not in methods:
            methods[source] = compile(source, "<string>", "exec")
        exec(methods[source], *namespaces)

    def look_up(pattern: object, flags: int) -> Any:
        parts = patterns.get((pattern, flags))
        return _engine["compile"](*parts) if parts else compile_pattern(pattern, flags)

    vars(dataclasses)["exec"] = run
    _pattern_compiler["compile"] = look_up


def record() -> tuple[Methods, Patterns]:
    """Tables for `reuse` that fill with whatever is compiled from now on."""
    methods: Methods = {}
    patterns: Patterns = {}
    reuse(methods, {})
    compile_pattern, assemble = _pattern_compiler["compile"], _engine["compile"]

    def compile_and_keep(pattern: object, flags: int) -> Any:
        def assemble_and_keep(text: object, all_flags: int, code: list[int], *groups: Any) -> Any:
            patterns[pattern, int(flags)] = text, int(all_flags), list(map(int, code)), *groups
            return assemble(text, all_flags, code, *groups)

        _engine["compile"] = assemble_and_keep
        return compile_pattern(pattern, flags)

    _pattern_compiler["compile"] = compile_and_keep
    return methods, patterns
