"""Bytes to text."""

import codecs
import re

from charset_normalizer import from_bytes

from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp949", "cp950", "cp1254")
_OLD_CODE_PAGES = ("mac_roman", "cp850", "koi8_r", "euc_jp")
_SAMPLE = 4096
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text and its encoding. A byte-order mark outranks the `encoding` asked for."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    name = marked or encoding or _detect(content)
    try:
        text = content.decode(name)
    except LookupError:
        raise DataError(f"There is no encoding {name!r}. Try utf-8 or cp1252.") from None
    except ValueError:
        if encoding and not marked:
            raise DataError(f"The file is not {name} text. Choose another encoding.") from None
        text = content.decode(name, "replace")
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if _is_binary(text[:_SAMPLE], name):
        raise DataError(
            "The file is neither text nor a workbook. Save it as CSV, xlsx, xls, ods or JSON."
        )
    return text.replace("\x00", ""), name


def _is_binary(head: str, encoding: str) -> bool:
    """A pasted log may bring control characters into any cell, but not into the header."""
    controls = len(_CONTROLS.findall(head))
    in_header = _CONTROLS.findall(re.split("[\r\n]", head, maxsplit=1)[0])
    unicode = encoding.lower().startswith("utf") and "\ufffd" not in head
    return controls > 2 and (len(in_header) > 1 or not (unicode or controls < len(head) / 25))


def _detect(content: bytes) -> str:
    head = content[:_SAMPLE]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    if _fits(content, "utf-8"):
        return "utf-8"
    # Statistics cannot place a header's two accents, but the code page that spells known words can.
    fitting = [name for name in _CODE_PAGES + _OLD_CODE_PAGES if _fits(content, name)]
    known = {name: count_words.known_words(head.decode(name, "ignore")) for name in fitting}
    best = max(known, key=known.__getitem__)
    if known[best] > min(known.values()) or not re.search(rb"[\x80-\xff]{4}", head):
        return best
    guess = from_bytes(content[: 16 * _SAMPLE], cp_isolation=fitting).best()
    return guess.encoding if guess else best


def _fits(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
