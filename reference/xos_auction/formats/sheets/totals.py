"""Rows and columns of sums, which would otherwise be read as a bidder or an item."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Final

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.sheets.columns import BidderRow, Columns

_NAMES_A_SUM: Final = re.compile(r"\W*(?:grand\s+)?(?:totals?|sum)(?![^\W_])", re.IGNORECASE)
_FEWEST_LINES: Final = 3  # With fewer, a last row or column often equals the rest by chance.


def check_totals(
    rows: Sequence[BidderRow], columns: Columns, amounts: Mapping[str, Amount]
) -> Iterator[str]:
    """Refuse what is called a sum and is one. What is only one of the two gets a note."""

    def worth(row: BidderRow) -> Amount:
        return total(amounts[cell] for cell in row.values.values())

    def entry(row: BidderRow, column: int) -> Amount:
        return amounts[row.values[column]] if column in row.values else ZERO

    def sums_the_rows(sums: BidderRow) -> bool:
        return all(
            2 * entry(sums, column) == total(entry(row, column) for row in rows)
            for column in (*sums.values, *columns.items)
        )

    def sums_the_columns(column: int) -> bool:
        return all(2 * entry(row, column) == worth(row) for row in rows)

    if named_rows := [row for row in rows if _NAMES_A_SUM.match(row.name)]:
        everything = total(map(worth, rows))
        if row := next((row for row in named_rows if 2 * worth(row) == everything), None):
            raise InputError(f"line {row.line}: {quoted(row.name)} sums the other rows; remove it")
        yield f"The row {quoted(named_rows[-1].name)} was read as a bidder."
    elif len(rows) >= _FEWEST_LINES and len(rows[-1].values) > 1 and sums_the_rows(rows[-1]):
        yield f"The row {quoted(rows[-1].name)} was read as a bidder, though it sums the others."

    last = max(columns.items)
    if named := [column for column in columns.items if _NAMES_A_SUM.match(columns.titles[column])]:
        title = quoted(columns.titles[named[-1]])
        if sums_the_columns(named[-1]):
            raise InputError(f"line {columns.header.line}: {title} sums the columns; remove it")
        yield f"The column {title} was read as an item."
    elif (
        len(columns.items) >= _FEWEST_LINES
        and sum(last in row.values for row in rows) > 1
        and sums_the_columns(last)
    ):
        title = quoted(columns.titles[last])
        yield f"The column {title} was read as an item, though it sums the others."
