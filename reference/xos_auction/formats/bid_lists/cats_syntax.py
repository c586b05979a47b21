"""The header and the bids of a CATS file as written. Only # ends a bid, wherever lines break."""

import re
from collections.abc import Sequence
from typing import Final, NamedTuple

from xos_auction.core.amounts import Amount
from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.amount_pool import AmountPool
from xos_auction.formats.bid_lists.fields import (
    BARE_COUNTS,
    BidList,
    bid_list,
    checked_count,
    integer,
)
from xos_auction.formats.places import at, placed, suggestion

_COUNT: Final = re.compile(r"\s*+([^\W\d_][^\s#]*+)\s*+([^\s#]*+)")
_LETTERS: Final = re.compile(r"[A-Z]{1,5}")


class CatsBid(NamedTuple):
    line: int
    number: int
    price: Amount
    goods: list[int]
    spans_lines: bool


class CatsFile(NamedTuple):
    counts: dict[str, int]
    bids: list[CatsBid]
    is_bare: bool
    is_lettered: bool
    left_out: tuple[str, ...]

    def item_name(self, good: int) -> str:
        """As a spreadsheet names its columns, if the file does."""
        if not self.is_lettered:
            return str(good)
        before, last = divmod(good, 26)
        return (self.item_name(before - 1) if before else "") + chr(ord("A") + last)


def header_line(counted: str) -> re.Pattern[str]:
    """A heading and its count, alone on a line or before the next heading."""
    heading = f"(?:goods|{counted}|dummy)"
    space, gap = r"[^\S\n]", r"(?:[^\S\n]|[,;|])"
    return re.compile(
        rf"^{space}*+{heading}(?:{gap}++[0-9]++|{space}++\S++)?(?:{gap}*+$|{gap}++{heading}\b)",
        re.IGNORECASE | re.MULTILINE,
    )


def parse_cats(text: str, counted: str, *, is_bare: bool = False) -> CatsFile:
    """The header counts the goods, and what is `counted`. A bare one is those two numbers."""
    headings = ("goods", counted, "dummy")
    source = bid_list(text, BARE_COUNTS if is_bare else header_line(counted), "'goods 5'")
    counts, start = (_bare_counts if is_bare else _named_counts)(source, headings)
    for heading in headings[:2]:
        if heading not in counts:
            raise InputError(f"a line like '{heading} 5' must come before the bids")
    amounts, goods = AmountPool(), _Goods(counts["goods"])
    bids = []
    for line, fields, written in source.records(start, "#"):
        spans_lines = "\n" in written.rstrip("# \t\n")
        try:
            if fields[-1] != "#":
                raise InputError("the bid does not end with #; is the file cut off?")
            if len(fields) < 3:
                raise InputError("a bid is its number, its price, its goods and #")
            number, price = integer(fields[0], "a bid number"), amounts[fields[1]]
            bids.append(CatsBid(line, number, price, [goods[f] for f in fields[2:-1]], spans_lines))
        except InputError as error:
            runs_on = spans_lines and fields[-1] == "#"
            place = f"line {line}" + (", which no # ends" if runs_on else "")
            raise placed(place, error) from None
    return CatsFile(counts, bids, is_bare, goods.is_lettered, source.left_out)


def _named_counts(source: BidList, headings: Sequence[str]) -> tuple[dict[str, int], int]:
    counts: dict[str, int] = {}
    position = source.start
    while found := _COUNT.match(source.text, position):
        heading, position = found[1].lower(), found.end()
        with at(f"line {source.line_at(found.start(1))}"):
            if heading not in headings:
                hint = suggestion(heading, headings) or "; a comment starts with %"
                raise InputError(f"{quoted(found[1])} is not goods, {headings[1]} or dummy{hint}")
            if heading in counts:
                raise InputError(f"'{heading}' is repeated")
            counts[heading] = checked_count(heading, found[2])
    return counts, position


def _bare_counts(source: BidList, headings: Sequence[str]) -> tuple[dict[str, int], int]:
    found = BARE_COUNTS.match(source.text, source.start)
    assert found
    with at(f"line {source.line_at(source.start)}"):
        fields = zip(headings, found.groups(), strict=True)
        return {h: checked_count(h, field) for h, field in fields if field}, found.end()


class _Goods(dict[str, int]):
    """From a good as written to its number. SATS may write A, B, ..., Z, AA for 0, 1, ..., 26."""

    def __init__(self, count: int) -> None:
        super().__init__()
        self._count = count
        self._styles: set[bool] = set()

    @property
    def is_lettered(self) -> bool:
        return True in self._styles

    def __missing__(self, field: str) -> int:
        if is_letters := bool(_LETTERS.fullmatch(field)):
            good = sum(26**n * (ord(c) - ord("A") + 1) for n, c in enumerate(reversed(field))) - 1
            if good >= self._count:
                raise InputError(f"{quoted(field)} is past the {self._count:,} goods of the header")
        else:
            good = integer(field, "a good number")
        if 0 <= good < self._count:
            self._styles.add(is_letters)
        if len(self._styles) > 1:
            raise InputError(f"{quoted(field)}: the goods have both letters and numbers; use one")
        self[field] = good
        return good
