"""Finding a sheet's header, and with it the delimiter."""

import csv
import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import islice
from typing import Final, NamedTuple

from xos_auction.core.errors import InputError
from xos_auction.formats.limits import MAX_PREAMBLE, MAX_TITLE_LINES
from xos_auction.formats.sheets.numbers import is_number
from xos_auction.formats.sheets.titles import Role, role_of

_EMPTY_CELLS: Final = r'[,;|\t "\xa0]*+'
# A title may start with the word too, but has only empty cells after it.
_BIDDER_FIRST: Final = re.compile(
    rf'^{_EMPTY_CELLS}bidder[ "\xa0]*+(?P<delimiter>[,;|\t]){_EMPTY_CELLS}\S',
    re.IGNORECASE | re.MULTILINE,
)
_FILLED_LINE: Final = re.compile(r'^(?![,;|\t "]*+$|%).+', re.MULTILINE)
_DELIMITERS: Final = "\t;|,"
_ROWS_SEEN: Final = 5
_COLUMNS_SEEN: Final = 100
_CHARACTERS_SEEN: Final = 20_000


class Evidence(IntEnum):
    """Why a line is taken for the header, from the strongest reason down."""

    BIDDER_FIRST = 0
    TITLES_AND_SHAPE = 1
    TITLES = 2
    SHAPE = 3


class Header(NamedTuple):
    evidence: Evidence
    start: int
    """The position in the text of the header's line."""
    delimiter: str

    @property
    def is_sure(self) -> bool:
        return self.evidence <= Evidence.TITLES_AND_SHAPE


def find_header(text: str) -> Header | None:
    """The first line with the strongest evidence."""
    if found := _BIDDER_FIRST.search(text, 0, MAX_PREAMBLE):
        return Header(Evidence.BIDDER_FIRST, found.start(), found["delimiter"])
    return min(_candidates(text), key=lambda header: header[:2], default=None)


def missing_header() -> InputError:
    return InputError("no line is a sheet's header, like 'bidder,north,south'")


def _candidates(text: str) -> Iterator[Header]:
    lines = list(islice(_FILLED_LINE.finditer(text), MAX_TITLE_LINES + 1 + _ROWS_SEEN))
    starts = [line[0][:_CHARACTERS_SEEN] for line in lines]
    for delimiter in _DELIMITERS:
        rows = [_cells(start, delimiter) for start in starts]
        for number, line in enumerate(lines[: MAX_TITLE_LINES + 1]):
            evidence = _evidence(rows[number], rows[number + 1 : number + 1 + _ROWS_SEEN])
            if evidence is not None:
                yield Header(evidence, line.start(), delimiter)


def _cells(line: str, delimiter: str) -> dict[int, str]:
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))[:_COLUMNS_SEEN]
    return {column: cell.strip() for column, cell in enumerate(cells) if cell.strip()}


def _evidence(titles: dict[int, str], below: Sequence[dict[int, str]]) -> Evidence | None:
    if not titles:
        return None
    untitled = {column for row in below for column in row.keys() - titles.keys()}
    has_blank_corner = len(untitled) == 1 and min(untitled) < min(titles)
    if len(titles) < 2 and not has_blank_corner:
        return None
    roles = set(map(role_of, titles.values()))
    has_numbers = [any(map(is_number, row.values())) for row in below]
    has_shape = (
        (has_blank_corner or not untitled)
        and any(has_numbers)
        and any(len(row) > 1 for row in below)
        and (has_numbers[0] or Role.BIDDER not in map(role_of, below[0].values()))
    )
    if has_shape and (has_blank_corner or roles & {Role.BIDDER, Role.UNTITLED, Role.PRICE}):
        return Evidence.TITLES_AND_SHAPE
    if Role.BIDDER in roles:
        return Evidence.TITLES
    # Without a usual title, a line that holds a number may be a bidder's row.
    if has_shape and has_numbers[0] and not any(map(is_number, titles.values())):
        return Evidence.SHAPE
    return None
