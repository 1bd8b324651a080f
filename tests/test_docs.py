"""The manual's examples run, and its links lead somewhere.

The commands of other programs, such as pip, are in `tools/test_documented_commands.py`.
"""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
import warnings
from importlib.util import find_spec
from pathlib import Path

import pytest

import flowshop
from flowshop.cli import main
from flowshop.course.comparison import measures_of
from flowshop.model.numbers import show
from tests.manual import PAGES, ROOT, blocks, shell_lines, text_of

PACKAGE = Path(flowshop.__file__).parent
RECIPES = ROOT / "docs" / "extending.md"
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@each_page
def test_every_block_is_of_a_kind_that_is_tested(page):
    kinds = {"python", "sh", "output", "csv", "json", "text"}
    kinds |= {"extending.md": {"diff"}, "proof-format.md": {"proof"}}.get(page.name, set())
    openings = re.findall(r"(?m)^ *```(.*)", text_of(page))[::2]
    assert set(openings) <= kinds


def commands(text, *start):
    """The arguments of each command that starts with these words."""
    words = map(shlex.split, shell_lines(text))
    return [line[len(start) :] for line in words if tuple(line[: len(start)]) == start]


def has_examples(page):
    text = text_of(page)
    return page != RECIPES and (blocks(text, "python") or commands(text, "flowshop"))


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch, capsys):
    """A page's first `csv` block is its jobs.csv, and an `output` block is what commands print."""
    text = text_of(page)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    for table in blocks(text, "csv")[:1]:
        Path("jobs.csv").write_text(table, encoding="utf-8")
    for arguments in commands(text, "flowshop"):
        located = [str(ROOT / word) if word.startswith("examples/") else word for word in arguments]
        assert main(located) == 0, arguments
    printed = " ".join(capsys.readouterr().out.split())
    for output in blocks(text, "output"):
        assert " ".join(output.split()) in printed
    for arguments in commands(text, "python", "-m", "verify"):
        shutil.unpack_archive("certificate.zip")
        subprocess.run([sys.executable, "-m", "verify", *arguments], check=True)
    Path("example.py").write_text("\n".join(blocks(text, "python")), encoding="utf-8")
    runpy.run_path("example.py", run_name="example")


def tables(page):
    """Changeovers and settings are shown alone, and are read beside a small table of jobs."""
    text = text_of(page)
    yield from blocks(text, "csv") + blocks(text, "json")
    for block in blocks(text, "text"):
        if block.startswith("Changeovers"):
            yield f"Job,Press (min),Family\nA,5,Black\nB,7,Red\n\n{block}"
        elif "\n\n" in block:
            yield block
        else:
            yield f"{block}\nJob,Saw,Lathe,Due\nA,5,7,20\nB,2,6,30\n"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if any(tables(page))], ids=lambda p: p.name
)
def test_tables_are_read_with_nothing_left_out(page):
    for table in tables(page):
        with warnings.catch_warnings(record=True) as remarks:
            warnings.simplefilter("always")
            assert flowshop.parse(table).jobs
        assert [each for each in remarks if "not used" in str(each.message).lower()] == []


def test_the_tables_that_are_shown_in_one_line():
    examples = re.findall(
        r"`(\w[^`\n]*[,;][^`\n]* / [^`\n]+)`", text_of(ROOT / "docs" / "formats.md")
    )
    shops = [flowshop.parse(example.replace(" / ", "\n")) for example in examples]
    routes = [[step.place for step in shop.jobs[0].operations] for shop in shops]
    assert routes == [
        ["Saw", "Drill"],
        ["Saw", "Drill"],
        ["Saw"],
        ["A", "B", "C"],
        ["Saw", "Drill"],
        ["A", "B"],
        ["B", "A"],
        ["A", "B"],
        ["Lathe or Mill"],
        ["Lathe or Mill", "Mill"],
    ]


def test_the_comparison_for_teachers():
    text = text_of(ROOT / "docs" / "teaching.md")
    shop = flowshop.parse(blocks(text, "csv")[0])
    for method in ("fcfs", "spt", "edd"):
        result = flowshop.solve(shop, method=method)
        measures = measures_of(result)
        numbers = measures.mean_flow_time, measures.mean_tardiness, measures.late_jobs
        cells = method.upper(), ", ".join(result.order), *map(show, numbers)
        assert f"| {' | '.join(cells)} |" in text


def test_the_sample_proof_holds(tmp_path):
    (proof,) = blocks(text_of(ROOT / "docs" / "proof-format.md"), "proof")
    result = flowshop.solve(flowshop.flow_shop([[3], [3]]))
    files = [tmp_path / name for name in ("problem.json", "result.json", "proof.txt")]
    flowshop.write(result.shop, files[0])
    flowshop.write(result, files[1])
    files[2].write_text(proof)
    assert flowshop.check_certificate(*files).holds


def apply(diff, folder):
    """Each hunk names its file. Its old text must stand there once, if only as part of a line."""
    for hunk in re.split(r"(?m)^--- ", diff)[1:]:
        name, *lines = hunk.splitlines()
        old = "\n".join(line[1:] for line in lines if line[0] != "+")
        new = "\n".join(line[1:] for line in lines if line[0] != "-")
        file = folder / name
        source = text_of(file) if old else ""
        assert source.count(old) == 1, f"{name} has changed under the recipe"
        file.write_text(source.replace(old, new), encoding="utf-8")


@pytest.mark.parametrize("title", ["Adding a rule", "Adding a table layout", "Adding a constraint"])
def test_a_recipe_works(title, tmp_path):
    (recipe,) = (part for part in text_of(RECIPES).split("\n## ") if part.startswith(title))
    shutil.copytree(PACKAGE, tmp_path / "flowshop")
    for diff in blocks(recipe, "diff"):
        apply(diff, tmp_path)
    (check,) = blocks(recipe, "python")
    subprocess.run([sys.executable, "-c", check], cwd=tmp_path, check=True)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", text_of(page))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text_of(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


@each_page
def test_the_modules_and_files_that_are_named_exist(page):
    text = text_of(page)
    for module in re.findall(r"python -m ((?:benchmarks|tools)[\w.]*\w)", text):
        assert find_spec(module), module
    sources = [path.as_posix() for path in ROOT.glob("[!.]*/**/*.py")]
    for name in re.findall(r"`([\w/]+/\w+\.py)`", text):
        assert any(source.endswith(f"/{name}") for source in sources), name


def test_the_example_of_the_page():
    text = text_of(ROOT / "docs" / "page.md")
    result = flowshop.solve(flowshop.parse(blocks(text, "csv")[0]))
    assert (result.order, result.method) == (["Door", "Shelf", "Frame"], "johnson")
    assert f"all is done at {result.value}," in text
