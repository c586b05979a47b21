"""Rows and columns of sums, which would otherwise be read as a bidder or an item."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Final

from xos_auction.core.amounts import Amount, total
from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.sheets.rows import SheetRow
from xos_auction.formats.sheets.sheet import Sheet

_NAMES_A_SUM: Final = re.compile(r"\W*(?:grand\s+)?(?:totals?|sum)(?![^\W_])", re.IGNORECASE)
_FEWEST_LINES: Final = 3  # With fewer, a last row or column often equals the rest by chance.


def check_total_rows(
    sheet: Sheet, columns: Sequence[int], amounts: Mapping[str, Amount]
) -> Iterator[str]:
    """Refuse what is called a sum and is one. What is only one of the two gets a note."""
    rows, wanted = sheet.rows, set(columns)

    def sums_the_rows(sums: SheetRow) -> bool:
        filled = [column for column in sums.cells if column in wanted]
        return len(filled) > 1 and all(
            2 * _entry(sums, column, amounts) == total(_entry(row, column, amounts) for row in rows)
            for column in (*filled, *columns)
        )

    if named := [(n, r) for n, r in zip(sheet.names, rows, strict=True) if _NAMES_A_SUM.match(n)]:
        everything = total(_worth(row, wanted, amounts) for row in rows)
        for name, row in named:
            if 2 * _worth(row, wanted, amounts) == everything:
                raise InputError(f"{row.place}: {quoted(name)} sums the other rows; remove it")
        yield f"The row {quoted(named[-1][0])} was read as a bidder."
    elif len(rows) >= _FEWEST_LINES and sums_the_rows(rows[-1]):
        yield f"The row {quoted(sheet.names[-1])} was read as a bidder, though it sums the others."


def check_total_columns(
    sheet: Sheet, columns: Sequence[int], amounts: Mapping[str, Amount], *, by_name: bool = False
) -> Iterator[str]:
    """The same for columns. `by_name` passes over a sum that is not called one."""
    rows, wanted, last = sheet.rows, set(columns), columns[-1]

    def sums_the_columns(column: int) -> bool:
        return all(2 * _entry(r, column, amounts) == _worth(r, wanted, amounts) for r in rows)

    if named := [column for column in columns if _NAMES_A_SUM.match(sheet.titles[column])]:
        title = quoted(sheet.titles[named[-1]])
        if sums_the_columns(named[-1]):
            raise InputError(f"{sheet.grid.header_place}: {title} sums the columns; remove it")
        yield f"The column {title} was read as an item."
    elif (
        not by_name
        and len(columns) >= _FEWEST_LINES
        and sum(last in row.cells for row in rows) > 1
        and sums_the_columns(last)
    ):
        title = quoted(sheet.titles[last])
        yield f"The column {title} was read as an item, though it sums the others."


def _entry(row: SheetRow, column: int, amounts: Mapping[str, Amount]) -> Amount:
    return amounts[row.cells.get(column, "0")]


def _worth(row: SheetRow, columns: Collection[int], amounts: Mapping[str, Amount]) -> Amount:
    return total(amounts[cell] for column, cell in row.cells.items() if column in columns)
