"""Python outside the kernel language is refused, with its line."""

import importlib
import sys

import pytest

from flowshop.wasm import Zeros, load
from flowshop.wasm.outline import KernelSyntaxError

TEMPLATE = """from flowshop.wasm import Ints, Kernel, lanes
class Bad(Kernel):
    row: Ints
    def run(self, n: int) -> None:
        {}
"""


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("x = [n]", "outside the kernel language"),
        ("x = n ** 2", "Pow"),
        ("x = len(self.row)", "outside the kernel language"),
        ("x = self.row[-1]", "from the end"),
        ("x = self.other", "not a field"),
        ("x = y", "not an assigned local"),
        ("x = n or 2", "expected bool"),
        ("x = 9223372036854775808", "64 bits"),
        ("x = self.run(n)", "returns nothing"),
        ("n = n / 2", "expected int, found float"),
        ("self.row = self.row", "cannot be assigned"),
        ("self.run()", "takes 1"),
        ("return n", "expected None"),
        ("for i in range(0, 9, n): pass", "step"),
        ("for i in lanes(9): n += self.row[i]", "from turn to turn"),
        ("for i in lanes(9): self.row[2 * i] = 0", r"offset \+ i"),
        ("for i in lanes(9): self.run(i)", "only assign"),
    ],
)
def test_refused_with_the_line(line, reason, tmp_path, monkeypatch):
    name = tmp_path.name
    (tmp_path / f"{name}.py").write_text(TEMPLATE.format(line))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, name, raising=False)
    with pytest.raises(KernelSyntaxError, match=f"line 5: .*{reason}"):
        load(importlib.import_module(name).Bad, row=Zeros(1))
