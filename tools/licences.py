"""The notices that must travel with other people's code in the site."""

from pathlib import Path

from tools.archives import unzip
from tools.downloads import PYODIDE, PYODIDE_PYTHON, PYSCRIPT, page_wheels
from tools.project import ROOT, read_files

TEXTS = Path(__file__).with_name("notices")
RULE = "=" * 79


def licence_notices() -> str:
    sections = {
        f"PyScript {PYSCRIPT.version} (https://github.com/pyscript/pyscript)": (
            PYSCRIPT.folder() / "LICENSE"
        ).read_bytes()
    }
    for wheel, content in page_wheels().items():
        name, version = wheel.split("-")[:2]
        for path, text in unzip(content).items():
            if path.rpartition("/")[2].upper().startswith(("LICEN", "AUTHORS")):
                sections[f"{name} {version}: {path}"] = text
    ours = {"flowshop": (ROOT / "LICENSE").read_bytes()}
    sections = ours | read_files(TEXTS) | sections
    preface = sections.pop("preface.txt").decode()
    parts = [preface.format(pyodide=PYODIDE.version, python=PYODIDE_PYTHON)]
    parts += [f"{RULE}\n{title}\n{RULE}\n\n{text.decode()}" for title, text in sections.items()]
    # The mark tells browsers the encoding, which a plain file server does not.
    return "\ufeff" + "\n\n".join(parts)
