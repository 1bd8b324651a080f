"""Fills the page's template: how it starts, how it looks, and its first answer."""

import html
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass

from flowshop.views.style import STYLE
from tools.application import EXAMPLES, PACK, SERVED_STYLE, WORKER
from tools.project import ROOT, BuildError, Files, read_files
from tools.runtime import STANDARD_LIBRARY
from web.app.prerender import first_paint

# The browser itself enforces that nothing is uploaded. PyScript cannot start without the evals.
POLICY = (
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval' 'unsafe-eval' blob:; "
    "worker-src 'self' blob:; connect-src 'self' blob:; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:"
)
BOOT = (
    f"from web.runtime.precompiled import use_pack_file; use_pack_file('{PACK}'); "
    "from web.runtime.boot import boot; boot()"
)
PLUGINS = "codemirror deprecations-manager donkey error py-editor py-game py-terminal"
NO_PLUGINS = {"plugins": [f"!{name}" for name in PLUGINS.split()]}
# openpyxl parses XML safely only if defusedxml is there when it is imported.
OPTIONAL = {
    "charset-normalizer": ["charset_normalizer"],
    "defusedxml": ["defusedxml"],
    "openpyxl": ["openpyxl", "et_xmlfile", "defusedxml"],
    "python-calamine": ["python_calamine"],
    "xlrd": ["xlrd"],
}
PLACEHOLDER = re.compile(r"\{\{\s*([\w-]+)\s*\}\}")


@dataclass(frozen=True)
class Folder:
    name: str
    files: Files

    def url(self, prefix: str) -> str:
        """The relative address of the one file whose name starts so."""
        (file,) = (file for file in self.files if file.startswith(prefix))
        return f"./{self.name}/{file}"


def index_page(runtime: Folder, application: Folder) -> str:
    # PyScript would fetch its plug-ins for MicroPython too, though the page does not use it.
    unused = f"<mpy-config hidden>{json.dumps(NO_PLUGINS)}</mpy-config>"
    notices = fill(_web_text("runtime/notices.html"), {"build": application.name}) + unused
    ours = {"head": _head(runtime, application), "notices": notices}
    return fill(_web_text("index.html"), first_paint() | ours)


def fill(template: str, values: Mapping[str, str]) -> str:
    if unmatched := set(PLACEHOLDER.findall(template)) ^ values.keys():
        raise BuildError(f"The template and its values differ in: {', '.join(sorted(unmatched))}.")
    return PLACEHOLDER.sub(lambda match: values[match[1]], template)


def _head(runtime: Folder, application: Folder) -> str:
    # Left alone, each of these files would be asked for only once the one before it had run.
    modules = map(runtime.url, ("core-", "error-", "pyodide.mjs", "pyodide.asm.mjs"))
    data = [
        *map(runtime.url, ("pyodide.asm.wasm", STANDARD_LIBRARY, "pyodide-lock.json")),
        *map(application.url, ("flowshop-", PACK, EXAMPLES)),
    ]
    sheets = [sheet.decode() for sheet in read_files(ROOT, "web/styles/*.css").values()]
    style = "\n".join([STYLE, *sheets, _web_text("runtime/notices.css")])
    config = html.escape(json.dumps(_config(runtime, application)), quote=False)
    return "\n".join(
        [
            f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
            f"<style>\n{style}</style>",
            f'<link rel="stylesheet" href="{application.url(SERVED_STYLE)}" crossorigin>',
            f'<script type="module" src="{runtime.url("core.js")}"></script>',
            *(f'<link rel="modulepreload" href="{url}">' for url in modules),
            *(f'<link rel="preload" href="{url}" as="fetch" crossorigin>' for url in data),
            f"<script type=\"py\" config='{config}'>{BOOT}</script>",
        ]
    )


def _config(runtime: Folder, application: Folder) -> dict[str, object]:
    """PyScript's settings, and after them ours, which web/runtime/ reads."""
    wheel = application.url("flowshop-")
    wheel_path = f"/tmp/{wheel.rpartition('/')[2]}"
    return {
        "interpreter": runtime.url("pyodide.mjs"),
        **NO_PLUGINS,
        "files": {wheel: wheel_path, application.url(PACK): "./", application.url(EXAMPLES): "./"},
        "sync_main_only": True,
        "wheel": wheel_path,
        "worker": application.url(WORKER),
        "optional": {name: list(map(runtime.url, wheels)) for name, wheels in OPTIONAL.items()},
    }


def _web_text(name: str) -> str:
    return (ROOT / "web" / name).read_text(encoding="utf-8")
