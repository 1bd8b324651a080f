import gzip
import re

import pytest

from tools.archives import unzip
from tools.downloads import page_wheels
from tools.index_page import fill
from tools.project import ROOT, BuildError, read_files, write_files
from tools.runtime import UNUSED_MODULES
from tools.site import build_site


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    write_files(folder, {"CNAME": b"mine", "app-0123456789ab/old.whl": b""})
    build_site(folder)
    return read_files(folder)


def test_a_build_replaces_earlier_builds_and_nothing_else(site):
    assert site["CNAME"] == b"mine"
    assert "app-0123456789ab/old.whl" not in site


def test_all_but_the_two_pages_have_hashed_names(site):
    plain = {name for name in site if not re.match(r"(app|runtime)-[0-9a-f]{12}/", name)}
    assert plain == {"CNAME", "index.html", "licences.txt"}


def test_the_page_refers_only_to_its_own_files_and_has_no_script_of_ours(site):
    page = site["index.html"].decode()
    addresses = re.findall(r'(?:src|href)="(?!data:|#)([^"]*)"', page)
    assert {address.removeprefix("./") for address in addresses} < site.keys()
    assert re.findall(r'<script type="(\w+)"', page) == ["module", "py"]
    assert page.count("<script") == 2
    assert not re.search(r"<[^>]*\son[a-z]+=", page)
    assert all(name.startswith("runtime-") for name in site if name.endswith("js"))


def test_the_wheel_is_the_plain_package(site):
    (wheel,) = (site[name] for name in site if re.search("/flowshop-.*-py3-none-any.whl", name))
    shipped = {name: data for name, data in unzip(wheel).items() if ".dist-info/" not in name}
    assert shipped == read_files(ROOT, "flowshop/**/*")


def test_the_first_visit_is_within_its_limit(site):
    """Other people's wheels come only when a file needs them."""
    first = (data for name, data in site.items() if not re.fullmatch(r"runtime-.*\.whl", name))
    assert sum(len(gzip.compress(content, 6)) for content in first) < 9_000_000


def test_every_runtime_and_wheel_has_its_licence(site):
    notices = site["licences.txt"].decode()
    for wheel in page_wheels():
        assert "\n{} {}: ".format(*wheel.split("-")) in notices
    for words in ("Mozilla Public License Version 2.0", "Apache License", "PYTHON SOFTWARE FOUND"):
        assert words in notices


def test_each_rust_crate_that_needs_a_notice_of_its_own_has_one(site):
    notices = site["licences.txt"].decode()
    crates = dict(re.findall(r"^(\S+) [\d.]+, under (.+)$", notices, re.MULTILINE))
    assert crates["calamine"] == "MIT"
    for name, terms in crates.items():
        if " AND " in terms or not re.search("Apache-2.0|Unlicense", terms):
            assert f"\n{name}, in python-calamine: " in notices


def test_values_are_inserted_as_they_are():
    assert fill("<p>{{a}}{{ b }}</p>", {"a": r"{{b}}\1", "b": "!"}) == r"<p>{{b}}\1!</p>"


def test_a_placeholder_without_a_value_or_a_value_without_a_place_is_named():
    with pytest.raises(BuildError, match="gantt, order"):
        fill("{{gantt}}", {"order": ""})


def test_nothing_that_runs_in_the_page_imports_a_module_that_was_trimmed_away():
    sources = read_files(ROOT, "flowshop/**/*.py") | read_files(ROOT, "web/**/*.py")
    trimmed = re.compile(rf"^\s*(?:import|from) ({'|'.join(UNUSED_MODULES)})\b", re.MULTILINE)
    found = {name: trimmed.findall(source.decode()) for name, source in sources.items()}
    assert [name for name in found if found[name] and not name.startswith("flowshop/cli/")] == []
