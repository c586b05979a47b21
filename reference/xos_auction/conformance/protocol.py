"""The line protocol: one JSON request a line, and one JSON result back."""

import json
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import count
from typing import BinaryIO

from msgspec import UNSET, Struct, UnsetType

from xos_auction.api import run
from xos_auction.conformance.cases import Document
from xos_auction.core.errors import InputError, LimitError
from xos_auction.formats.json.coins import coins_from_document
from xos_auction.formats.json.fields import fields_of
from xos_auction.formats.json.instance import instance_from_document
from xos_auction.formats.json.result import result_to_document
from xos_auction.formats.json.syntax import parse_json
from xos_auction.formats.limits import MAX_FILE_BYTES


class _Request(Struct):
    instance: object
    coins: object = UNSET
    seed: int | UnsetType = UNSET


def to_line(value: object) -> str:
    """JSON on one line of ASCII. Unlike `json.dumps`, it writes a `Decimal` as an exact number."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(k)}: {to_line(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(to_line, value)) + "]"
    return str(value) if isinstance(value, Decimal) else json.dumps(value)


def from_line(line: bytes, source: str) -> Document:
    try:
        document = parse_json(line.decode("utf-8-sig"), source)
    except UnicodeDecodeError:
        raise InputError(f"{source}: it is not UTF-8") from None
    if not isinstance(document, Mapping):
        raise InputError(f"{source}: it is not a JSON object")
    return document


def answer(request: Document) -> Document:
    """The reference's result."""
    fields = fields_of(request, _Request)
    return result_to_document(
        run(
            instance_from_document(fields.instance, "instance"),
            seed=None if isinstance(fields.seed, UnsetType) else fields.seed,
            coins=None if fields.coins is UNSET else coins_from_document(fields.coins, "coins"),
        )
    )


def answers(requests: BinaryIO) -> Iterator[Document]:
    """One answer for every line, as soon as it is read: a result, or what is wrong with it."""
    for number in count(1):
        try:
            line = _next_line(requests)
            if not line:
                return
            yield answer(from_line(line, "request"))
        except InputError as error:
            yield {"error": str(error), "line": number}


def _next_line(stream: BinaryIO) -> bytes:
    line = stream.readline(MAX_FILE_BYTES + 1)
    if len(line) <= MAX_FILE_BYTES:
        return line
    while line and not line.endswith(b"\n"):
        line = stream.readline(MAX_FILE_BYTES)
    raise LimitError(f"request: more than {MAX_FILE_BYTES:,} bytes; split the market")
