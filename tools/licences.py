"""The notices that must travel with other people's code in the site."""

import json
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
            elif path.endswith(".cyclonedx.json"):
                sections[f"{name} {version}: the crates in it"] = _crates(text).encode()
    ours = {"flowshop": (ROOT / "LICENSE").read_bytes()}
    sections = ours | read_files(TEXTS) | sections
    preface = sections.pop("preface.txt").decode()
    parts = [preface.format(pyodide=PYODIDE.version, python=PYODIDE_PYTHON)]
    parts += [f"{RULE}\n{title}\n{RULE}\n\n{text.decode()}" for title, text in sections.items()]
    # The mark tells browsers the encoding, which a plain file server does not.
    return "\ufeff" + "\n\n".join(parts)


def _crates(bill_of_materials: bytes) -> str:
    """A wheel lists its crates but has no notices for them. Those are among our `TEXTS`."""
    lines = []
    for crate in json.loads(bill_of_materials)["components"]:
        if crate["scope"] == "required":
            terms = crate["licenses"][0]["expression"]
            lines.append(f"{crate['name']} {crate['version']}, under {terms}")
    return "\n".join(lines) + "\n"
