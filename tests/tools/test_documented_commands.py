"""The manual's commands for installing, building and measuring, run in a copy of the clone.

Nothing is downloaded: pip may use no index, and finds what it needs among the test tools.
"""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from argparse import ArgumentParser
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from unittest.mock import MagicMock
from urllib.request import ProxyHandler, build_opener

import pytest

from benchmarks.instances import instances, sets_at_hand
from tests.manual import PAGES, ROOT, is_the_products, shell_lines, text_of
from tools.downloads import page_wheels
from tools.project import CACHE
from tools.runtime import runtime_folder

pytestmark = pytest.mark.skipif(os.name == "nt", reason="they need a POSIX shell")

INSTALLING = ("pip install .", "pip install git+ADDRESS")
BUILDING = ("python build.py", "python build.py --out site")
SERVING = {
    "python build.py serve": "",
    "python -m http.server --directory site": "--bind 127.0.0.1 0",
}
FETCHING = (
    "git clone https://github.com/tamy0612/JSPLIB",
    "mkdir -p data/jobshop",
    'for file in JSPLIB/instances/*; do cp "$file" "data/jobshop/$(basename "$file").txt"; done',
    "python -m benchmarks.standard --sets la ft --data data",
)
SAMPLE = "--first 1 --seconds 0.1"
# Each with the flags that make it short, and something that it must print.
SHORTENED = {
    "python -m flowshop": ("--help", "usage: flowshop"),
    "python -m benchmarks.standard --sets flow job open": (SAMPLE, "| Taillard open shops | 1 |"),
    "python -m benchmarks.standard --sets no-wait-flow": (SAMPLE, "no waiting | 1 |"),
    "python -m benchmarks.standard --at-once 1": (f"--sets flow {SAMPLE}", "flow shops | 1 |"),
    "python -m benchmarks.shapes": ("--seconds 0 --long-seconds 0", "| Flow shop, 400×60 |"),
    "python -m benchmarks.due_dates": ("--seconds 0 --most 1", "| Job shops, 10×5 | 1 |"),
    "python -m benchmarks.forests": ("--jobs 200", "| random tree | in |"),
    "python -m benchmarks.replanning": ("--shops 1 --seconds 0.05", "| total-tardiness |"),
    "python -m benchmarks.textbook": ("50", "gonzalez-sahni  optimal"),
}

NEEDS_PEERS = "It needs OR-Tools and PyJobShop, which the test tools leave out."
TIMES_A_BROWSER = "It times a browser for minutes, and needs the machine to itself."
# These are not run. Their arguments are only put to the program's own parser.
NOT_RUN = {
    "python build.py test": "It is what runs these tests.",
    "python -m tools.installed wheel": "It runs most tests again. The workflow has a job for it.",
    "python -m benchmarks": "It takes three hours.",
    "python -m benchmarks.extremes": "Its point is its sizes, which take minutes.",
    "python -m benchmarks.certificates": "It solves and certifies over 100 shops at the least.",
    "python -m benchmarks.peers": NEEDS_PEERS,
    "python -m benchmarks.real_shops": NEEDS_PEERS,
    "python -m benchmarks.mixed_shops": NEEDS_PEERS,
    "python -m benchmarks.browser": TIMES_A_BROWSER,
    ".build/venv/bin/python -m benchmarks.browser": TIMES_A_BROWSER,
    "python -m benchmarks.planner_edits": TIMES_A_BROWSER,
    "pip install --upgrade pip": "It downloads.",
    "pip install -e . --group test --group benchmark": "It downloads.",
    "uv pip compile --group test --python-version 3.11 --universal --generate-hashes --no-header "
    "--no-annotate --upgrade -o requirements/test.txt": "It downloads, and uv is no test tool.",
}


def test_every_command_in_the_manual_is_run_or_has_a_reason():
    lines = {line for page in PAGES for line in shell_lines(text_of(page))}
    listed = {*INSTALLING, *BUILDING, *SERVING, *FETCHING, *SHORTENED, *NOT_RUN}
    assert {line for line in lines if not is_the_products(line)} == listed


@pytest.fixture
def clone(tmp_path):
    """The project as it stands, with what earlier builds have fetched but no environment."""
    folder = tmp_path / "clone"
    left_out = shutil.ignore_patterns(".*", "__pycache__", "site", "data", "venv")
    shutil.copytree(ROOT, folder, ignore=left_out)
    (folder / ".build").mkdir()
    for cached in CACHE.glob("*"):
        if cached.name != "venv":
            (folder / ".build" / cached.name).symlink_to(cached)
    return folder


def environment(python=sys.executable, **more):
    return os.environ | {
        "PATH": f"{Path(python).parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": sysconfig.get_path("purelib"),
        "PYTHONUNBUFFERED": "1",
        "PIP_NO_INDEX": "1",
        "PIP_NO_BUILD_ISOLATION": "0",  # pip reads this one inverted: 0 turns isolation off.
        **more,
    }


def shell(line, folder, **settings):
    done = subprocess.run(
        line, shell=True, cwd=folder, env=environment(**settings), capture_output=True, text=True
    )
    assert done.returncode == 0, f"{line}\n{done.stdout}{done.stderr}"
    return done.stdout


