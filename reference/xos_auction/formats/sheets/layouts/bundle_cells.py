"""A row an XOR bid: a bidder, a bundle written out in one cell, and a price."""

import re
from collections.abc import Collection, Iterator
from typing import Final, NamedTuple
from unicodedata import normalize

from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.layouts import Layout, Reading
from xos_auction.formats.sheets.bundle_names import (
    AND,
    bundles_among,
    doubt_on,
    expanded,
    listed_items,
    other_spellings,
    possible_bundles,
    split_at,
)
from xos_auction.formats.sheets.priced_rows import (
    doubts_on_columns,
    label_and_price,
    labels_of,
    read_xor_rows,
    required_label_and_price,
    seems_priced_by_row,
)
from xos_auction.formats.sheets.sheet import Sheet, check_spellings
from xos_auction.formats.sheets.titles import Role
from xos_auction.formats.wording import listed

_LAYOUT: Final = Layout.BUNDLE_CELLS
_DASH: Final = re.compile("-")
_SLASH: Final = re.compile("/")
_SPACE: Final = re.compile(r"(?<!\blot)(?<!\bitem)(?<!\bslot)(?<!\bgood)(?<!\s)\s+", re.IGNORECASE)
_CHOICE: Final = re.compile(r"\sx?or\s", re.IGNORECASE)
_RANGE: Final = re.compile(r"\d{1,9} ?(?:[-\u2013]|\.\.|to) ?\d{1,9}")
_COPIES: Final = re.compile(r"\d{1,9} ?[x\u00d7*] ?(.+)")
_CODE: Final = re.compile(r"\w{1,2}|\S*\d\S*")
_AROUND_BITS: Final = re.compile(r"[\s,;()\[\]]")


class _WrittenBundles(NamedTuple):
    items_of: dict[str, list[str]]
    doubt: str | None


def fits(sheet: Sheet) -> bool:
    found = label_and_price(sheet)
    if found is None or not seems_priced_by_row(sheet, found):
        return False
    if sheet.roles.get(found.label) is Role.BUNDLE:
        return True
    cells = dict.fromkeys(sheet.column(found.label))
    return not sheet.titled(Role.BUDGET) and bundles_among(cells, numerals=False).has_sure_bundle


def doubts(sheet: Sheet) -> Iterator[str]:
    found = required_label_and_price(sheet, "bundle")
    _check_written_out(sheet, sheet.column(found.label))
    yield from doubts_on_columns(sheet, found, _LAYOUT)
    items_of, doubt = _bundles(sheet.column(found.label))
    if doubt:
        yield (
            f"{doubt}; --layout {_LAYOUT} takes the latter; if it is an item of its own, rename "
            "it, or put + between the items of each bundle"
        )
    is_plural = sheet.titles[found.label].lower() in ("items", "goods", "lots", "products")
    if is_plural and sheet.names_repeat and all(len(items) < 2 for items in items_of.values()):
        yield (
            f"each row names one item; --layout {_LAYOUT} lets a bidder win one of its rows, and "
            f"--layout {Layout.LONG_TABLE} adds them up"
        )
    yield from sheet.doubts_on_unused(found, _LAYOUT)


def read(sheet: Sheet) -> Reading:
    label, price = required_label_and_price(sheet, "bundle")
    cells = labels_of(sheet, label)
    _check_written_out(sheet, cells)
    items_of = _bundles(cells).items_of
    bundles = [items_of[cell] for cell in cells]
    for row, bundle in zip(sheet.rows, bundles, strict=True):
        if len(set(bundle)) < len(bundle):
            raise InputError(
                f"{row.place}: {quoted(row.at(label))} names an item twice; there is one of each, "
                "so give each copy its own name"
            )
    check_spellings((item, r) for r, b in zip(sheet.rows, bundles, strict=True) for item in b)
    items = list(dict.fromkeys(item for bundle in bundles for item in bundle))
    note = f"Each row is an XOR bid. The items are {listed(items)}."
    return read_xor_rows(sheet, _LAYOUT, items, bundles, price, [label], note)


def _check_written_out(sheet: Sheet, cells: list[str]) -> None:
    """Refuse shorthand that would be taken for an item's name."""
    cell_of = {name: cell for cell in dict.fromkeys(cells) for name in listed_items(cell)}
    has_numbers = any(map(str.isdecimal, cell_of))
    for name, cell in cell_of.items():
        if _CHOICE.search(name):
            fault = "looks like a choice; give each alternative a row of its own"
        elif has_numbers and _RANGE.fullmatch(name):
            fault = "may be a range of items; write each of them out, as in 1+2+3"
        elif (copies := _COPIES.fullmatch(name)) and copies[1] in cell_of:
            fault = "looks like several copies; give each copy its own name"
        else:
            continue
        raise InputError(f"{sheet.rows[cells.index(cell)].place}: {quoted(name)} {fault}")


def _bundles(cells: list[str]) -> _WrittenBundles:
    if bits := _rows_of_bits(cells):
        return _WrittenBundles(bits, None)
    items_of = {cell: listed_items(normalize("NFC", cell)) for cell in dict.fromkeys(cells)}
    doubt = None
    # Each of these may part two items, or be inside one name. The other cells tell which.
    for mark in (AND, _SLASH, _SPACE):
        names = dict.fromkeys(item for items in items_of.values() for item in items)
        split = {name: parts for name in names if len(parts := split_at(mark, name)) > 1}
        in_lists = {item for items in items_of.values() if len(items) > 1 for item in items}
        if in_lists.isdisjoint(split) and not (in_lists and mark is _SLASH):
            is_shown = any(
                any(part in names for part in parts) or all(map(_CODE.fullmatch, parts))
                for parts in split.values()
            )
            if is_shown or not in_lists:
                items_of = expanded(items_of, split)
                doubt = doubt or (None if is_shown else doubt_on(split))
    if spellings := other_spellings(items_of.values()):
        items_of = expanded(items_of, spellings)
        name, (usual,) = next(iter(spellings.items()))
        doubt = doubt or f"{quoted(name)} may be an item of its own, or stand for {quoted(usual)}"
    names = dict.fromkeys(item for items in items_of.values() for item in items)
    has_no_list = all(len(items) < 2 for items in items_of.values())
    joined = possible_bundles(names, numerals=has_no_list)
    if has_no_list and not joined:
        joined = _overlapping(names)
    return _WrittenBundles(expanded(items_of, joined), doubt or doubt_on(joined))


def _overlapping(names: Collection[str]) -> dict[str, list[str]]:
    """Like AB and BD, or A-B and B-D: a part that ends one name starts another."""
    are_letters = all(n.isalpha() and n.isupper() and list(n) == sorted(set(n)) for n in names)
    parts_of = {name: list(name) if are_letters else split_at(_DASH, name) for name in names}
    firsts = {parts[0] for parts in parts_of.values()}
    if all(firsts.isdisjoint(parts[1:]) for parts in parts_of.values()):
        return {}
    return {name: parts for name, parts in parts_of.items() if len(parts) > 1}


def _rows_of_bits(cells: list[str]) -> dict[str, list[str]]:
    """Bundles like 0110 or (0, 1, 1, 0), whose items are numbered from 1."""
    bits = {cell: _AROUND_BITS.sub("", cell) for cell in dict.fromkeys(cells)}
    rows = set(bits.values())
    is_all_bits = len(set(map(len, rows))) == 1 and not "".join(rows).strip("01")
    if not is_all_bits or len(min(rows)) < 2 or len(rows) < 2:
        return {}
    return {c: [str(n) for n, bit in enumerate(row, 1) if bit == "1"] for c, row in bits.items()}
