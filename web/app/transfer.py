"""Handing things to the user: files to save, and text on the clipboard."""

import asyncio

from js import URL, Blob, Image, Promise, document, navigator, window
from pyodide.ffi import JsException, create_once_callable, to_js

from flowshop.model.errors import FlowshopError

_PNG_SCALE = 3
# Every browser can make a canvas of this area and side.
_MOST_PIXELS, _LONGEST_SIDE = 16_000_000, 16_000


def save(name: str, content: str | bytes, kind: str) -> None:
    data = content.encode() if isinstance(content, str) else content
    _download(name, Blob.new(to_js([data]), type=kind))


async def save_as_png(name: str, svg: str) -> None:
    picture = Image.new()
    picture.src = URL.createObjectURL(Blob.new(to_js([svg]), type="image/svg+xml"))
    try:
        await picture.decode()
        width, height = picture.naturalWidth, picture.naturalHeight
        scale = min(
            _PNG_SCALE, (_MOST_PIXELS / (width * height)) ** 0.5, _LONGEST_SIDE / max(width, height)
        )
        canvas = document.createElement("canvas")
        canvas.width, canvas.height = int(width * scale), int(height * scale)
        canvas.getContext("2d").drawImage(picture, 0, 0, canvas.width, canvas.height)
    finally:
        URL.revokeObjectURL(picture.src)
    blob = await Promise.new(create_once_callable(lambda resolve, _: canvas.toBlob(resolve)))
    if not blob:
        raise FlowshopError("This browser could not make the PNG. Save the SVG instead.")
    _download(name, blob)


async def copy(text: str, html: str = "") -> bool:
    """Whether the browser let the text onto the clipboard, and any `html` form beside it."""
    try:
        if html:
            forms = {"text/plain": text, "text/html": html}
            blobs = [[kind, Blob.new(to_js([form]), type=kind)] for kind, form in forms.items()]
            item = window.ClipboardItem.new(window.Object.fromEntries(to_js(blobs)))
            await navigator.clipboard.write(to_js([item]))
        else:
            await navigator.clipboard.writeText(text)
    except (AttributeError, JsException):  # Plain http has no clipboard at all.
        return False
    return True


def _download(name: str, blob: object) -> None:
    link = document.createElement("a")
    link.href, link.download = URL.createObjectURL(blob), name
    link.click()
    asyncio.get_event_loop().call_later(60, URL.revokeObjectURL, link.href)
