"""What the layouts with one price on each row share."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Final, NamedTuple

from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.layouts import Layout, Reading
from xos_auction.formats.sheets.sheet import Sheet
from xos_auction.formats.sheets.titles import Role, words_of
from xos_auction.formats.sheets.totals import check_total_rows
from xos_auction.formats.xor_bids import XorBids

_MISSING: Final = re.compile(r"#?[Nn]/[Aa]|nan|NaN|null|NULL|#[A-Z/0]++[!?]")


def titled_price(sheet: Sheet) -> int | None:
    """Beside a 'price', a 'bid' may be the bid's number and an 'amount' a quantity."""

    def weakness(column: int) -> tuple[bool, bool]:
        return column in sheet.wordy, words_of(sheet.titles[column]) in (["bid"], ["amount"])

    return min(sheet.titled(Role.PRICE), key=weakness, default=None)


class LabelAndPrice(NamedTuple):
    """The columns that say what a row bids on, and how much."""

    label: int
    price: int


def label_and_price(sheet: Sheet) -> LabelAndPrice | None:
    """By their titles, or else by their contents."""
    labels = sheet.titled(Role.ITEM, Role.BUNDLE)
    unknown = [column for column in sheet.data if column not in sheet.roles]
    numeric = [column for column in unknown if column not in sheet.wordy]
    price = titled_price(sheet)
    if price is None and len(numeric) == 1:
        price = numeric.pop()
    if price is None:
        return None
    if labels:
        return LabelAndPrice(min(labels, key=lambda column: column not in sheet.with_text), price)
    full = (
        c
        for c in unknown
        if c in sheet.wordy and c < price and all(c in r.cells for r in sheet.rows)
    )
    words = [] if numeric else list(full)
    return LabelAndPrice(words[0], price) if len(words) == 1 else None


def seems_priced_by_row(sheet: Sheet, found: LabelAndPrice) -> bool:
    is_titled_item = sheet.roles.get(found.label) is Role.ITEM and len(sheet.data) == 2
    return _is_plain(sheet, found) or is_titled_item or sheet.names_repeat


def doubts_on_columns(sheet: Sheet, found: LabelAndPrice, layout: Layout) -> Iterator[str]:
    if not _is_plain(sheet, found):
        yield (
            f"{sheet.phrase(found)} may say what each row bids on, and how much; --layout {layout} "
            f"reads them so, and --layout {Layout.ALL_COLUMNS} sells each column of numbers"
        )
    labels = set(sheet.column(found.label))
    spare = sheet.wordy - sheet.roles.keys() - {sheet.name_column, *found}
    with_items = {
        column
        for row in (sheet.rows if spare else ())
        for column, cell in row.cells.items()
        if column in spare and cell in labels and cell != row.at(found.label)
    }
    for column in sorted(with_items):
        yield (
            f"{sheet.phrase([column])} names items too; write each bundle in one cell, as in A+B, "
            f"or --layout {layout} leaves that column out"
        )


def _is_plain(sheet: Sheet, found: LabelAndPrice) -> bool:
    titled = [column in sheet.roles for column in found]
    return all(titled) or (any(titled) and found.label in sheet.wordy)


def required_label_and_price(sheet: Sheet, label: str) -> LabelAndPrice:
    if found := label_and_price(sheet):
        return found
    if len(sheet.data) == 2:
        return LabelAndPrice(*sheet.data)
    raise InputError(f"{sheet.grid.header_place}: call two of the columns '{label}' and 'value'")


def labels_of(sheet: Sheet, column: int) -> list[str]:
    """What each row bids on. A program's word for a missing value is no item."""
    labels = sheet.column(column)
    for missing in filter(_MISSING.fullmatch, dict.fromkeys(labels)):
        place = sheet.rows[labels.index(missing)].place
        raise InputError(f"{place}: {quoted(missing)} names no item")
    return labels


def read_xor_rows(
    sheet: Sheet,
    layout: Layout,
    names: Iterable[str],
    bundles: Sequence[Sequence[str]],
    price: int,
    used: Sequence[int],
    note: str,
) -> Reading:
    """`bundles` has one for each row, by the `names` of its items."""
    items = {name: number for number, name in enumerate(names)}
    numbers, bids = sheet.numbers([price]), XorBids()
    for name, row, bundle in zip(sheet.names, sheet.rows, bundles, strict=True):
        if cell := row.at(price):
            bids.add(name, [items[item] for item in bundle], numbers.amounts[cell], row.place)
        elif bundle:
            raise InputError(f"{row.place}: the bid has no price")
        else:
            bids.of(name)
    notes = [note, *numbers.notes(), *check_total_rows(sheet, [price], numbers.amounts)]
    return sheet.reading(layout, items, bids.bidders(), [price, *used], notes, bids.left_out())
