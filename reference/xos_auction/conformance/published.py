"""The vectors and schemas that ship with the package."""

from collections.abc import Mapping
from enum import StrEnum
from importlib.resources import files
from typing import Final

import msgspec

from xos_auction.conformance.cases import PortCase
from xos_auction.formats.json.syntax import parse_json

VECTORS_FILE: Final = "vectors.json"


class Schema(StrEnum):
    INSTANCE = "instance"
    COINS = "coins"
    RESULT = "result"
    VECTORS = "vectors"

    @property
    def file_name(self) -> str:
        return f"{self}.schema.json"


class Rule(msgspec.Struct, frozen=True):
    section: int
    text: str


class VectorSet(msgspec.Struct, frozen=True):
    version: int
    rules: Mapping[str, Rule]
    vectors: tuple[PortCase, ...]


def published_file(name: str) -> bytes:
    return (files("xos_auction.conformance") / "data" / name).read_bytes()


def vector_set() -> VectorSet:
    document = parse_json(published_file(VECTORS_FILE).decode(), VECTORS_FILE)
    return msgspec.convert(document, VectorSet)
