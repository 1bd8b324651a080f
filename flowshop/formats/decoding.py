"""Bytes into text: by byte-order mark, as UTF-8 or UTF-16, or else in a detected code page."""

import codecs

from flowshop.formats.names import check_text
from flowshop.formats.phrases import cite
from flowshop.formats.reading import Remarks, Source
from flowshop.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password. Save it as .xlsx or CSV",
    b"%PDF": "a PDF. Copy its table and paste that",
    b"\x89PNG": "a picture. Type or paste its table",
    b"\xff\xd8\xff": "a picture. Type or paste its table",
    b"\x1f\x8b": "compressed. Unpack it first",
}
# Where several code pages fit equally well, the more widely used one is taken.
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1254", "cp1253", "cp1257", "cp1255", "cp1256"),
    *("cp932", "gb18030", "cp949", "big5", "cp850", "mac_roman", "koi8_r", "cp866"),
)


def decode(source: Source, remarks: Remarks) -> str:
    """The text of a file. A code page that had to be detected is noted."""
    data = source.data
    for signature, kind in _OTHER_FILES.items():
        if data.startswith(signature):
            raise InputError(f"{source.name} is {kind}.")
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    encoding = marked or remarks.options.encoding or _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except (LookupError, ValueError) as error:
        if isinstance(error, LookupError):
            raise InputError(f"There is no encoding {cite(encoding or '')}.") from None
        if encoding:
            raise InputError(f"{source.name} is damaged or not {encoding} text.") from None
        text = _detect(source, remarks) if b"\0" not in data else "\0."
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{source.name} is not text or an .xlsx workbook.")
    return check_text(text)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without a mark: digits and separators have a zero as their other byte."""
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) * 6 < len(data[:4000]) or min(even, odd) * 4 >= max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _detect(source: Source, remarks: Remarks) -> str:
    from charset_normalizer import from_bytes

    # Digits say nothing of a code page, and would drown the few words that do.
    words = source.data.translate(bytes.maketrans(b"\t\r\n,;", b"     ")).split()
    sample = b" ".join(dict.fromkeys(word for word in words if not word.isascii()))
    matches = from_bytes(sample[:20_000].rsplit(b" ", len(sample) > 20_000)[0],
                         cp_isolation=list(_CODE_PAGES), threshold=1.0)
    ranked = sorted(
        (round(match.chaos, 1), _CODE_PAGES.index(encoding), encoding)
        for match in matches
        for encoding in match.could_be_from_charset
        if encoding in _CODE_PAGES
    )
    for *_, encoding in ranked:
        try:
            text = source.data.decode(encoding)
        except UnicodeError:
            continue
        example = sample.split()[0].decode(encoding, "replace")
        remarks.notes.append(
            f"{source.name} is not UTF-8 and was read as {encoding}, which gives {cite(example)}. "
            "If names look wrong, name the encoding or save the file as UTF-8."
        )
        return text
    raise InputError(f"{source.name} is in an unknown encoding. Save it as UTF-8.")
