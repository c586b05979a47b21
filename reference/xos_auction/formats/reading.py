"""Reading an instance or a coin record from a file, whatever its format."""

from collections.abc import Mapping
from pathlib import Path

from xos_auction.core.coins import Coins
from xos_auction.core.instance import Instance
from xos_auction.formats.cats import instance_from_cats
from xos_auction.formats.coins_json import coins_from_document
from xos_auction.formats.instance_json import instance_from_document
from xos_auction.formats.json_text import parse_json
from xos_auction.formats.text import read_text, source_name


def read_instance(path: str | Path) -> Instance:
    text, source = read_text(path), source_name(path)
    if text.lstrip().startswith(("{", "[")):
        return instance_from_document(parse_json(text, source), source)
    return instance_from_cats(text, source)


def read_coins(path: str | Path) -> Coins:
    source = source_name(path)
    document = parse_json(read_text(path), source)
    if isinstance(document, Mapping) and "coins" in document:
        document = document["coins"]
    return coins_from_document(document, source)
