"""What every layout needs to know of a sheet: whose each row is, and what its columns hold."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from itertools import compress, count
from operator import or_
from typing import Final
from unicodedata import category, normalize

from xos_auction.core.errors import InputError, quoted
from xos_auction.core.instance import Instance
from xos_auction.core.valuations.base import Valuation
from xos_auction.formats.layouts import Layout, Reading
from xos_auction.formats.limits import check_bidders, check_items
from xos_auction.formats.sheets.numbers import SheetNumbers, is_mark, is_number
from xos_auction.formats.sheets.rows import Grid, SheetRow
from xos_auction.formats.sheets.titles import Role, may_be_for_sale, role_of, role_of_row, words_of
from xos_auction.formats.wording import listed, the

_TIME: Final = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{2,4}\b|\d\d?:\d\d")
_WORD: Final = re.compile(r"[^\W\d_]{2}|[^\W\d_\x00-\u2fff]")
_FAILED_AMOUNT: Final = re.compile(
    r"[#=].*|n\W?a\W?|nan|null|none|nil|tb[ad]|inf|no bid|\D{0,4}\d[\d.,\s]*+[^\d\s]{0,7}",
    re.IGNORECASE,
)
_NEAR_AN_EDGE: Final = 500
_NOT_BIDDERS: Final = (
    Role.RESERVE,
    Role.QUANTITY,
    Role.WEIGHT,
    Role.PRICE,
    Role.BUDGET,
    Role.SUMMARY,
)


class Sheet:
    def __init__(self, grid: Grid, rows_left_out: Sequence[str] = ()) -> None:
        self.grid, self.titles, self.rows = grid, grid.titles, grid.rows
        self._rows_left_out = rows_left_out
        self.roles = _roles(self.titles)
        self._texts = set().union(*(row.cells.values() for row in self.rows))
        zeros = reduce(or_, (int.from_bytes(row.zeros, "little") for row in self.rows), 0)
        self._with_zeros = set(compress(count(), zeros.to_bytes(zeros.bit_length(), "little")))
        self.with_text = self.columns_with(lambda cell: not is_number(cell))
        self.wordy = self.with_text - self.columns_with(is_number) - self._with_zeros
        """The columns that hold text and no number."""
        self.name_column = self._name_column()
        aside = {self.name_column, *filter(self._is_aside, self.roles)}
        self.data = [column for column in self.titles if column not in aside]
        """The columns that a layout may read."""
        self._data = set(self.data)

    def columns_with(self, test: Callable[[str], bool]) -> set[int]:
        """Those in which some cell passes the test. Plain zeros are not tried."""
        texts = set(filter(test, self._texts))
        return {column for row in self.rows for column, cell in row.cells.items() if cell in texts}

    def column(self, column: int) -> list[str]:
        return [row.at(column) for row in self.rows]

    def titled(self, *roles: Role) -> list[int]:
        return [c for c, role in self.roles.items() if role in roles and c in self._data]

    @cached_property
    def filled(self) -> set[int]:
        """The columns that are not empty."""
        return self._with_zeros.union(*(row.cells for row in self.rows))

    @cached_property
    def prose(self) -> set[int]:
        """The columns of remarks or times, with nothing that may be a mistyped amount."""
        others = self.wordy - {self.name_column}
        return others and others - self.columns_with(lambda cell: not _is_remark(cell))

    def phrase(self, columns: Iterable[int]) -> str:
        return the("column", [self.titles[column] for column in columns])

    def _name_column(self) -> int | None:
        def preference(column: int) -> tuple[bool, ...]:
            title = self.titles[column]
            words = set(words_of(title))
            return (
                title.lower() != "bidder",
                not all(self.column(column)),
                not words.isdisjoint(("email", "mail")),
                column not in self.with_text,
                "bidder" not in words,
                "name" not in words,
            )

        corner = [column for column, role in self.roles.items() if role is Role.UNTITLED]
        if titled := [column for column, role in self.roles.items() if role is Role.BIDDER]:
            best = min(titled, key=preference)
            # Beside a corner of names, numbers under 'player' are an item's values.
            return corner[0] if self.wordy & {*corner} and best not in self.with_text else best
        if corner and not self._counts_the_rows(corner[0]):
            return corner[0]
        labels = (Role.UNTITLED, Role.NUMBER, Role.REMARK)
        first = next((c for c in self.titles if self.roles.get(c) not in labels), None)
        if first in self.wordy and first not in self.roles and not self._holds_times(first):
            return first
        numbers = [c for c, role in self.roles.items() if role is Role.NUMBER]
        # Text further right may be anything, so it is taken only if it merges no two rows.
        distinct = [c for c in self.may_hold_names if len({*self.column(c)}) == len(self.rows)]
        if Role.PRICE in self.roles.values() and len(self.may_hold_names) == 1:
            distinct = []  # Beside prices, it may be what they are bid for.
        return next(iter(numbers + distinct + corner), None)

    @cached_property
    def may_hold_names(self) -> list[int]:
        """The full columns of text without a usual title."""
        return [
            column
            for column in sorted(self.wordy - self.roles.keys())
            if all(column in row.cells for row in self.rows)
            and not all(map(is_mark, cells := self.column(column)))
            and not any(map(_FAILED_AMOUNT.fullmatch, cells))
            and not self._holds_times(column)
        ]

    def _holds_times(self, column: int) -> bool:
        return all(map(_TIME.match, self.column(column)))

    def _counts_the_rows(self, column: int) -> bool:
        cells = self.column(column)
        return all(map(str.isdigit, cells)) and len(set(cells)) == len(cells)

    def _is_aside(self, column: int) -> bool:
        role = self.roles.get(column)
        if role in (Role.NUMBER, Role.REMARK) and column in self.with_text:
            return True
        is_in_front = self.name_column is not None and column < self.name_column
        if role in (Role.UNTITLED, Role.NUMBER, Role.REMARK, Role.BIDDER) and is_in_front:
            return not may_be_for_sale(self.titles[column])
        return role is Role.BIDDER and column in self.wordy

    @cached_property
    def names(self) -> list[str]:
        """Each row's bidder. Without a column of names, each row is a bidder of its own."""
        if self.name_column is None:
            names = [str(number) for number in range(len(self.rows))]
        else:
            # An accent can be stored in two ways.
            names = [normalize("NFC", name) for name in self.column(self.name_column)]
        if "" in names:
            place = self.rows[names.index("")].place
            raise InputError(
                f"{place}: the bidder's name is missing; repeat it on each of its rows"
            )
        check_bidders(len(set(names)))
        check_spellings(zip(names, self.rows, strict=True))
        return names

    @property
    def names_repeat(self) -> bool:
        return len(set(self.names)) < len(self.names)

    def require_names(self) -> None:
        if self.name_column is None:
            raise InputError(
                f"{self.grid.header_place}: no column names the bidders; call it 'bidder', and if "
                "the bidders are the columns, swap rows and columns"
            )

    def by_bidder(self) -> dict[str, list[SheetRow]]:
        rows_of: dict[str, list[SheetRow]] = {}
        for name, row in zip(self.names, self.rows, strict=True):
            rows_of.setdefault(name, []).append(row)
        return rows_of

    @cached_property
    def odd_names(self) -> dict[str, Role]:
        """The labels of rows that seem to be about the items, and not a bidder's."""
        roles = {name: role_of_row(name) for name in dict.fromkeys(self.names)}
        return {
            name: role
            for name, role in roles.items()
            if role is not None
            and role in _NOT_BIDDERS
            and (role is not Role.BUDGET or len(words_of(name)) == 1)
            and len(roles) > 1
        }

    def without_odd_rows(self) -> "Sheet":
        named = zip(self.names, self.rows, strict=True)
        rows = [row for name, row in named if name not in self.odd_names]
        if not 0 < len(rows) < len(self.rows):
            return self
        return Sheet(replace(self.grid, rows=rows), list(self.odd_names))

    def doubts_on_unused(self, used: Collection[int], layout: Layout) -> Iterator[str]:
        """On columns of numbers for which the layout has no use, and which may change the bids."""
        for column in self.data:
            role = self.roles.get(column)
            if (
                column in used
                or column in self.wordy
                or role in (Role.NUMBER, Role.REMARK, Role.BIDDER)
            ):
                continue
            if column in self.filled and not (
                role is Role.QUANTITY and {"", "1"}.issuperset(self.column(column))
            ):
                yield (
                    f"{self.phrase([column])} holds {role or 'numbers'}, for which the layout "
                    f"{layout} has no place; --layout {layout} leaves it out"
                )

    def numbers(self, columns: Collection[int]) -> SheetNumbers:
        """The amounts in these columns, by the text of their cells."""
        wanted = set(columns)

        def place_of(text: str) -> str:
            return next(
                f"{row.place}, column {quoted(self.titles[column])}"
                for row in self.rows
                for column, cell in row.cells.items()
                if cell == text and column in wanted
            )

        cells = [cell for row in self.rows for c, cell in row.cells.items() if c in wanted]
        return SheetNumbers(["0", *cells], self.grid.delimiter, place_of)

    def item_titles(self, columns: Sequence[int]) -> list[str]:
        """The titles of columns that stand for items or bundles."""
        place = self.grid.header_place
        if not columns:
            raise InputError(f"{place}: the header names no item")
        first_column: dict[str, int] = {}
        for column in columns:
            title = self.titles[column]
            if (first := first_column.setdefault(title, column)) != column:
                raise InputError(
                    f"{place}: columns {first + 1} and {column + 1} are both {quoted(title)}"
                )
        return list(first_column)

    def reading(
        self,
        layout: Layout,
        items: Collection[str],
        bidders: Mapping[str, Valuation],
        used: Iterable[int],
        notes: Iterable[str],
        left_out: Iterable[str] = (),
    ) -> Reading:
        """Every column that is not `used` is reported as left out."""
        check_items(len(items))
        unused = sorted(self.titles.keys() - {self.name_column, *used})
        titled = [column for column in unused if self.titles[column]]
        parts = [
            *self.grid.left_out,
            *(["the column without a title"] if len(titled) < len(unused) else []),
            *([self.phrase(titled)] if titled else []),
            *([the("row", self._rows_left_out)] if self._rows_left_out else []),
            *left_out,
        ]
        said = [*self._notes_on_names(bidders), *notes, *self.grid.notes]
        return Reading(Instance(items, bidders), layout, tuple(parts), tuple(said))

    def _notes_on_names(self, bidders: Mapping[str, Valuation]) -> Iterator[str]:
        if self.name_column is None:
            yield "No column names the bidders, so each row is a bidder of its own."
        elif (title := self.titles[self.name_column]).lower() != "bidder":
            column = f"the column {quoted(title)}" if title else "the column without a title"
            yield f"The bidders are in {column}: {listed(list(bidders))}."
        if idle := [name for name, bidder in bidders.items() if not bidder.support]:
            yield f"Read as bidders, though they value nothing: {listed(idle)}."


