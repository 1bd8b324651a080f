import base64
import hashlib
import io
import re
import tarfile
import tomllib

import pytest

from tools.downloads import NpmPackage
from tools.project import REQUIREMENTS, ROOT, BuildError


def tarball(content):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        member = tarfile.TarInfo("package/dist/a.txt")
        member.size = len(content)
        archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def test_only_the_pinned_tarball_is_unpacked():
    pinned = tarball(b"right")
    package = NpmPackage("a", "1.0", base64.b64encode(hashlib.sha512(pinned).digest()).decode())
    assert package.unpack(pinned) == {"dist/a.txt": b"right"}
    with pytest.raises(BuildError, match="not the pinned file"):
        package.unpack(tarball(b"wrong"))


@pytest.mark.parametrize("group", ["build", "page", "test"])
def test_a_lock_pins_its_whole_group_by_hash_and_names_no_host(group):
    groups = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["dependency-groups"]
    lock = (REQUIREMENTS / f"{group}.txt").read_text("utf-8")
    pinned = set(re.findall(r"^([\w-]+)==.*\\\n\s+--hash=sha256:", lock, re.MULTILINE))
    assert pinned >= {name for name in groups[group] if isinstance(name, str)}
    assert "://" not in lock


def test_the_build_and_test_locks_agree_as_they_share_an_environment():
    def pins(group):
        lock = (REQUIREMENTS / f"{group}.txt").read_text("utf-8")
        return set(re.findall(r"^[\w-]+==\S+", lock, re.MULTILINE))

    assert pins("build") < pins("test")
