"""How much the readers take. docs/limits.md states these, and a test keeps it in step."""

from typing import Final

from xos_auction.core.errors import LimitError

MAX_FILE_BYTES: Final = 128_000_000
MAX_NESTING: Final = 32
MAX_ITEMS: Final = 1_000_000
MAX_BIDDERS: Final = 100_000
MAX_ENTRIES: Final = 3_000_000
"""An entry is a JSON value, a cell that is neither empty nor 0, or a field of a list of bids."""
MAX_ROWS: Final = 200_000
MAX_CELLS: Final = 30_000_000
MAX_PREAMBLE: Final = 1_000_000
"""The characters in which the header of a sheet or of a list of bids is looked for."""
MAX_TITLE_LINES: Final = 100
"""The filled lines above a sheet's header, unless that starts with 'bidder'."""
MAX_UNPACKED_BYTES: Final = 64_000_000
"""Of all the parts of a workbook."""
MAX_DENOMINATOR_DIGITS: Final = 3_000
"""Of the common denominator. With `MAX_DIGITS`, it keeps every sum short enough for `str`."""


def check_items(count: int) -> None:
    if count > MAX_ITEMS:
        raise LimitError(
            f"more than {MAX_ITEMS:,} items; group the items into lots or split the market"
        )


def check_bidders(count: int) -> None:
    if count > MAX_BIDDERS:
        raise LimitError(f"more than {MAX_BIDDERS:,} bidders; split the market")


def check_entries(count: int) -> None:
    if count > MAX_ENTRIES:
        raise LimitError(
            f"more than {MAX_ENTRIES:,} entries; leave out the zero values, split the market, "
            "or build the Instance in Python"
        )


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise LimitError(
            f"more than {MAX_CELLS:,} cells; write the market as JSON, which leaves out the zeros"
        )


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise LimitError(f"more than {MAX_ROWS:,} filled rows; write the market as JSON")
