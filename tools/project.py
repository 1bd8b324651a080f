"""The project's folders, and what every step of the build shares."""

import hashlib
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CACHE = ROOT / ".build"
REQUIREMENTS = ROOT / "requirements"

Files = dict[str, bytes]
"""The contents of a folder or an archive, by relative path with forward slashes."""


class BuildError(Exception):
    """A step failed. The message is meant for the person who started it."""


def run(*command: str | Path, failure: str) -> None:
    if subprocess.run(command, cwd=ROOT, check=False).returncode:
        raise BuildError(failure)


def fingerprint(files: Mapping[str, bytes]) -> str:
    """A short name that changes whenever a file's name or content does."""
    digest = hashlib.sha256()
    for name in sorted(files):
        digest.update(name.encode() + b"\0" + hashlib.sha256(files[name]).digest())
    return digest.hexdigest()[:12]


def read_files(folder: Path, pattern: str = "**/*") -> Files:
    """The files under `folder`, without hidden ones and Python's caches."""
    paths = {path.relative_to(folder): path for path in sorted(folder.glob(pattern))}
    return {
        name.as_posix(): path.read_bytes()
        for name, path in paths.items()
        if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in name.parts)
    }


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def cached_folder(name: str, fill: Callable[[Path], None]) -> Path:
    """The cache's folder `name`, filled on first use.

    It appears whole or not at all, so builds may be interrupted or run side by side.
    """
    folder = CACHE / name
    if folder.exists():
        return folder
    folder.parent.mkdir(parents=True, exist_ok=True)
    draft = Path(tempfile.mkdtemp(prefix="draft-", dir=folder.parent))
    try:
        fill(draft)
        draft.rename(folder)
    except OSError:
        if not folder.exists():
            raise
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return folder