def _is_remark(cell: str) -> bool:
    return bool(_TIME.match(cell) or (_WORD.search(cell) and not _FAILED_AMOUNT.fullmatch(cell)))


def _roles(titles: Mapping[int, str]) -> dict[int, Role]:
    """In a sheet of thousands of items, anything else stands near an edge."""
    columns = list(titles)
    edges = {*columns[:_NEAR_AN_EDGE], *columns[-_NEAR_AN_EDGE:]}
    return {
        column: role
        for column, title in titles.items()
        if (column in edges or title.lower() == "budget") and (role := role_of(title))
    }


def check_spellings(names: Iterable[tuple[str, SheetRow]]) -> None:
    """Two spellings of a name may stand for one thing or two, and are refused."""
    seen: set[str] = set()
    first_of: dict[str, tuple[str, SheetRow]] = {}
    for name, row in names:
        if name not in seen:
            seen.add(name)
            visible = "".join(letter for letter in name if category(letter) != "Cf")
            spelling = " ".join(normalize("NFKC", visible).casefold().split()).rstrip(".")
            other, its_row = first_of.setdefault(spelling, (name, row))
            if other != name:
                raise InputError(
                    f"{row.place}: is {quoted(name)} the {quoted(other)} of {its_row.place}? "
                    "Spell them the same, or tell them further apart"
                )
