"""Problem, result, proof and verifier as one ZIP file."""

from importlib.resources import files
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

README = """\
This folder holds a scheduling problem, a result, and a proof of the result's lower bound.
To check them, run this here, with Python 3.11 or later. It needs no other package.

    python -m verify problem.json result.json proof.txt

It prints what holds and exits with 0, or says where the proof fails and exits with 1.
The folder verify/ is the whole checker. Start reading it at __init__.py.
"""


def archive_of(problem: str, result: str, proof: str) -> bytes:
    """The same three texts always give the same bytes."""
    texts = {
        "README.txt": README,
        "problem.json": problem,
        "result.json": result,
        "proof.txt": proof,
    }
    for source in sorted(files("flowshop.verify").iterdir(), key=lambda each: each.name):
        if source.name.endswith(".py"):
            texts[f"verify/{source.name}"] = source.read_text(encoding="utf-8")
    with ZipFile(data := BytesIO(), "w") as archive:
        for name, text in texts.items():
            entry = ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, text, ZIP_DEFLATED, compresslevel=3)
    return data.getvalue()
