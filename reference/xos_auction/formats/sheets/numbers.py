"""Amounts as spreadsheets write them: decimal commas, thousands separators and currency signs.

`1,234` is a thousand times more in London than in Paris. Such a cell is read only where another
cell of the file shows what its mark means.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import Final

from xos_auction.core.amounts import Amount
from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.amount_pool import AmountPool
from xos_auction.formats.places import placed

_MARK_NAMES: Final = {".": "point", ",": "comma"}
_OTHER_MARK: Final = {".": ",", ",": "."}
_NUMBER_WITH: Final = {
    mark: re.compile(
        rf"""(?P<whole> [+-]? (?: [1-9]\d{{0,2}} (?P<gap>[{other} '\u2019\xa0\u202f\u2009]) \d{{3}}
                                  (?: (?P=gap) \d{{3}} )*
                              | \d*+ ) )
        (?: [{mark}] (?P<part>\d*+) )? (?P<exponent> [eE][+-]?\d++ )?""",
        re.ASCII | re.VERBOSE,
    )
    for mark, other in _OTHER_MARK.items()
}
_NUMBER_LIKE: Final = re.compile(r"[^\w#=]{0,3}\d[\d.,'\u2019\s]*+(?:[eE][+-]?\d++|/\d++)?\W{0,2}")
TICK: Final = re.compile(r"1(?:[.,]0*)?|true|yes|[xy✓✔]", re.IGNORECASE)
_NO_TICK: Final = re.compile(r"0(?:[.,]0*)?|false|no|[n-]", re.IGNORECASE)
_DOTTED_DATE: Final = re.compile(r"\d\d?\.\d\d?\.\d")


def is_number(cell: str) -> bool:
    """Whether the cell seems meant as one number. It may still be refused as an amount."""
    return bool(_NUMBER_LIKE.fullmatch(cell)) and not _DOTTED_DATE.match(cell)


def is_mark(cell: str) -> bool:
    """Whether the cell says yes or no, as 1, x and FALSE do."""
    return bool(TICK.fullmatch(cell) or _NO_TICK.fullmatch(cell))


class SheetNumbers:
    """The amounts of one sheet. `place_of` finds a cell by its text, for messages."""

    def __init__(
        self, cells: Iterable[str], delimiter: str, place_of: Callable[[str], str]
    ) -> None:
        self._delimiter = delimiter
        self._place_of = place_of
        # The first cell that shows each decimal mark, thousands separator and currency.
        self._decimal: dict[str, str] = {}
        self._thousands: dict[str, str] = {}
        self._currency: dict[str, str] = {}
        self.amounts: dict[str, Amount] = {}

        pool = AmountPool()
        ambiguous: dict[str, dict[str, str]] = {}
        cell = ""
        try:
            for cell in dict.fromkeys(cells):
                readings = {".": cell} if cell.isdigit() else self._readings(cell)
                if len(readings) == 1:
                    self.amounts[cell] = pool[readings.popitem()[1]]
                else:
                    ambiguous[cell] = readings
            for cell, readings in ambiguous.items():
                self.amounts[cell] = pool[self._resolve(cell, readings)]
        except InputError as error:
            raise placed(place_of(cell), error) from None

    def notes(self) -> list[str]:
        notes = [f"Amounts are in {sign}." for sign in self._currency]
        for mark, cell in self._thousands.items():
            notes.append(f"A {_MARK_NAMES[mark]} separates thousands, as in {quoted(cell)}.")
        if "," in self._decimal and not self._thousands:
            notes.append(f"Amounts have a decimal comma, as in {quoted(self._decimal[','])}.")
        return notes

    def _readings(self, cell: str) -> dict[str, str]:
        """The cell as a plain number under each decimal mark; just one if there is no doubt."""
        text = self._without_currency(cell)
        readings = {
            mark: _plain(number)
            for mark, pattern in _NUMBER_WITH.items()
            if (number := pattern.fullmatch(text))
            and (number["whole"] or number["part"])
            and not (number["gap"] and number["exponent"])
        }
        if not readings or _OTHER_MARK.keys().isdisjoint(text):
            return {".": readings.get(".", text or cell)}
        if len(readings) == 1:
            (mark,) = readings
            self._witness(self._decimal, mark, cell, "mark decimals differently; use one style")
            if _OTHER_MARK[mark] in text:
                self._thousands.setdefault(_OTHER_MARK[mark], cell)
        return readings

    def _without_currency(self, cell: str) -> str:
        for sign, rest in ((cell[0], cell[1:]), (cell[-1], cell[:-1])):
            if unicodedata.category(sign) == "Sc":
                self._witness(self._currency, sign, cell, "are in different currencies; use one")
                return rest.strip()
        return cell

    def _witness(self, seen: dict[str, str], style: str, cell: str, conflict: str) -> None:
        if seen and style not in seen:
            (first,) = seen.values()
            raise InputError(
                f"{quoted(cell)} and {quoted(first)} ({self._place_of(first)}) {conflict}"
            )
        seen.setdefault(style, cell)

    def _resolve(self, cell: str, readings: dict[str, str]) -> str:
        mark = "," if "," in cell else "."
        if mark in self._decimal:
            return readings[mark]
        if mark in self._thousands:
            return readings[_OTHER_MARK[mark]]
        # Where a point separates thousands, spreadsheets put semicolons or tabs between cells.
        if mark == "." and not self._decimal and self._delimiter == ",":
            return readings[mark]
        whole, decimal = readings[_OTHER_MARK[mark]], readings[mark]
        raise InputError(
            f"{quoted(cell)} is ambiguous: the {_MARK_NAMES[mark]} may separate thousands or mark "
            f"decimals; write {whole} or {decimal.replace('.', next(iter(self._decimal), mark))}0"
        )


def _plain(number: re.Match[str]) -> str:
    whole = number["whole"].replace(number["gap"], "") if number["gap"] else number["whole"]
    part = "" if number["part"] is None else f".{number['part']}"
    return whole + part + (number["exponent"] or "")
