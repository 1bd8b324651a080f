"""Bytes into text: by byte-order mark, as UTF-8 or UTF-16, or else in a detected code page."""

import codecs
import re
from itertools import islice

from flowshop.formats.account import Remarks
from flowshop.formats.reading import Source
from flowshop.formats.spelling.names import check_text
from flowshop.model.errors import InputError
from flowshop.model.text import cite

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FILES = {
    b"%PDF": "a PDF. Copy its table and paste that",
    b"\x89PNG": "a picture. Type or paste its table",
    b"\xff\xd8\xff": "a picture. Type or paste its table",
    b"\x1f\x8b": "compressed. Unpack it first",
}
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][@-\xff]{0,200}+")
_STRAY = re.compile("[\udc80-\udcff]")
_BINARY = re.compile("[\0-\x06]")
# Where several code pages fit equally well, the more widely used one is taken.
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1254", "cp1253", "cp1257", "cp1255", "cp1256"),
    *("cp932", "gb18030", "cp949", "big5", "cp850", "mac_roman", "koi8_r", "cp866"),
)
_SURE, _SURER = -1, -2
"""Scores below any that the library gives a code page, where the least score wins."""
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp850", "mac_roman")
_ALPHABETS = """äöüßé àâçéèêëîïôùûüœ áéíóúñü áâãàçéêíóôõú àèéìòù åäöæøé ąćęłńóśźż áčďéěíňóřšťúůýž
    áéíóöőúüű ăâîşţ çğıöşü čćđšž"""


def decode(source: Source, remarks: Remarks) -> str:
    """The text of a file. A code page that had to be detected is reported."""
    data = source.data
    for signature, kind in _OTHER_FILES.items():
        if data.startswith(signature):
            raise InputError(f"{source.name} is {kind}.")
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    encoding = marked or remarks.options.encoding or _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"There is no text encoding {cite(encoding or '')}.") from None
    except ValueError:
        if encoding:
            raise InputError(f"{source.name} is damaged, or not {encoding} text.") from None
        _check_not_binary(data.decode("latin-1"), source)
        text = _detect(source, remarks)
    _check_not_binary(text, source)
    return check_text(text)


def _check_not_binary(text: str, source: Source) -> None:
    if _BINARY.search(text.rstrip("\0")):
        raise InputError(f"{source.name} is not text or a workbook.")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without a mark: digits and separators have a zero as their other byte."""
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) * 6 < len(data[:4000]) or min(even, odd) * 4 >= max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _detect(source: Source, remarks: Remarks) -> str:
    if mended := _mend_utf8(source.data):
        remarks.notes.append(f"{source.name} is UTF-8 but for a few bytes, read as cp1252.")
        return mended
    # Digits say nothing of a code page, and would drown the few words that do.
    words = dict.fromkeys(_FOREIGN_WORD.findall(source.data))
    sample = b" ".join(islice(words, 1000))
    readings: dict[str, str] = {}
    for encoding in _likely_code_pages(sample):
        try:
            source.data.decode(encoding)
        except UnicodeError:
            continue
        readings.setdefault(sample.decode(encoding, "replace"), encoding)
    if not readings:
        raise InputError(f"{source.name} is in an unknown encoding. Save it as UTF-8.")
    answers = {f"{cite(text)} ({page})": {"encoding": page} for text, page in readings.items()}
    if len(answers) > 1:
        question = f"{source.name} is not UTF-8. Which spelling is right?"
        remarks.ask(question, dict(islice(answers.items(), 3)))
    else:
        remarks.notes.append(f"{source.name} is not UTF-8. It reads as {next(iter(answers))}.")
    return source.data.decode(next(iter(readings.values())))


def _mend_utf8(data: bytes) -> str | None:
    """The text, if it is UTF-8 with fewer stray bytes than good letters beyond ASCII."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    if len(re.findall("[\xc0-\u024f]", text)) <= strays:
        return None
    return _STRAY.sub(lambda at: bytes([ord(at[0]) & 0xFF]).decode("cp1252", "replace"), text)


def _likely_code_pages(sample: bytes) -> list[str]:
    from charset_normalizer import from_bytes

    mess = {
        encoding: round(match.chaos, 1)
        for match in from_bytes(sample, cp_isolation=list(_CODE_PAGES), threshold=1.0)
        for encoding in match.could_be_from_charset
    }
    # The library has little to go on in a few names. Western words with a few accents are sure.
    letters = sample.decode("cp1252", "replace").replace(" ", "")
    if letters.isalpha() and sum(map(str.isascii, letters)) * 2 > len(letters):
        mess["cp1252"] = _SURE
    # Any Chinese or Korean text is also a run of half-width kana, which few people write.
    if re.search("[ｦ-ﾟ]", sample.decode("cp932", "replace")):
        mess["cp932"] = mess.get("cp932", 1) + 1
    for page in _LATIN_PAGES if sum(byte < 128 for byte in sample) * 2 > len(sample) else ():
        if _is_one_language(sample.decode(page, "replace")):
            mess[page] = _SURER
    pages = sorted((page for page in _CODE_PAGES if page in mess), key=mess.__getitem__)
    return [page for page in pages if mess[page] < 0] or pages


def _is_one_language(text: str) -> bool:
    """Whether one alphabet has all the accented letters, with no capital amid a word."""
    letters = {letter for letter in text.replace("İ", "ı").lower() if not letter.isascii()}
    misplaced = any(
        a.isalpha() and b.isupper() and not b.isascii() and c.islower()
        for a, b, c in zip(text, text[1:], text[2:], strict=False)
    )
    return not misplaced and any(letters <= set(alphabet) for alphabet in _ALPHABETS.split())
