"""The cells of a CSV or TSV file: finding its header and splitting its rows."""

import csv
import re
from collections.abc import Iterator
from itertools import compress, count
from typing import Final, NamedTuple

from xos_auction.core.errors import InputError, LimitError
from xos_auction.formats.limits import MAX_CELLS, MAX_PREAMBLE, check_entries, check_items

_EMPTY_CELLS: Final = r'[,;|\t "\xa0]*+'
# A title may start with the word too, but has only empty cells after it.
_HEADER: Final = re.compile(
    rf'^{_EMPTY_CELLS}bidder[ "\xa0]*+(?P<delimiter>[,;|\t]){_EMPTY_CELLS}\S',
    re.IGNORECASE | re.MULTILINE,
)
_LATER_BIDDER_CELL: Final = re.compile(r'[,;\t] *"?bidder"? *(?:[,;\t\n]|$)', re.IGNORECASE)
_SPARE_COLUMNS: Final = 2  # The bidder's and the budget's.


class Header(NamedTuple):
    start: int
    """The position in the text of the header's line."""
    delimiter: str


class SheetRow(NamedTuple):
    line: int
    cells: list[str]

    def filled(self) -> dict[int, str]:
        """The cells that hold more than spaces, trimmed, by column."""
        trimmed = list(map(str.strip, filter(None, self.cells)))
        return dict(compress(zip(compress(count(), self.cells), trimmed, strict=True), trimmed))


def find_header(text: str) -> Header | None:
    """The first line that starts with the cell `bidder`. What follows it is the delimiter."""
    found = _HEADER.search(text, 0, MAX_PREAMBLE)
    return Header(found.start(), found["delimiter"]) if found else None


def has_misplaced_bidder_column(text: str) -> bool:
    return bool(_LATER_BIDDER_CELL.search(text, 0, MAX_PREAMBLE))


def rows_from(text: str, header: Header) -> Iterator[SheetRow]:
    """The header and the rows below it, without those that are plainly empty."""
    delimiter = header.delimiter
    check_entries(text.count("\n"))
    if text.count(delimiter) > MAX_CELLS:
        raise LimitError(
            f"more than {MAX_CELLS:,} cells; write the market as JSON, which leaves out the zeros"
        )
    first_line = line = text.count("\n", 0, header.start) + 1
    reader = csv.reader(
        _lines(text[header.start :], delimiter),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    try:
        for cells in reader:
            if any(cells):
                yield SheetRow(line, cells)
            line = first_line + reader.line_num
    except csv.Error as error:
        raise InputError(f"line {line}: {_cause(error)}") from None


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
