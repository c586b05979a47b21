"""A row one bidder's value for one item. The values add up, to its budget if it has one."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Final
from unicodedata import normalize

from xos_auction.core.amounts import Amount
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.valuations import Additive, BudgetAdditive
from xos_auction.core.valuations.base import Valuation
from xos_auction.formats.layouts import Layout, Reading
from xos_auction.formats.sheets.bundle_names import bundles_among
from xos_auction.formats.sheets.priced_rows import (
    doubts_on_columns,
    label_and_price,
    labels_of,
    required_label_and_price,
    seems_priced_by_row,
)
from xos_auction.formats.sheets.rows import SheetRow
from xos_auction.formats.sheets.sheet import Sheet, check_spellings
from xos_auction.formats.sheets.titles import Role
from xos_auction.formats.sheets.totals import check_total_rows

_LAYOUT: Final = Layout.LONG_TABLE


def fits(sheet: Sheet) -> bool:
    found = label_and_price(sheet)
    return found is not None and seems_priced_by_row(sheet, found)


def doubts(sheet: Sheet) -> Iterator[str]:
    found = required_label_and_price(sheet, "item")
    yield from doubts_on_columns(sheet, found, _LAYOUT)
    budgets = sheet.titled(Role.BUDGET)[:1]
    names = dict.fromkeys(sheet.column(found.label))
    if not budgets and (doubt := bundles_among(names, numerals=False).doubt):
        yield (
            f"{doubt}; --layout {_LAYOUT} reads it as an item, and --layout "
            f"{Layout.BUNDLE_CELLS} as a bundle"
        )
    yield from sheet.doubts_on_unused([*found, *budgets], _LAYOUT)


def read(sheet: Sheet) -> Reading:
    sheet.require_names()
    label, price = required_label_and_price(sheet, "item")
    budgets = sheet.titled(Role.BUDGET)[:1]
    numbers = sheet.numbers([price, *budgets])
    sums = list(check_total_rows(sheet, [price], numbers.amounts))
    names = [normalize("NFC", cell) for cell in labels_of(sheet, label)]
    check_spellings(zip(names, sheet.rows, strict=True))
    items = {name: number for number, name in enumerate(dict.fromkeys(filter(None, names)))}

    rows_of: dict[str, dict[int, SheetRow]] = {bidder: {} for bidder in sheet.names}
    for bidder, name, row in zip(sheet.names, names, sheet.rows, strict=True):
        if not name and row.at(price):
            raise InputError(f"{row.place}: the item is missing")
        if name and (first := rows_of[bidder].setdefault(items[name], row)) is not row:
            raise InputError(
                f"{row.place}: {quoted(bidder)} values {quoted(name)} on {first.place} too; "
                "keep one of the two"
            )
    bidders: dict[str, Valuation] = {}
    for bidder, rows in sheet.by_bidder().items():
        values = {i: numbers.amounts[r.at(price) or "0"] for i, r in rows_of[bidder].items()}
        budget = _budget(bidder, rows, budgets[0], numbers.amounts) if budgets else None
        bidders[bidder] = Additive(values) if budget is None else BudgetAdditive(values, budget)
    cap = ", to its budget if it has one" if budgets else ""
    note = f"Each row is a value for one item, and a bidder's values add up{cap}."
    notes = [note, *numbers.notes(), *sums]
    return sheet.reading(_LAYOUT, items, bidders, [label, price, *budgets], notes)


def _budget(
    bidder: str, rows: Sequence[SheetRow], column: int, amounts: Mapping[str, Amount]
) -> Amount | None:
    """It may stand on one of the bidder's rows, or the same on several."""
    stated = [(row, cell) for row in rows if (cell := row.at(column))]
    for row, cell in stated:
        if cell != stated[0][1] and amounts[cell] != amounts[stated[0][1]]:
            raise InputError(
                f"{row.place}: {quoted(bidder)} has another budget on {stated[0][0].place}; "
                "give it one, and leave the other cells empty"
            )
    return amounts[stated[0][1]] if stated else None
