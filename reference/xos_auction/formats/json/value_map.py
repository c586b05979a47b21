"""A plain map from bidder to item to value. It is read as the sheet with those rows and columns."""

from dataclasses import replace

from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.amount_pool import AmountPool
from xos_auction.formats.json.instance import check_characters
from xos_auction.formats.layouts import Layout, Reading
from xos_auction.formats.limits import check_items
from xos_auction.formats.places import placed
from xos_auction.formats.sheets.recognition import read_sheet
from xos_auction.formats.sheets.rows import Grid, SheetRow


def fits(document: object) -> bool:
    return isinstance(document, dict) and any(isinstance(own, dict) for own in document.values())


def read(document: object, layout: Layout | None) -> Reading:
    if not isinstance(document, dict) or not document:
        raise InputError('expected a map like {"ann": {"piano": 40, "sofa": 15}}')
    columns: dict[str, int] = {}
    amounts = AmountPool()
    rows = []
    for name, values in document.items():
        place = f"bidder {quoted(name)}"
        if not isinstance(values, dict):
            raise InputError(f"{place}: expected an object, with a value for each item")
        cells = {0: name} if name else {}
        for item, value in values.items():
            column = columns.setdefault(item, len(columns) + 1)
            try:
                if value is not None:
                    amounts.of_json(value)
                    cells[column] = str(value).strip()
            except InputError as error:
                raise placed(f"{place}: {quoted(item)}", error) from None
        rows.append(SheetRow(place, cells))
    check_items(len(columns))
    check_characters("items", list(columns))
    check_characters("bidders", list(document))
    titles = {0: "bidder"} | {column: item for item, column in columns.items()}
    grid = Grid("the items", titles, rows)
    reading = read_sheet(grid, Layout.ALL_COLUMNS if layout is Layout.JSON_MAP else layout)
    is_plain = reading.layout in (Layout.ITEM_COLUMNS, Layout.ALL_COLUMNS)
    return replace(reading, layout=Layout.JSON_MAP) if is_plain else reading
