"""What the columns and rows of a sheet mean, and whether they line up."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Final, NamedTuple
from unicodedata import normalize

from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.limits import check_bidders, check_entries, check_items, check_rows
from xos_auction.formats.places import at, placed
from xos_auction.formats.sheets.rows import SheetRow
from xos_auction.formats.wording import listed, skipped_above_header

_BUDGET_WITH_UNIT: Final = re.compile(r"budget[\s_]*(?:[(\[:*$€£]|(?:in|usd|eur|gbp)\b)")
_NUMERIC: Final = re.compile(r"[0-9][0-9.,/]*")


@dataclass(frozen=True)
class Columns:
    header: SheetRow
    titles: dict[int, str]
    bidder: int
    budget: int | None
    items: dict[int, int]
    """From a column to its item's number."""


class BidderRow(NamedTuple):
    line: int
    width: int
    name: str
    budget: str | None
    values: dict[int, str]
    """The cells as written, by column, without the empty ones and plain zeros."""


def read_columns(header: SheetRow) -> Columns:
    with at(f"line {header.line}"):
        titles = header.filled()
        bidder, *others = titles or [0]
        if titles.get(bidder, "").lower() != "bidder":
            raise InputError("the header must start with 'bidder' and use one delimiter throughout")
        budgets = [column for column in others if titles[column].lower() == "budget"]
        if len(budgets) > 1:
            raise InputError("there are two budget columns")
        items = [column for column in others if column not in budgets]
        check_items(len(items))
        if not items:
            raise InputError("the header names no item")
        first_column: dict[str, int] = {}
        for column in items:
            title = titles[column]
            if (first := first_column.setdefault(title, column)) != column:
                raise InputError(f"columns {first + 1} and {column + 1} are both {quoted(title)}")
            if not budgets and _resembles_budget(title.lower()):
                raise InputError(
                    f"the column {quoted(title)} would be sold as an item; if it holds budgets, "
                    "call it 'budget', and otherwise add an empty budget column"
                )
    numbers = {column: number for number, column in enumerate(items)}
    return Columns(header, titles, bidder, budgets[0] if budgets else None, numbers)


def _resembles_budget(title: str) -> bool:
    if title[0] == "b" and len(title) <= 8 and title.isalpha():
        return SequenceMatcher(None, title, "budget").ratio() >= 0.8
    return bool(_BUDGET_WITH_UNIT.match(title))


def doubts_on_budgets(rows: Sequence[BidderRow], columns: Columns) -> list[str]:
    """Notes on what may hold budgets, in a sheet that has no budget column."""
    if columns.budget is not None:
        return []
    titles = [title for title in columns.titles.values() if "budget" in title.lower()]
    names = [row.name for row in rows if row.name.lower() in ("budget", "budgets")]
    advice = "budgets go in a column called 'budget'."
    return [
        *(f"The column {quoted(title)} was read as an item; {advice}" for title in titles[:1]),
        *(f"The row {quoted(name)} was read as a bidder; {advice}" for name in names[:1]),
    ]


def read_bidder_rows(rows: Iterable[SheetRow], columns: Columns) -> list[BidderRow]:
    read: list[BidderRow] = []
    names: set[str] = set()
    entries = 0
    for row in rows:
        try:
            if cells := row.filled():
                read.append(_bidder_row(row, cells, columns))
                names.add(read[-1].name)
                entries += 1 + len(read[-1].values)
                check_bidders(len(names))
                check_entries(entries)
                check_rows(len(read))
        except InputError as error:
            raise placed(f"line {row.line}", error) from None
    if not read:
        raise InputError(f"line {columns.header.line}: no bidder's row follows the header")
    return read


def _bidder_row(row: SheetRow, cells: dict[int, str], columns: Columns) -> BidderRow:
    if cells == columns.titles:
        raise InputError("the header is repeated; keep one table in a file")
    if len(row.cells) == 1:
        raise InputError(
            f"{quoted(cells[0])} is a single cell; separate cells as the header does, "
            "and put remarks above the header"
        )
    if untitled := cells.keys() - columns.titles.keys():
        column = min(untitled)
        hint = (
            "if it holds row numbers, delete it (in pandas, save with index=False)"
            if column < columns.bidder
            else "is there a stray delimiter, or one in a name or number without quotes?"
        )
        raise InputError(
            f"{quoted(cells[column])} is in column {column + 1}, which has no title; {hint}"
        )
    if columns.bidder not in cells:
        raise InputError("the bidder's name is missing; repeat it on each of its rows")
    name = normalize("NFC", cells.pop(columns.bidder))  # An accent can be stored in two ways.
    budget = None if columns.budget is None else cells.pop(columns.budget, None)
    if "0" in cells.values():
        cells = {column: cell for column, cell in cells.items() if cell != "0"}
    return BidderRow(row.line, len(row.cells), name, budget, cells)


def check_widths(
    rows: Sequence[BidderRow], columns: Columns, delimiter: str, unfinished_line: int
) -> list[str]:
    """Refuse rows whose cells may have slipped, and return notes on the other uneven ones."""
    needed, width = max(columns.titles) + 1, len(columns.header.cells)
    notes = []
    if short := [row for row in rows if row.width < needed]:
        if short[-1].line == unfinished_line:
            raise InputError(
                f"line {unfinished_line}: the last row has {short[-1].width} of {needed} cells "
                "and no line end; unless the file is cut off, add the missing delimiters"
            )
        lines = listed([str(row.line) for row in short])
        notes.append(f"Missing cells at the end of a row were read as empty (line {lines}).")
    if delimiter == "," and (long := [row for row in rows if row.width > width]):
        # An unquoted 1,234 pushes an empty last cell over the edge, and nothing else shows it.
        if len({row.width for row in rows}) > 1 or len(rows) == 1:
            raise InputError(
                f"line {long[0].line}: {long[0].width} cells where the header has {width}; "
                "is there a stray comma, or one in a number, like 1,234?"
            )
        notes.append("Every row is longer than the header; the empty extra cells were ignored.")
    return notes


def check_preamble(preamble: str, columns: Columns, delimiter: str) -> list[str]:
    """Refuse a bidder's row above the header, and return a note on what else stands there."""
    skipped = []
    for line, text in enumerate(preamble.split("\n"), start=1):
        cells = [cell.strip().strip('"') for cell in text.split(delimiter)]
        filled = [cell for cell in cells if cell]
        if (
            len(cells) == len(columns.header.cells)
            and len(filled) > min(2, len(columns.items))
            and all(map(_NUMERIC.fullmatch, filled[1:]))
        ):
            raise InputError(
                f"line {line}: this looks like a bidder's row, but the header is below it, "
                f"on line {columns.header.line}; move the header to the top"
            )
        if filled and not text.lower().startswith(("sep=", '"sep=')):
            skipped.append(filled[0])
    return skipped_above_header(skipped)
