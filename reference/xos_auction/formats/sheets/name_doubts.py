"""Signs that the rows of a sheet are not the bidders that they were taken for."""

import re
from collections.abc import Iterator
from typing import Final

from xos_auction.core.errors import quoted
from xos_auction.formats.layouts import Layout
from xos_auction.formats.sheets.bundle_names import bundles_among
from xos_auction.formats.sheets.sheet import Sheet
from xos_auction.formats.sheets.titles import Role, role_of

_NUMBERED: Final = re.compile(r"([^\W\d_]{3,20})(?:[ _#]*\d+|[ _][A-Za-z])")
_WITH_LABELS: Final = (Layout.LONG_TABLE, Layout.BUNDLE_CELLS)
_ROWS_SEEN: Final = 100


def doubts_on_names(sheet: Sheet, layout: Layout) -> Iterator[str]:
    for name, role in list(sheet.odd_names.items())[:1]:
        keep = f"--layout {Layout.ALL_COLUMNS}" if layout is Layout.ITEM_COLUMNS else "renaming it"
        yield (
            f"the row {quoted(name)} looks like {role}; --layout {layout} leaves it out, and "
            f"{keep} makes it a bidder"
        )
    if sheet.name_column is None:
        yield from _on_unnamed_rows(sheet, layout)
    elif sheet.titles[sheet.name_column].lower() != "bidder":
        yield from _on_rival_columns(sheet, sheet.name_column, layout)
        is_titled = sheet.roles.get(sheet.name_column) is Role.BIDDER
        if layout is Layout.ITEM_COLUMNS and _seems_turned(sheet, is_titled):
            yield (
                "the bidders may be the columns; if so, swap rows and columns, and otherwise "
                f"--layout {layout} takes each row for a bidder"
            )


def _on_unnamed_rows(sheet: Sheet, layout: Layout) -> Iterator[str]:
    has_labels = bool(sheet.titled(Role.ITEM, Role.BUNDLE)) or layout not in _WITH_LABELS
    for column in sheet.may_hold_names if has_labels else ():
        if 1 < len(set(sheet.column(column))) < len(sheet.rows):
            yield (
                f"{sheet.phrase([column])} may name the bidders; if so, call it 'bidder', and "
                f"otherwise --layout {layout} makes each row a bidder of its own"
            )


def _on_rival_columns(sheet: Sheet, taken: int, layout: Layout) -> Iterator[str]:
    rivals = [column for column, role in sheet.roles.items() if role is Role.BIDDER]
    if sheet.roles.get(taken) is not Role.BIDDER and layout not in _WITH_LABELS:
        rivals += sheet.may_hold_names
    for column in rivals:
        # A name that stands beside several of the other column's may merge bidders.
        others = sheet.column(column)
        if all(others) and len(set(zip(sheet.names, others, strict=True))) > len({*sheet.names}):
            yield (
                f"{sheet.phrase([taken, column])} may each name the bidders; "
                f"--layout {layout} takes the first, or call the right one 'bidder'"
            )


def _seems_turned(sheet: Sheet, is_titled: bool) -> bool:
    """Columns like 'Bidder 1', or rows like 'Lot 1' or like A, B and AB."""
    names = dict.fromkeys(sheet.names[:_ROWS_SEEN])
    if sheet.data and all(_numbered(sheet.titles[c]) is Role.BIDDER for c in sheet.data):
        return not is_titled
    if all(_numbered(name) is Role.ITEM for name in names):
        return True
    bundles = bundles_among(names, numerals=False).items_of.values()
    return not is_titled and any(len(b) > 1 and names.keys() >= set(b) for b in bundles)


def _numbered(label: str) -> Role | None:
    found = _NUMBERED.fullmatch(label)
    return role_of(found[1]) if found else None
