"""Telling which layout a sheet has, and what to do if it may have two."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from typing import Final, Protocol

from xos_auction.core.errors import InputError
from xos_auction.formats.layouts import Layout, Reading, two_readings, warning_on
from xos_auction.formats.sheets.layouts import (
    bid_rows,
    bundle_cells,
    bundle_columns,
    item_columns,
    long_table,
)
from xos_auction.formats.sheets.name_doubts import doubts_on_names
from xos_auction.formats.sheets.rows import Grid
from xos_auction.formats.sheets.sheet import Sheet

_MOST_WARNINGS: Final = 3


class SheetLayout(Protocol):
    """A module of layouts/."""

    def fits(self, sheet: Sheet) -> bool:
        """Whether the sheet may have this layout."""

    def doubts(self, sheet: Sheet) -> Iterator[str]:
        """Why it may be meant otherwise, each with the `--layout` that settles it."""

    def read(self, sheet: Sheet) -> Reading:
        """The sheet in this layout, whatever the doubts."""


# The first that fits is taken.
_LAYOUTS: Final[Mapping[Layout, SheetLayout]] = {
    Layout.BID_ROWS: bid_rows,
    Layout.BUNDLE_CELLS: bundle_cells,
    Layout.LONG_TABLE: long_table,
    Layout.BUNDLE_COLUMNS: bundle_columns,
    Layout.ITEM_COLUMNS: item_columns,
}


def read_sheet(grid: Grid, asked: Layout | None) -> Reading:
    sheet = Sheet(grid)
    if asked is Layout.ALL_COLUMNS:
        return item_columns.read_all(sheet)
    if asked is not None:
        if asked not in _LAYOUTS:
            raise InputError(f"it is a table, so it cannot be read with --layout {asked}")
        return _LAYOUTS[asked].read(sheet.without_odd_rows())

    bids = sheet.without_odd_rows()
    name, layout = next((name, layout) for name, layout in _LAYOUTS.items() if layout.fits(bids))
    doubts: list[str] = []
    try:
        doubts += islice(chain(layout.doubts(bids), doubts_on_names(sheet, name)), _MOST_WARNINGS)
        if doubts:
            raise two_readings(doubts[0])
        return layout.read(sheet)
    except InputError as error:
        if (reading := _as_first_released(sheet)) is None:
            raise
        doubts = doubts or [f"it resembles --layout {name}, which refuses it ({error})"]
        return replace(reading, warnings=tuple(warning_on(d, reading.layout) for d in doubts))


def _as_first_released(sheet: Sheet) -> Reading | None:
    """That release sold every column but the first and the budget's, or refused the file."""
    if sheet.grid.has_first_release_header and item_columns.sells_every_column(sheet):
        with suppress(InputError):
            return item_columns.read_all(sheet)
    return None
