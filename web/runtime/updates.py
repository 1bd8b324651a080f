"""Notices that the site has been published anew, so that this page's files are gone."""

from js import Object, fetch
from pyodide.ffi import JsException, to_js

UPDATED = (
    "This site has been updated since you opened it. Reload the page to go on with the new "
    "version, which opens on your saved work."
)
_GONE = (404, 410)
_FORBIDDEN = 403  # What stores such as S3 say of a file that they do not have.


async def is_gone(url: str) -> bool:
    """Whether the server itself no longer has the file. No connection is not that."""
    options = to_js({"cache": "no-store"}, dict_converter=Object.fromEntries)
    try:
        response = await fetch(url, options)
    except JsException:
        return False
    return response.status in (*_GONE, _FORBIDDEN)
