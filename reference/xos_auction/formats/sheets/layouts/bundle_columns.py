"""A column a bundle, such as A, B and A+B. Each filled cell is an XOR bid."""

from collections.abc import Iterator
from typing import Final

from xos_auction.formats.layouts import Layout, Reading
from xos_auction.formats.sheets.bundle_names import NamedBundles, bundles_among, listed_items
from xos_auction.formats.sheets.layouts.item_columns import doubtful_columns, value_columns
from xos_auction.formats.sheets.sheet import Sheet
from xos_auction.formats.sheets.totals import check_total_columns, check_total_rows
from xos_auction.formats.wording import listed
from xos_auction.formats.xor_bids import XorBids

_LAYOUT: Final = Layout.BUNDLE_COLUMNS
_MOST_BUNDLES_SUSPECTED: Final = 1024


def fits(sheet: Sheet) -> bool:
    titles = sheet.titles.values()
    if len(titles) > _MOST_BUNDLES_SUSPECTED and not any("+" in t or "{" in t for t in titles):
        return False
    bundles = _bundles(sheet, _columns(sheet))
    return bundles.has_sure_bundle or bundles.doubt is not None


def doubts(sheet: Sheet) -> Iterator[str]:
    columns = _columns(sheet)
    if doubt := _bundles(sheet, columns).doubt:
        yield (
            f"the column {doubt}; --layout {_LAYOUT} reads it as a bundle, and --layout "
            f"{Layout.ALL_COLUMNS} as an item"
        )
    yield from sheet.doubts_on_unused(columns, _LAYOUT)


def read(sheet: Sheet) -> Reading:
    sheet.require_names()
    columns = _columns(sheet)
    titles, items_of = sheet.item_titles(columns), _bundles(sheet, columns).items_of
    names = dict.fromkeys(item for title in titles for item in items_of[title])
    items = {name: number for number, name in enumerate(names)}
    bundles = {c: [items[item] for item in items_of[sheet.titles[c]]] for c in columns}
    numbers, bids = sheet.numbers(columns), XorBids()
    for name, row in zip(sheet.names, sheet.rows, strict=True):
        bids.of(name)
        for column, cell in row.cells.items():
            if column in bundles and numbers.amounts[cell]:
                bids.add(name, bundles[column], numbers.amounts[cell], row.place)
    notes = [
        f"Each cell is an XOR bid on its column's bundle. The items are {listed(list(items))}.",
        *numbers.notes(),
        *check_total_rows(sheet, columns, numbers.amounts),
        *check_total_columns(sheet, columns, numbers.amounts, by_name=True),
    ]
    return sheet.reading(_LAYOUT, items, bids.bidders(), columns, notes, bids.left_out())


def _columns(sheet: Sheet) -> list[int]:
    columns = value_columns(sheet)
    doubtful = doubtful_columns(sheet, columns)
    # Whatever its title suggests, 'phone' is an item beside 'phone+case'.
    bundles = (listed_items(sheet.titles[column]) for column in columns if doubtful)
    parts = {item for items in bundles if len(items) > 1 for item in items}
    return [c for c in columns if c not in doubtful or sheet.titles[c] in parts]


def _bundles(sheet: Sheet, columns: list[int]) -> NamedBundles:
    return bundles_among([sheet.titles[column] for column in columns], numerals=True)