def commit_all(folder):
    author = "-c user.name=test -c user.email=test@localhost -c commit.gpgsign=false"
    shell(f"git init -q && git add -- * && git {author} commit -q -m all", folder)


@pytest.mark.parametrize("line", INSTALLING)
def test_installing(line, clone, tmp_path):
    """The new environment borrows the tests' pip, which saves seconds."""
    commit_all(clone)
    venv.create(tmp_path / "venv")
    python = tmp_path / "venv" / "bin" / "python"
    # The pip of Python 3.11 refuses a URL without a host.
    address = clone.as_uri().replace("file://", "file://localhost", 1)
    shell(f"python -m {line.replace('ADDRESS', shlex.quote(address))}", clone, python=python)
    (tmp_path / "jobs.csv").write_text("Job,Saw,Paint\nFrame,6,2\nDoor,3,5")
    assert "All done at 11." in shell("venv/bin/flowshop solve jobs.csv", tmp_path, python=python)


@contextmanager
def served(line, folder):
    """The address that a server prints."""
    words = shlex.split(line)
    with subprocess.Popen(words, cwd=folder, env=environment(), stdout=subprocess.PIPE) as server:
        try:
            found = (re.search(rb"http://127\.0\.0\.1:\d+/", said) for said in server.stdout)
            yield next(filter(None, found))[0].decode()
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def downloads():
    """Fetched into the project's own cache, before a clone borrows that."""
    runtime_folder()
    page_wheels()


def test_building_and_serving(downloads, clone):
    for line in BUILDING:
        shutil.rmtree(clone / "site", ignore_errors=True)
        shell(line, clone)
        assert (clone / "site" / "index.html").exists()
    for line, flags in SERVING.items():
        opener = build_opener(ProxyHandler({}))
        with served(f"{line} {flags}", clone) as address, opener.open(address) as response:
            assert response.read() == (clone / "site" / "index.html").read_bytes()


def test_fetching_a_set_of_instances(clone, tmp_path):
    """A repository made of the same files stands in for the public one."""
    if sets_at_hand(["la", "ft"]) != ["la", "ft"]:
        pytest.skip("needs the public job shops in $FLOWSHOP_DATA: see docs/benchmark-data.md")
    library = tmp_path / "tamy0612" / "JSPLIB"
    (library / "instances").mkdir(parents=True)
    for instance in instances("la") + instances("ft"):
        shutil.copy(instance.path, library / "instances" / instance.name)
    commit_all(library)
    printed = shell(
        f"{' && '.join(FETCHING)} {SAMPLE}",
        clone,
        GIT_ALLOW_PROTOCOL="file",
        GIT_CONFIG_COUNT="1",
        GIT_CONFIG_KEY_0=f"url.{tmp_path.as_uri()}/.insteadOf",
        GIT_CONFIG_VALUE_0="https://github.com/",
    )
    assert "| Lawrence job shops | 1 |" in printed
    assert "| Fisher and Thompson job shops | 1 |" in printed


@pytest.mark.parametrize("line", SHORTENED)
def test_a_shortened_command_runs_and_replaces_no_results(line, clone):
    flags, expected = SHORTENED[line]
    results = {path: path.read_bytes() for path in (clone / "benchmarks" / "results").iterdir()}
    assert expected in shell(f"{line} {flags}", clone)
    assert {path: path.read_bytes() for path in results} == results


class ParsedError(Exception):
    """Stops a program once it has accepted its arguments."""


@pytest.mark.parametrize("line", [line for line in NOT_RUN if "python " in line])
def test_a_program_that_is_not_run_accepts_its_arguments(line, monkeypatch):
    parse = ArgumentParser.parse_known_args

    def parse_and_stop(*given):
        assert parse(*given)[1] == []
        raise ParsedError

    _, program, *arguments = line.replace(" -m ", " ").split()
    module = program.removesuffix(".py")
    if find_spec(module).submodule_search_locations:
        module += ".__main__"
    source = Path(find_spec(module).origin)
    if "ArgumentParser" not in text_of(source):
        assert callable(import_module(module).main)
        assert arguments == []
        return
    # The peers' modules are imported before the arguments are read.
    for peer in ("cpsat_peer", "cpsat_tasks", "pyjobshop_peer"):
        monkeypatch.setitem(sys.modules, f"benchmarks.{peer}", MagicMock())
    monkeypatch.setattr(ArgumentParser, "parse_known_args", parse_and_stop)
    monkeypatch.setattr(sys, "argv", [program, *arguments])
    with pytest.raises(ParsedError):
        runpy.run_path(str(source), run_name="__main__")


@pytest.mark.parametrize("line", [line for line in NOT_RUN if line.startswith(("pip ", "uv "))])
def test_an_installer_that_is_not_run_accepts_its_arguments(line):
    """Both refuse an unknown flag that stands before --help."""
    groups = tomllib.loads(text_of(ROOT / "pyproject.toml"))["dependency-groups"]
    assert set(re.findall(r"--group (\S+)", line)) <= groups.keys()
    if line.startswith("uv "):
        assert (ROOT / line.split()[-1]).exists()
        if shutil.which("uv"):
            shell(f"{line} --help", ROOT)
        return
    if "--group" not in shell("python -m pip install --help", ROOT):
        line = re.sub(r" --group \S+", "", line)  # That is why the manual upgrades pip first.
    shell(f"python -m {line} --help", ROOT)
