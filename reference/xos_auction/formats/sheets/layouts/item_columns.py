"""A column an item, and a row a bidder or one of its XOS clauses."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from typing import Final

from xos_auction.core.amounts import Amount
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.valuations import XOS, Additive, BudgetAdditive
from xos_auction.core.valuations.base import Valuation
from xos_auction.formats.layouts import Layout, Reading
from xos_auction.formats.sheets.rows import SheetRow
from xos_auction.formats.sheets.sheet import Sheet
from xos_auction.formats.sheets.titles import Role, names_numbers, words_of
from xos_auction.formats.sheets.totals import check_total_columns, check_total_rows
from xos_auction.formats.wording import counted, listed

_BUDGET_WITH_UNIT: Final = re.compile(r"budget[\s_]*(?:[(\[:*$€£]|(?:in|usd|eur|gbp)\b)")
_SERIAL_NUMBER: Final = re.compile(r"[0-9]{4,30}")
_FEWEST_SERIAL_NUMBERS: Final = 3
_NOT_FOR_SALE: Final = ("member", "name", "participant", "buyer", "customer", "agent", "user")
_NEAR_AN_EDGE: Final = 3
_FAR_LONGER: Final = 2  # In digits.


def fits(sheet: Sheet) -> bool:
    return True


def doubts(sheet: Sheet) -> Iterator[str]:
    sheet.require_names()
    columns = value_columns(sheet)
    _check_for_budgets(sheet, columns)
    is_one_price = [sheet.roles.get(column) for column in columns] == [Role.PRICE]
    if is_one_price and sheet.wordy - {sheet.name_column} and sheet.names_repeat:
        yield (
            f"{sheet.phrase(columns)} may price what another column names; then call that one "
            f"'item' or 'bundle', and otherwise --layout {Layout.ITEM_COLUMNS} sells one item"
        )
    if len(columns) == 2 and _numbers_the_items(sheet, columns[0]):
        yield (
            f"{sheet.phrase(columns)} may hold an item's number and its value; --layout "
            f"{Layout.LONG_TABLE} reads them so, and --layout {Layout.ALL_COLUMNS} sells both"
        )
    doubtful = doubtful_columns(sheet, columns)
    if doubtful and sheet.with_text.isdisjoint(columns):
        # A row of sums hides other layouts, so it is the first thing to mend.
        list(check_total_rows(sheet, columns, sheet.numbers(columns).amounts))
    for column, role in doubtful.items():
        advice = "; budgets go in a column called 'budget'" if role is Role.BUDGET else ""
        yield (
            f"{sheet.phrase([column])} looks like {role}; --layout {Layout.ITEM_COLUMNS} leaves "
            f"it out, and --layout {Layout.ALL_COLUMNS} sells it as an item{advice}"
        )


def read(sheet: Sheet) -> Reading:
    columns = value_columns(sheet)
    doubtful = doubtful_columns(sheet, columns)
    return _read(sheet, [c for c in columns if c not in doubtful], Layout.ITEM_COLUMNS)


def read_all(sheet: Sheet) -> Reading:
    """Every column of numbers is an item, and every row a bidder."""
    return _read(sheet, value_columns(sheet), Layout.ALL_COLUMNS)


def sells_every_column(sheet: Sheet) -> bool:
    return 1 + len(value_columns(sheet)) + len(_budgets(sheet)) == len(sheet.titles)


def value_columns(sheet: Sheet) -> list[int]:
    """All but the budgets and the remarks."""
    budgets = _budgets(sheet)
    columns = [column for column in sheet.data if column not in budgets]
    prose = sheet.prose - sheet.roles.keys()
    valued = [column for column in columns if column not in prose] or columns
    if sheet.grid.has_first_release_header and 1 + len(valued + budgets) == len(sheet.titles):
        return valued  # That release sold even an empty column of remarks.
    empty = {column for column in sheet.titled(Role.REMARK) if column not in sheet.filled}
    return [column for column in valued if column not in empty]


def doubtful_columns(sheet: Sheet, columns: Sequence[int]) -> dict[int, Role]:
    """Those that may not be for sale, with what they look like. At least one column is."""
    has_budgets = bool(_budgets(sheet))

    def is_doubtful(column: int, role: Role) -> bool:
        title = sheet.titles[column]
        match role:
            case Role.ITEM | Role.BUNDLE:
                return column in sheet.wordy
            case Role.BIDDER:
                return names_numbers(title) or title.lower() in _NOT_FOR_SALE
            case Role.REMARK:
                return len(words_of(title)) == 1  # 'prime time' may well be for sale.
            case Role.BUDGET:
                return not has_budgets
        return True

    roles = {c: sheet.roles[c] for c in columns if c in sheet.roles}
    doubtful: dict[int, Role] = {
        column: Role.NUMBER if role is Role.BIDDER else role
        for column, role in roles.items()
        if is_doubtful(column, role)
    }
    for column in sorted({*columns[:_NEAR_AN_EDGE], *columns[-_NEAR_AN_EDGE:]} - doubtful.keys()):
        if _holds_serial_numbers(sheet, column, columns):
            doubtful[column] = Role.NUMBER
    return doubtful if len(doubtful) < len(columns) else {}


def _holds_serial_numbers(sheet: Sheet, column: int, columns: Sequence[int]) -> bool:
    """One for each bidder, all as long, few of them round, and far longer than any value."""
    cells = set(sheet.column(column))
    if not (
        all(map(_SERIAL_NUMBER.fullmatch, cells))
        and len(cells) == len(set(sheet.names)) >= _FEWEST_SERIAL_NUMBERS
        and len(set(map(len, cells))) == 1
        and 2 * sum(cell.endswith(("0", "5", "99")) for cell in cells) < len(cells)
    ):
        return False
    long = re.compile(rf"\D*\d{{{len(min(cells)) - _FAR_LONGER + 1}}}")
    return sheet.columns_with(lambda cell: bool(long.match(cell))) & set(columns) == {column}


def _numbers_the_items(sheet: Sheet, column: int) -> bool:
    """It counts from 0 or 1. Bidders share its numbers, and none has one twice."""
    cells = sheet.column(column)
    numbers = set(cells)
    return (
        sheet.names_repeat
        and len(numbers) < len(cells) == len(set(zip(sheet.names, cells, strict=True)))
        and any(numbers == set(map(str, range(n, n + len(numbers)))) for n in (0, 1))
        and numbers != {"0", "1"}
    )


def _budgets(sheet: Sheet) -> list[int]:
    return [c for c in sheet.titled(Role.BUDGET) if sheet.titles[c].lower() == "budget"]


def _check_for_budgets(sheet: Sheet, columns: Sequence[int]) -> None:
    place, budgets = sheet.grid.header_place, _budgets(sheet)
    if len(budgets) > 1:
        raise InputError(f"{place}: there are two budget columns")
    for column in () if budgets else columns:
        if _resembles_budget(sheet.titles[column].lower()):
            raise InputError(
                f"{place}: {sheet.phrase([column])} would be sold as an item; if it holds budgets, "
                "call it 'budget', and otherwise add an empty budget column"
            )


def _resembles_budget(title: str) -> bool:
    if not title.startswith("b"):
        return False
    if len(title) <= 8 and title.isalpha():
        return SequenceMatcher(None, title, "budget").ratio() >= 0.8
    return bool(_BUDGET_WITH_UNIT.match(title))


def _read(sheet: Sheet, columns: Sequence[int], layout: Layout) -> Reading:
    sheet.require_names()
    _check_for_budgets(sheet, columns)
    items, budgets = sheet.item_titles(columns), _budgets(sheet)
    numbers = sheet.numbers([*columns, *budgets])
    item_of = {column: number for number, column in enumerate(columns)}
    bidders = {
        name: _bidder(name, rows, item_of, budgets, numbers.amounts)
        for name, rows in sheet.by_bidder().items()
    }
    notes = [
        *_kinds(bidders, bool(budgets)),
        *numbers.notes(),
        *check_total_rows(sheet, columns, numbers.amounts),
        *check_total_columns(sheet, columns, numbers.amounts),
    ]
    return sheet.reading(layout, items, bidders, [*columns, *budgets], notes)


def _bidder(
    name: str,
    rows: Sequence[SheetRow],
    item_of: Mapping[int, int],
    budgets: Sequence[int],
    amounts: Mapping[str, Amount],
) -> Valuation:
    clauses = [
        {item_of[c]: v for c, cell in row.cells.items() if c in item_of and (v := amounts[cell])}
        for row in rows
    ]
    for row in rows:
        if budgets and (budget := row.at(budgets[0])):
            if len(rows) == 1:
                return BudgetAdditive(clauses[0], amounts[budget])
            raise InputError(
                f"{row.place}: {quoted(name)} has a budget and several rows; a bidder has "
                "either one row with a budget, or several rows, its XOS clauses, without"
            )
    return Additive(*clauses) if len(rows) == 1 else XOS(clauses)


def _kinds(bidders: Mapping[str, Valuation], has_budgets: bool) -> Iterator[str]:
    for kind, word, reason in (
        (XOS, "XOS", "several rows, each a clause"),
        (BudgetAdditive, "budget-additive", "one row with a budget"),
        (Additive, "additive", "one row, empty budget, so no cap" if has_budgets else "one row"),
    ):
        if own := [name for name, bidder in bidders.items() if isinstance(bidder, kind)]:
            yield f"Read {counted(len(own), 'bidder')} as {word} ({reason}): {listed(own)}."
