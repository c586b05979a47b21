"""Reading an instance or a coin record from a file. The content tells the format, not the name.

The other readers are imported on use, so that a run on the project's JSON does not wait for them.
"""

import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Final

from xos_auction.core.coins import Coins
from xos_auction.core.errors import InputError, LimitError, quoted
from xos_auction.core.instance import Instance
from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM
from xos_auction.formats.json.coins import coins_from_document
from xos_auction.formats.json.instance import instance_from_document
from xos_auction.formats.json.result import SavedCoins, other_mechanism, saved_coins_in
from xos_auction.formats.json.syntax import parse_json
from xos_auction.formats.layouts import JSON_LAYOUTS, LIST_LAYOUTS, Layout, Reading, layout_named
from xos_auction.formats.places import at
from xos_auction.formats.text import ZIP_SIGNATURE, decode, read_bytes, read_text, source_name

# A sheet may start with a bundle, as in {A},{B},bidder.
_STARTS_AS_JSON: Final = re.compile(r'\s*+(?:\{(?![^{}":\n]*+\} *+[,;|\t] *+\S)|\[\s*+\{)')
_MAY_BE_MEANT_AS_JSON: Final = re.compile(r"\s*+(?:\[|/[/*]|\Z)")


def read_instance(path: str | Path, layout: str | None = None) -> Instance:
    """The market in a JSON file, a sheet or a list of bids; `-` is standard input.

    A file that has two readings is refused or gives a `UserWarning`, unless `layout` names one.
    """
    reading = read_market(path, layout)
    for warning in reading.warnings:
        warnings.warn(f"{source_name(path)}: {warning}", stacklevel=2)
    return reading.instance


def read_market(path: str | Path, layout: str | None = None) -> Reading:
    source, asked = source_name(path), None if layout is None else layout_named(layout)
    try:
        return market_in(read_bytes(path), source, asked)
    except MemoryError:
        raise LimitError(f"{source}: not enough memory to read it; split the market") from None


def market_in(data: bytes, source: str, layout: Layout | None = None) -> Reading:
    if data.startswith(ZIP_SIGNATURE):
        from xos_auction.formats.sheets.workbook import read_workbook

        with at(source):
            return read_workbook(data, layout)
    with at(source):
        text, notes = decode(data)
        del data  # A large file need not be held twice.
        is_json = layout in JSON_LAYOUTS or _STARTS_AS_JSON.match(text)
        reading = None if is_json else _sheet_or_list(text, layout)
    reading = reading or _json(parse_json(text, source), source, layout)
    return replace(reading, notes=(*notes, *reading.notes))


def _json(document: object, source: str, layout: Layout | None) -> Reading:
    is_own = isinstance(document, dict) and not {"items", "bidders"}.isdisjoint(document)
    if layout is Layout.JSON or (layout is None and is_own):
        return Reading(instance_from_document(document, source), Layout.JSON)

    from xos_auction.formats.json import sats, value_map

    if layout is None and not sats.fits(document) and not value_map.fits(document):
        return _json(document, source, Layout.JSON)
    with at(source):
        if layout is Layout.SATS_JSON or (layout is None and sats.fits(document)):
            return sats.read(document)
        return value_map.read(document, layout)


def _sheet_or_list(text: str, layout: Layout | None) -> Reading | None:
    from xos_auction.formats.sheets.header import Evidence, find_header, missing_header

    header = find_header(text)
    evidence = header.evidence if header else None
    if layout in LIST_LAYOUTS or not (layout or evidence is Evidence.BIDDER_FIRST):
        from xos_auction.formats.bid_lists.recognition import list_layout_of, read_list

        is_sheet = evidence in (Evidence.TITLES_AND_SHAPE, Evidence.SHAPE)
        if found := layout or list_layout_of(text, only_if_sure=is_sheet):
            return read_list(text, found, layout)
    if _MAY_BE_MEANT_AS_JSON.match(text) and not (header and header.is_sure):
        return None
    if header:
        from xos_auction.formats.sheets.recognition import read_sheet
        from xos_auction.formats.sheets.rows import grid_of

        return read_sheet(grid_of(text, header), layout)
    if layout is not None:
        raise missing_header()
    start = text.lstrip()[:80].partition("\n")[0]
    raise InputError(
        f"it starts with {quoted(start)}, and is neither JSON (which starts with '{{'), a sheet "
        "(with a header like 'bidder,north,south') nor a list of bids (with a line like 'goods 5')"
    )


def read_coins(path: str | Path) -> Coins:
    """The coin record in a file, or that of a saved result; `-` is standard input."""
    saved = read_saved_coins(path)
    if saved.mechanism is not None and saved.mechanism != DEFAULT_MECHANISM:
        raise other_mechanism(saved.source, saved.mechanism, DEFAULT_MECHANISM)
    return coins_from_document(saved.record, saved.place)


def read_saved_coins(path: str | Path) -> SavedCoins:
    source = source_name(path)
    return saved_coins_in(parse_json(read_text(path), source), source)
