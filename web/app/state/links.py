"""Share links. The fragment is "v", the format and a point, and then the work,
deflated and in URL-safe Base64.

Browsers send no fragment to the server, so a link uploads nothing.
"""

import base64
import re
import zlib

from flowshop.model.errors import InputError
from web.app.state.stored import FORMAT

MAX_LENGTH = 1_000_000  # Firefox takes no longer address.
MAX_UNPACKED = 16_000_000

_LINK = re.compile(r"v([0-9]{1,9})(?:\.(.*))?", re.DOTALL)


def is_link(fragment: str) -> bool:
    """Whether the fragment is meant as a share link, be it whole or not."""
    return _LINK.fullmatch(fragment) is not None


def pack(text: str) -> str:
    """The fragment that carries `text`, and tells older versions of the page if it is too new."""
    stated = re.match(r'\{"format":([0-9]+)', text)
    data = text.encode()
    packed = base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")
    if len(data) > MAX_UNPACKED or len(packed) > MAX_LENGTH:
        raise InputError("This shop is too large for a link. Export the problem and send the file.")
    return f"v{stated[1] if stated else 1}.{packed}"


def unpack(fragment: str) -> str:
    """The text that a fragment carries."""
    damaged = InputError(
        "This link is cut off or damaged. Copy the whole address, or ask for the link again."
    )
    too_large = InputError(
        f"This link is too large: the limits are {MAX_LENGTH:,} characters, "
        f"and {MAX_UNPACKED // 10**6} MB unpacked."
    )
    link = _LINK.fullmatch(fragment)
    if link is None:
        raise damaged
    if int(link[1]) > FORMAT:
        raise InputError(
            f"This link was made by a newer version of flowshop (format {link[1]}). "
            "Reload the page to get the newest version."
        )
    packed = link[2] or ""
    if len(packed) > MAX_LENGTH:
        raise too_large
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.urlsafe_b64decode(packed + "=="), MAX_UNPACKED + 1)
        if len(data) <= MAX_UNPACKED and inflater.eof:
            return data.decode()
    except (ValueError, zlib.error):
        raise damaged from None
    raise too_large if len(data) > MAX_UNPACKED else damaged
