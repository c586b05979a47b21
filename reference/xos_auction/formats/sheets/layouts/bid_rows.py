"""A row an XOR bid: its price, and a 1 under each item of its bundle."""

from collections.abc import Iterator
from typing import Final, NamedTuple

from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.layouts import Layout, Reading
from xos_auction.formats.sheets.numbers import TICK, is_mark
from xos_auction.formats.sheets.priced_rows import read_xor_rows, titled_price
from xos_auction.formats.sheets.sheet import Sheet
from xos_auction.formats.sheets.titles import Role, may_be_for_sale

_LAYOUT: Final = Layout.BID_ROWS
_MAY_BE_ITEMS: Final = (None, Role.ITEM, Role.BUNDLE)
_ITEMS_IF_MARKED: Final = (Role.BIDDER, Role.REMARK)


class _BidColumns(NamedTuple):
    price: int | None
    marks: list[int]
    others: list[int]
    """Those that could be items by their titles, but hold other things than marks."""


def fits(sheet: Sheet) -> bool:
    price, marks, others = _columns(sheet)
    if price is None or not marks or any(c not in sheet.wordy or c in sheet.roles for c in others):
        return False
    counts = list(map(len, _marked(sheet, marks)))
    if sheet.roles.get(price) is Role.PRICE:
        return any(counts) and (len(marks) > 1 or not (others or marks[0] in sheet.roles))
    return (
        len(marks) > 1
        and not min(marks) < price < max(marks)
        and all(price in row.cells for row in sheet.rows)
        and len(sheet.rows) > 1
        and (max(counts) > 1 or (sheet.names_repeat and all(counts)))
    )


def doubts(sheet: Sheet) -> Iterator[str]:
    price, marks, _ = _columns(sheet)
    if price is not None and sheet.roles.get(price) is not Role.PRICE:
        yield (
            f"beside {sheet.phrase([price])} there are only 0s and 1s; --layout {_LAYOUT} reads "
            f"each row as a bid at that price, and --layout {Layout.ALL_COLUMNS} as values"
        )
    yield from sheet.doubts_on_unused({*marks, *([] if price is None else [price])}, _LAYOUT)


def read(sheet: Sheet) -> Reading:
    price, marks, others = _columns(sheet)
    if price is None:
        raise InputError(f"{sheet.grid.header_place}: call the column of the prices 'price'")
    for column in (column for column in others if column not in sheet.wordy):
        row = next(row for row in sheet.rows if not is_mark(row.cells.get(column, "0")))
        raise InputError(
            f"{row.place}, column {quoted(sheet.titles[column])}: {quoted(row.at(column))} is "
            "neither 0 nor 1; there is one of each item, so give each copy its own column"
        )
    item_of = dict(zip(marks, sheet.item_titles(marks), strict=True))
    bundles = [[item_of[column] for column in marked] for marked in _marked(sheet, marks)]
    note = (
        f"Each row is an XOR bid at the price in {sheet.phrase([price])}. "
        f"--layout {Layout.ALL_COLUMNS} would sell that column, and take the 1s for values."
    )
    return read_xor_rows(sheet, _LAYOUT, item_of.values(), bundles, price, marks, note)


def _marked(sheet: Sheet, marks: list[int]) -> list[list[int]]:
    wanted = set(marks)
    return [
        [column for column, cell in row.cells.items() if column in wanted and TICK.fullmatch(cell)]
        for row in sheet.rows
    ]


def _columns(sheet: Sheet) -> _BidColumns:
    unmarked = sheet.columns_with(lambda cell: not is_mark(cell))
    candidates = [
        column
        for column in sheet.data
        if (role := sheet.roles.get(column)) in _MAY_BE_ITEMS
        or (
            (role in _ITEMS_IF_MARKED or may_be_for_sale(sheet.titles[column]))
            and column not in unmarked
            and column in sheet.filled
        )
    ]
    price = titled_price(sheet)
    numeric = [c for c in candidates if c in unmarked and c not in sheet.wordy]
    if price is None and len(numeric) == 1 and numeric[0] not in sheet.roles:
        price = numeric[0]
    elif price is None and not numeric:
        price = next((c for c in sheet.titled(Role.RESERVE) if c in unmarked), None)  # 'cost'
    marks = [column for column in candidates if column not in unmarked]
    if price is not None and any(c not in sheet.wordy and c in sheet.filled for c in marks):
        # Among 0s and 1s, a column of yes and no answers some other question.
        answers = sheet.wordy - sheet.columns_with("-".__eq__)
        marks = [column for column in marks if column not in answers]
    kept = {price, *marks}
    return _BidColumns(price, marks, [column for column in candidates if column not in kept])
