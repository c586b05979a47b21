"""What all lists of bids share: comments, titles, counts and separators."""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.limits import MAX_ENTRIES, MAX_PREAMBLE, check_entries, check_items
from xos_auction.formats.wording import above_header

BARE_COUNTS: Final = re.compile(
    r"^[^\S\n]*+([0-9]++)[ \t,;|]++([0-9]++)(?:[ \t,;|]++([0-9]++))?[ \t,;|]*+(?:#|$)", re.MULTILINE
)
_COMMENT: Final = re.compile(r"%.*")
_SEPARATOR: Final = re.compile(r"\w[ \t]*+([,;|])")
_INTEGER: Final = re.compile(r"-?[0-9]{1,30}")


class BidList(NamedTuple):
    text: str
    """Without comments, and with spaces for separators. Every line keeps its number."""
    start: int
    """Where the header starts."""
    left_out: tuple[str, ...]

    def line_at(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    def records(self, start: int, end_mark: str) -> Iterator[tuple[int, list[str], str]]:
        """The first line, the fields and the text of each record, up to its end mark."""
        line, position = self.line_at(start), start
        for record in re.compile(rf"(?=\S)[^{end_mark}]*+{end_mark}?").finditer(self.text, start):
            line += self.text.count("\n", position, record.start())
            position = record.start()
            yield line, record[0].replace("#", " # ").split(), record[0]


def without_comments(text: str) -> str:
    check_entries(text.count("%"))
    return _COMMENT.sub("", text)


def bid_list(text: str, header: re.Pattern[str], example: str) -> BidList:
    """What stands above the first match of `header` is a title."""
    text = without_comments(text)
    found = header.search(text, 0, MAX_PREAMBLE)
    if found is None:
        raise InputError(f"a line like {example} must come before the bids")
    titles = [" ".join(line.split()) for line in text[: found.start()].split("\n") if line.strip()]
    if separator := _SEPARATOR.search(found[0]):
        text = text.replace(separator[1], " ")
    check_entries(len(text.split(maxsplit=MAX_ENTRIES)))
    return BidList(text, found.start(), above_header(titles))


def integer(field: str, meaning: str) -> int:
    if not _INTEGER.fullmatch(field):
        raise InputError(f"{quoted(field)} is not {meaning}")
    return int(field)


def checked_count(heading: str, field: str) -> int:
    if not (field.isascii() and field.isdigit()):
        raise InputError(f"'{heading}' must be followed by one whole number")
    count = integer(field, "a count")
    if heading in ("goods", "items"):
        check_items(count)
    elif heading != "dummy":
        check_entries(count)
    if heading != "dummy" and count == 0:
        raise InputError(f"{heading}: there must be at least one")
    return count


def check_total(heading: str, declared: int, found: int) -> None:
    if found != declared:
        cause = "is the file cut off?" if found < declared else "correct it"
        raise InputError(f"the header says '{heading} {declared}' but {found} follow; {cause}")
