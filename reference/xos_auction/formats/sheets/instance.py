"""A spreadsheet as an instance: a column an item, a row a bidder or one of its XOS clauses."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias
from unicodedata import category, normalize

from xos_auction.core.amounts import Amount
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.instance import Instance
from xos_auction.core.valuations import XOS, Additive, BudgetAdditive
from xos_auction.formats.places import at
from xos_auction.formats.sheets.columns import (
    BidderRow,
    Columns,
    check_preamble,
    check_widths,
    doubts_on_budgets,
    read_bidder_rows,
    read_columns,
)
from xos_auction.formats.sheets.numbers import SheetNumbers
from xos_auction.formats.sheets.rows import Header, rows_from
from xos_auction.formats.sheets.totals import check_totals
from xos_auction.formats.wording import counted, listed

_Valuation: TypeAlias = Additive | BudgetAdditive | XOS


def instance_from_sheet(text: str, header: Header, source: str) -> tuple[Instance, list[str]]:
    """The instance, and notes on how the sheet was read."""
    with at(source):
        all_rows = rows_from(text, header)
        columns = read_columns(next(all_rows))
        notes = check_preamble(text[: header.start], columns, header.delimiter)
        rows = read_bidder_rows(all_rows, columns)
        notes += check_widths(rows, columns, header.delimiter, text.count("\n") + 1)

        def place_of(text: str) -> str:
            return next(
                f"line {row.line}, column {quoted(columns.titles[column])}"
                for row in rows
                for column, cell in _amount_cells(row, columns).items()
                if cell == text
            )

        cells = (cell for row in rows for cell in _amount_cells(row, columns).values())
        numbers = SheetNumbers(cells, header.delimiter, place_of)
        bidders = {own[0].name: _bidder(own, columns, numbers.amounts) for own in _by_bidder(rows)}
        notes += doubts_on_budgets(rows, columns)
        notes += check_totals(rows, columns, numbers.amounts)
        instance = Instance((columns.titles[column] for column in columns.items), bidders)
    return instance, [*_summary(instance, columns), *_idle(bidders), *numbers.notes(), *notes]


def _amount_cells(row: BidderRow, columns: Columns) -> Mapping[int, str]:
    if columns.budget is None or row.budget is None:
        return row.values
    return {**row.values, columns.budget: row.budget}


def _by_bidder(rows: Sequence[BidderRow]) -> Iterable[list[BidderRow]]:
    """Each bidder's rows. Two spellings of a name may be one bidder or two, and are refused."""
    rows_of: dict[str, list[BidderRow]] = {}
    for row in rows:
        visible = "".join(letter for letter in row.name if category(letter) != "Cf")
        spelling = " ".join(normalize("NFKC", visible).casefold().split()).rstrip(".")
        own = rows_of.setdefault(spelling, [])
        if own and own[0].name != row.name:
            raise InputError(
                f"line {row.line}: is {quoted(row.name)} the {quoted(own[0].name)} of line "
                f"{own[0].line}? Spell them the same, or tell them further apart"
            )
        own.append(row)
    return rows_of.values()


def _bidder(
    rows: Sequence[BidderRow], columns: Columns, amounts: Mapping[str, Amount]
) -> _Valuation:
    clauses = [
        {columns.items[n]: amount for n, cell in row.values.items() if (amount := amounts[cell])}
        for row in rows
    ]
    if len(rows) == 1:
        budget = rows[0].budget
        return Additive(*clauses) if budget is None else BudgetAdditive(clauses[0], amounts[budget])
    for row in rows:
        if row.budget is not None:
            raise InputError(
                f"line {row.line}: {quoted(row.name)} has a budget and several rows; a bidder has "
                "either one row with a budget, or several rows, its XOS clauses, without"
            )
    return XOS(clauses)


def _summary(instance: Instance, columns: Columns) -> Iterator[str]:
    def names(kind: type) -> list[str]:
        named = zip(instance.names, instance.bidders, strict=True)
        return [name for name, bidder in named if isinstance(bidder, kind)]

    no_budget = "one row" if columns.budget is None else "one row, empty budget, so no cap"
    for kind, word, reason in (
        (XOS, "XOS", "several rows, each a clause"),
        (BudgetAdditive, "budget-additive", "one row with a budget"),
        (Additive, "additive", no_budget),
    ):
        if own := names(kind):
            yield f"Read {counted(len(own), 'bidder')} as {word} ({reason}): {listed(own)}."


def _idle(bidders: Mapping[str, _Valuation]) -> Iterator[str]:
    if idle := [name for name, bidder in bidders.items() if not bidder.support]:
        yield f"Read as bidders, though they value nothing: {listed(idle)}."
