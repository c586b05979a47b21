"""The rows of a CSV or TSV file, and whether they line up with its header."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, count
from typing import Final, NamedTuple

from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.limits import check_cells, check_entries, check_items, check_rows
from xos_auction.formats.places import placed
from xos_auction.formats.sheets.header import Evidence, Header
from xos_auction.formats.wording import above_header, listed

_SPARE_COLUMNS: Final = 2  # The bidder's and the budget's.
_NUMERIC: Final = re.compile(r"[0-9][0-9.,/]*")


class SheetRow(NamedTuple):
    place: str
    cells: dict[int, str]
    """Trimmed, by column, without the empty ones and those in `zeros`."""
    zeros: bytes = b""
    """A byte a column, 1 for a plain 0. A large sheet may spell out millions."""
    width: int = 0

    def at(self, column: int) -> str:
        if column in self.cells:
            return self.cells[column]
        return "0" if column < len(self.zeros) and self.zeros[column] else ""

    def filled(self) -> dict[int, str]:
        zeros = dict.fromkeys(compress(count(), self.zeros), "0")
        return dict(sorted((self.cells | zeros).items())) if zeros else self.cells


@dataclass(frozen=True)
class Grid:
    """A table's cells, before any meaning is given to them."""

    header_place: str
    titles: dict[int, str]
    """By column, ascending. Only the first may be blank."""
    rows: Sequence[SheetRow]
    delimiter: str = ","
    left_out: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    has_first_release_header: bool = False
    """The first release read only text whose header starts with 'bidder'."""


def grid_of(text: str, header: Header, line_word: str = "line") -> Grid:
    all_rows = _rows(text, header, line_word)
    top = next(all_rows)
    titles = top.filled()
    is_bidder_first = header.evidence is Evidence.BIDDER_FIRST
    if not titles or (is_bidder_first and titles[min(titles)].lower() != "bidder"):
        raise InputError(f"{top.place}: the header must use one delimiter throughout")
    skipped = _preamble(text[: header.start], top, header.delimiter, line_word)
    rows: list[SheetRow] = []
    entries = 0
    for row in all_rows:
        try:
            titles = _titles_for(row, top, titles)
            rows.append(row)
            entries += len(row.cells)
            check_entries(entries)
            check_rows(len(rows))
        except InputError as error:
            raise placed(row.place, error) from None
    if not rows:
        raise InputError(f"{top.place}: no bidder's row follows the header")
    last_line = f"{line_word} {text.count(chr(10)) + 1}"
    notes = tuple(_check_widths(rows, top, max(titles) + 1, header.delimiter, last_line))
    return Grid(top.place, titles, rows, header.delimiter, skipped, notes, is_bidder_first)


def _titles_for(row: SheetRow, top: SheetRow, titles: dict[int, str]) -> dict[int, str]:
    """The titles, with a blank one in front if the row needs it, as pandas writes its index."""
    if row.cells == top.cells and row.filled() == top.filled():
        raise InputError("the header is repeated; keep one table in a file")
    if row.width == 1:
        raise InputError(
            f"{quoted(row.at(0))} is a single cell; separate cells as the header does, "
            "and put remarks above the header"
        )
    cells = row.filled() if len(row.zeros) > len(titles) else row.cells
    for column in sorted(column for column in cells if column not in titles):
        first = next(iter(titles))
        if column > first or not titles[first]:
            raise InputError(
                f"{quoted(cells[column])} is in column {column + 1}, which has no title; "
                "is there a stray delimiter, or one in a name or number without quotes?"
            )
        titles = {column: "", **titles}
    return titles


def _check_widths(
    rows: Sequence[SheetRow], top: SheetRow, needed: int, delimiter: str, unfinished_line: str
) -> Iterator[str]:
    """Refuse rows whose cells may have slipped, and give notes on the other uneven ones."""
    if short := [row for row in rows if row.width < needed]:
        if short[-1].place == unfinished_line:
            raise InputError(
                f"{unfinished_line}: the last row has {short[-1].width} of {needed} cells "
                "and no line end; unless the file is cut off, add the missing delimiters"
            )
        lines = listed([row.place.split()[-1] for row in short])
        yield f"Missing cells at the end of a row were read as empty (line {lines})."
    if delimiter == "," and (long := [row for row in rows if row.width > top.width]):
        # An unquoted 1,234 pushes an empty last cell over the edge, and nothing else shows it.
        if len({row.width for row in rows}) > 1 or len(rows) == 1:
            raise InputError(
                f"{long[0].place}: {long[0].width} cells where the header has {top.width}; "
                "is there a stray comma, or one in a number, like 1,234?"
            )
        yield "Every row is longer than the header; the empty extra cells were ignored."


def _preamble(preamble: str, top: SheetRow, delimiter: str, line_word: str) -> tuple[str, ...]:
    """Refuse a bidder's row above the header, and say what else stands there."""
    skipped = []
    items = sum(title.lower() != "budget" for title in top.filled().values()) - 1
    for line, text in enumerate(preamble.split("\n"), start=1):
        cells = [cell.strip().strip('"') for cell in text.split(delimiter)]
        filled = [cell for cell in cells if cell]
        if (
            len(cells) == top.width
            and len(filled) > min(2, max(1, items))
            and all(map(_NUMERIC.fullmatch, filled[1:]))
        ):
            raise InputError(
                f"{line_word} {line}: this looks like a bidder's row, but the header is below it, "
                f"on {top.place}; move the header to the top"
            )
        if filled and not text.lower().startswith(("sep=", '"sep=')):
            skipped.append(filled[0])
    return above_header(skipped)


def _rows(text: str, header: Header, line_word: str) -> Iterator[SheetRow]:
    """The header and the rows below it, without the empty ones."""
    delimiter = header.delimiter
    check_entries(text.count("\n"))
    check_cells(text.count(delimiter))
    first_line = line = text.count("\n", 0, header.start) + 1
    reader = csv.reader(
        _lines(text[header.start :], delimiter),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    try:
        for cells in reader:
            zeros = bytes(map("0".__eq__, cells)) if "0" in cells else b""
            filled = {
                column: trimmed
                for column in compress(count(), cells)
                if (cell := cells[column]) != "0" and (trimmed := cell.strip())
            }
            if filled or zeros or line == first_line:
                yield SheetRow(f"{line_word} {line}", filled, zeros, len(cells))
            line = first_line + reader.line_num
    except csv.Error as error:
        raise InputError(f"{line_word} {line}: {_cause(error)}") from None


def _lines(text: str, delimiter: str) -> Iterator[str]:
    # The strict parser reports a quote left open, but it also refuses spaces after a closed one.
    padded = re.compile(rf'("[^"]*+")(?: ++(?={re.escape(delimiter)}|$))?')
    for line in text.split("\n"):
        check_items(line.count(delimiter) + 1 - _SPARE_COLUMNS)
        yield (padded.sub(r"\1", line) if '" ' in line else line) + "\n"


def _cause(error: csv.Error) -> str:
    if "field limit" in str(error):
        return (
            f"a cell has more than {csv.field_size_limit():,} characters; "
            "shorten it, or close the quote that it opens"
        )
    if "end of data" in str(error):
        return "a quote is never closed; is the file cut off?"
    return 'text follows a closing quote; inside quotes, write a quote as ""'
