"""From a file's bytes to its text, in the encodings that people save."""

import codecs
import re
import sys
from pathlib import Path
from typing import Final, NamedTuple

from xos_auction.core.errors import InputError, LimitError
from xos_auction.formats.limits import MAX_FILE_BYTES
from xos_auction.formats.places import at

ZIP_SIGNATURE: Final = b"PK\x03\x04"

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS: Final = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_PADDINGS: Final = {
    b"\1\0\0\0": "utf-32-le",
    b"\0\0\0\1": "utf-32-be",
    b"\1\0\1\0": "utf-16-le",
    b"\0\1\0\1": "utf-16-be",
}
_NOT_TEXT: Final = {
    ZIP_SIGNATURE: "a workbook or a zip archive, where text is needed",
    b"\xd0\xcf\x11\xe0": "an old or locked Excel workbook; save it as a plain .xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"%PDF-": "a PDF document; give JSON, CSV, TSV or CATS text",
}
_UTF8_SEQUENCE: Final = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x82][\x80-\xbf]")
_OTHER_ALPHABET: Final = re.compile(rb"[\x80-\xff]{4}")


class Decoded(NamedTuple):
    text: str
    """With \\n for every kind of line end."""
    notes: tuple[str, ...]
    """What had to be assumed."""


def source_name(path: str | Path) -> str:
    """What messages call the file."""
    return "standard input" if str(path) == "-" else str(path)


def read_text(path: str | Path) -> str:
    """The text of a file, or of standard input for `-`."""
    data = read_bytes(path)
    with at(source_name(path)):
        return decode(data).text


def read_bytes(path: str | Path) -> bytes:
    with at(source_name(path)):
        return _read_bytes(path)


def decode(data: bytes) -> Decoded:
    for signature, kind in _NOT_TEXT.items():
        if data.startswith(signature):
            raise InputError(f"this is {kind}")
    encoding = _declared_encoding(data) or _unmarked_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding).count("\n") + 1
        raise InputError(
            f"line {line}: the bytes are not valid {encoding.upper()}; "
            "the file is cut off or in another encoding, so save it again as UTF-8"
        ) from None
    # Old DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (zero := text.find("\0")) >= 0:
        line = text.count("\n", 0, zero) + 1
        raise InputError(f"line {line}: a zero byte; the file is damaged, or it is not text")
    if encoding == "windows-1252":
        return Decoded(text, ("The file is not UTF-8, so its names were read as Windows-1252.",))
    return Decoded(text, ())


def _read_bytes(path: str | Path) -> bytes:
    try:
        if str(path) != "-":
            with open(path, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
        elif sys.stdin is None:
            raise InputError("it is closed")
        else:
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(
            f"more than {MAX_FILE_BYTES:,} bytes; save it as UTF-8 without indentation, "
            "split the market, or build the Instance in Python"
        )
    return data


def _declared_encoding(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def _unmarked_encoding(data: bytes) -> str:
    # Every format starts in ASCII, which the wide encodings pad with zero bytes.
    if wide := _PADDINGS.get(bytes(map(bool, data[:4]))):
        return wide
    try:
        data.decode()
    except UnicodeDecodeError:
        # Windows-1252 would garble a damaged UTF-8 file, or words in another alphabet.
        if not _UTF8_SEQUENCE.search(data) and not _OTHER_ALPHABET.search(data):
            return "windows-1252"
    return "utf-8"
