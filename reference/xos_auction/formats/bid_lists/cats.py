"""The files of the Combinatorial Auction Test Suite (CATS), and those that SATS exports."""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from xos_auction.core.amounts import Amount
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.instance import Instance
from xos_auction.core.valuations import XOR
from xos_auction.formats.amount_pool import AmountPool
from xos_auction.formats.limits import (
    MAX_ENTRIES,
    MAX_PREAMBLE,
    check_bidders,
    check_entries,
    check_items,
)
from xos_auction.formats.places import at, placed, suggestion
from xos_auction.formats.wording import listed, skipped_above_header

_HEADINGS: Final = ("goods", "bids", "dummy")
_FIRST_HEADING: Final = re.compile(
    r"^[^\S\n]*+(?:goods|bids|dummy)[^\S\n]++[-+]?[0-9]", re.IGNORECASE | re.MULTILINE
)
_INTEGER: Final = re.compile(r"-?[0-9]{1,30}")
_COMMENT: Final = re.compile(r"%.*")
_FILLED_LINE: Final = re.compile(r"\S.*")


class _CatsBid(NamedTuple):
    number: int
    price: Amount
    items: list[int]
    dummy: int | None


def looks_like_cats(text: str) -> bool:
    return bool(_FIRST_HEADING.search(text, 0, MAX_PREAMBLE))


def instance_from_cats(text: str, source: str) -> tuple[Instance, list[str]]:
    """The instance, and notes on how the file was read."""
    with at(source):
        counts: dict[str, int] = {}
        titles: list[str] = []
        amounts = AmountPool()
        line_of_bid: dict[int, int] = {}
        # A bidder is known by its dummy good or, if it has none, by its one bid.
        bidders: dict[tuple[str, int], list[tuple[list[int], Amount]]] = {}
        for line, fields in _lines(text):
            try:
                if not counts and "#" not in fields[1:] and not _is_count(fields):
                    titles.append(" ".join(fields))
                elif fields[0][0].isalpha() and not bidders:
                    _read_count(fields, counts)
                else:
                    bid = _read_bid(fields, _goods(counts), amounts)
                    if (first := line_of_bid.setdefault(bid.number, line)) != line:
                        raise InputError(f"bid {bid.number} is also on line {first}")
                    owner = ("bid", bid.number) if bid.dummy is None else ("dummy", bid.dummy)
                    bidders.setdefault(owner, []).append((bid.items, bid.price))
                    check_bidders(len(bidders))
            except InputError as error:
                raise placed(f"line {line}", error) from None
        items = [str(good) for good in range(_goods(counts))]
        if len(line_of_bid) != counts["bids"]:
            cause = "is the file cut off?" if len(line_of_bid) < counts["bids"] else "correct it"
            raise InputError(
                f"the header says 'bids {counts['bids']}' but {len(line_of_bid)} follow; {cause}"
            )
        instance = Instance(items, {str(n): XOR(bids) for n, bids in enumerate(bidders.values())})

    notes = skipped_above_header(titles)
    declared = len(items) + counts.get("dummy", 0)
    if beyond := [str(good) for kind, good in bidders if kind == "dummy" and good >= declared]:
        notes.append(f"Read as dummy goods, though the header declares fewer: {listed(beyond)}.")
    return instance, notes


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """The number and the fields of each line that has any."""
    check_entries(text.count("%"))
    text = _COMMENT.sub("", text)
    check_entries(len(text.split(maxsplit=MAX_ENTRIES)))
    line, position = 1, 0
    for filled in _FILLED_LINE.finditer(text):
        line += text.count("\n", position, filled.start())
        position = filled.end()
        yield line, filled[0].replace("#", " # ", 2).split()


def _is_count(fields: list[str]) -> bool:
    return fields[0].lower() in _HEADINGS and len(fields) <= 2


def _read_count(fields: list[str], counts: dict[str, int]) -> None:
    heading = fields[0].lower()
    if heading not in _HEADINGS:
        hint = suggestion(heading, _HEADINGS) or "; a comment starts with %"
        raise InputError(f"{quoted(fields[0])} is not goods, bids or dummy{hint}")
    if heading in counts:
        raise InputError(f"'{heading}' is repeated")
    if len(fields) != 2 or not (fields[1].isascii() and fields[1].isdigit()):
        raise InputError(f"'{heading}' must be followed by one whole number")
    counts[heading] = _integer(fields[1], "count")
    if heading == "goods":
        check_items(counts[heading])
    elif heading == "bids":
        check_entries(counts[heading])
    if heading != "dummy" and counts[heading] == 0:
        raise InputError(f"{heading}: there must be at least one")


def _goods(counts: dict[str, int]) -> int:
    for heading in ("goods", "bids"):
        if heading not in counts:
            raise InputError(f"a line like '{heading} 5' must come before the bids")
    return counts["goods"]


def _read_bid(fields: list[str], goods: int, amounts: AmountPool) -> _CatsBid:
    if "#" not in fields:
        raise InputError("the bid does not end with #; is the file cut off?")
    if fields.index("#") != len(fields) - 1:
        raise InputError("text follows the # that ends the bid; give each bid its own line")
    if len(fields) < 3:
        raise InputError("a bid is its number, its price, its goods and #")
    number, price = _integer(fields[0], "bid number"), amounts[fields[1]]
    named = [_integer(field, "good number") for field in fields[2:-1]]
    items = [good for good in named if 0 <= good < goods]
    dummies = sorted(set(named).difference(items))
    if len(dummies) > 1:
        raise InputError(
            f"the bid has several dummy goods, {quoted(dummies)}, so it belongs to no one bidder"
        )
    if not items and price > 0:
        raise InputError("a bid with no items cannot have a positive value")
    return _CatsBid(number, price, items, dummies[0] if dummies else None)


def _integer(field: str, meaning: str) -> int:
    if not _INTEGER.fullmatch(field):
        raise InputError(f"{quoted(field)} is not a {meaning}")
    return int(field)
