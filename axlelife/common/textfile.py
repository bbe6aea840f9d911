"""Reading a text file in whichever encoding it was saved."""

import codecs
from pathlib import Path

from axlelife.common.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WINDOWS_1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(0x80, 0x100)}


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a file or pipe of at most `limit` bytes."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder, not a file")
    try:
        too_large = path.stat().st_size > limit
        with path.open("rb") as stream:
            content = b"" if too_large else stream.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if too_large or len(content) > limit:
        raise InputError(f"{path}: the file is larger than the limit of {limit / 1e6:g} MB")
    return content


def decode(content: bytes, origin: str, encoding: str | None = None) -> str:
    """Text with \\n line ends.

    Without `encoding`: what a byte-order mark declares, else UTF-16 if every other byte is zero,
    else UTF-8, with Windows-1252 for bytes that are not. Numbers read the same in every code page.
    """
    name = encoding or _marked_encoding(content)
    try:
        text = content.decode(name) if name else _decode_unmarked(content)
    except LookupError:
        raise InputError(f"{origin}: '{name}' is not a known encoding, such as cp1250") from None
    except UnicodeError:
        raise InputError(f"{origin}: the text is not valid {name}. Save it as UTF-8") from None
    if "\0" in text:
        raise InputError(f"{origin}: this is not a text file. Save it as UTF-8 text")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _marked_encoding(content: bytes) -> str | None:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    start = content[:2000]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 4:
            return name
    return None


def _decode_unmarked(content: bytes) -> str:
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        return content.decode("utf-8", errors="surrogateescape").translate(_WINDOWS_1252)


def encoding_is_guessed(content: bytes) -> bool:
    """Whether `decode` must assume Windows-1252, and so may misread other alphabets."""
    return not _marked_encoding(content) and content.decode(errors="ignore").encode() != content
