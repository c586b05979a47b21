"""Reading an instance or a coin record from a file. The content tells the format, not the name."""

from pathlib import Path
from typing import NamedTuple

from xos_auction.core.coins import Coins
from xos_auction.core.errors import InputError, LimitError, quoted
from xos_auction.core.instance import Instance
from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM
from xos_auction.formats.json.coins import coins_from_document
from xos_auction.formats.json.instance import instance_from_document
from xos_auction.formats.json.result import SavedCoins, other_mechanism, saved_coins_in
from xos_auction.formats.json.syntax import parse_json
from xos_auction.formats.text import read_decoded, read_text, source_name


class Reading(NamedTuple):
    instance: Instance
    notes: tuple[str, ...]
    """Sentences on how the file was read, for whoever should check that. They hold users' text."""


def read_instance(path: str | Path) -> Instance:
    """The instance in a JSON, CSV, TSV or CATS file; `-` is standard input."""
    return read_with_notes(path).instance


def read_with_notes(path: str | Path) -> Reading:
    source = source_name(path)
    try:
        text, encoding_notes = read_decoded(path)
        instance, notes = instance_from_text(text, source)
    except MemoryError:
        raise LimitError(f"{source}: not enough memory to read it; split the market") from None
    return Reading(instance, (*encoding_notes, *notes))


def instance_from_text(text: str, source: str) -> tuple[Instance, list[str]]:
    start = text.lstrip()[:80].partition("\n")[0]
    if not start.startswith("{"):
        # Imported here, so that a run on JSON does not wait for them.
        from xos_auction.formats.bid_lists.cats import instance_from_cats, looks_like_cats
        from xos_auction.formats.sheets.instance import instance_from_sheet
        from xos_auction.formats.sheets.rows import find_header, has_misplaced_bidder_column

        if header := find_header(text):
            return instance_from_sheet(text, header, source)
        if looks_like_cats(text):
            return instance_from_cats(text, source)
        if start and not start.startswith(("[", "//", "/*")):
            if has_misplaced_bidder_column(text):
                raise InputError(f"{source}: the column 'bidder' must come first; move it there")
            raise InputError(
                f"{source}: it starts with {quoted(start)}, and is neither JSON (which starts "
                "with '{'), CSV or TSV (with a header like 'bidder,north,south') nor CATS (with a "
                "line like 'goods 5')"
            )
    return instance_from_document(parse_json(text, source), source), []


def read_coins(path: str | Path) -> Coins:
    """The coin record in a file, or that of a saved result; `-` is standard input."""
    saved = read_saved_coins(path)
    if saved.mechanism is not None and saved.mechanism != DEFAULT_MECHANISM:
        raise other_mechanism(saved.source, saved.mechanism, DEFAULT_MECHANISM)
    return coins_from_document(saved.record, saved.place)


def read_saved_coins(path: str | Path) -> SavedCoins:
    source = source_name(path)
    return saved_coins_in(parse_json(read_text(path), source), source)
