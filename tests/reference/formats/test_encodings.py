import gzip

import pytest

from format_samples import one_amount, read, refusal

FILES = {
    "json": one_amount("1.5").replace('"x"', '"Müller\u2019s €"').replace(", ", ",\n"),
    "csv": "bidder,Zürich,b\nMüller\u2019s €,1.5,2\n",
    "cats": "% Zürich\ngoods 2\nbids 1\ndummy 0\n0 1.5 0 1 #\n",
}
UNICODE = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_encoding_and_line_end_gives_the_same_instance(kind, line_end):
    clean, text = read(FILES[kind]), FILES[kind].replace("\n", line_end)
    for encoding in UNICODE:
        for mark in ("", "\ufeff"):
            assert read((mark + text).encode(encoding)) == clean
    reading = read(text.encode("cp1252") + b"\x1a")
    assert reading.instance == clean.instance
    assert "Windows-1252" in reading.notes[0]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            b"bidder,a\n" + "Люблин".encode("cp1251") + b",1\n",
            "line 2: the bytes are not valid UTF-8",
        ),
        ("bidder,ü\n".encode() + b"\xfc,1\n", "line 2: the bytes are not valid UTF-8"),
        (FILES["csv"].encode("utf-16")[:-1], "not valid UTF-16-LE; the file is cut off"),
        (b"bidder,a\n\x81,1\n", "line 2: the bytes are not valid WINDOWS-1252"),
        (b"bidder,a\nx\0,1\n", "line 2: a zero byte"),
        (gzip.compress(b"bidder,a\nx,1\n", mtime=0), "unpack it"),
        (b"PK\x03\x04rest", "a damaged workbook, or another kind of archive"),
        (b"ann,1\nbob,2\n", "it starts with 'ann,1', and is neither JSON"),
    ],
)
def test_what_would_be_garbled_is_refused(data, message):
    assert message in refusal(data)
