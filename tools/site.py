"""Puts the static site together: `python -m tools.site FOLDER`, given the build's tools."""

import re
import shutil
import sys
from pathlib import Path

from tools.application import application_files
from tools.index_page import Folder, index_page
from tools.licences import licence_notices
from tools.project import BuildError, Files, fingerprint, read_files, write_files
from tools.runtime import STANDARD_LIBRARY, runtime_folder

HASHED_FOLDER = re.compile(r"(runtime|app)-[0-9a-f]{12}")


def build_site(site: Path) -> None:
    """Writes the site into the folder. Of what is there, only earlier builds are removed."""
    cached = runtime_folder()
    runtime = _hashed("runtime", read_files(cached))
    # A page learns from its application's folder that it is outdated, so that follows the runtime.
    made_for = {"runtime.txt": runtime.name.encode()}
    application = _hashed("app", application_files(cached / STANDARD_LIBRARY) | made_for)
    pages = {"index.html": index_page(runtime, application), "licences.txt": licence_notices()}

    for earlier in list(site.glob("*")):
        if HASHED_FOLDER.fullmatch(earlier.name):
            shutil.rmtree(earlier)
    for folder in (runtime, application):
        write_files(site / folder.name, folder.files)
    write_files(site, {name: text.encode() for name, text in pages.items()})


def _hashed(kind: str, files: Files) -> Folder:
    """Named for its content, so a browser may keep it for good and never mixes two versions."""
    return Folder(f"{kind}-{fingerprint(files)}", files)


if __name__ == "__main__":
    try:
        build_site(Path(sys.argv[1]))
    except BuildError as error:
        sys.exit(str(error))
    print(f"Built the site in {sys.argv[1]}")
