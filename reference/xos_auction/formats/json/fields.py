"""Checking a parsed JSON object against its declared fields."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Final, TypeVar

import msgspec

from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.places import suggestion

VERSION: Final = 1

Fields = TypeVar("Fields")

_PLAIN_WORDS: Final = {
    "Expected": "expected",
    "Object missing required field": "missing the key",
    "`str`": "text in quotes",
    "`int`": "a whole number",
    "`int | null`": "a whole number or null",
    "`int | str`": "a whole number or text in quotes",
    "`bool`": "true or false",
    "`array`": "a list",
    "`object`": "an object",
    "`null`": "null",
    f"`{Decimal.__module__}.Decimal`": "a decimal number",
    "`decimal`": "a decimal number",
    "`": "'",
}


def fields_of(document: object, fields: type[Fields]) -> Fields:
    """The object as a `Struct` or dataclass, with its declared types. Other keys are refused."""
    if isinstance(document, Mapping):
        known = fields.__match_args__  # type: ignore[attr-defined]  # Both kinds have it.
        for key in document:
            if key not in known:
                hint = suggestion(key, known) or f"; the keys are {', '.join(known)}"
                raise InputError(f"unknown key {quoted(key)}{hint}")
    try:
        return msgspec.convert(document, fields)
    except UnicodeEncodeError:
        raise InputError("a text holds half of a character (a lone surrogate)") from None
    except msgspec.ValidationError as error:
        cause, _, path = str(error).partition(" - at ")
        for term, words in _PLAIN_WORDS.items():
            cause = cause.replace(term, words)
        place = path.replace("`", "").replace("$.", "")
        raise InputError(f"{place}: {cause}" if place else cause) from None


def check_version(document: object) -> None:
    """Comes before any other check, since a later version may have other keys."""
    version = document.get("version", VERSION) if isinstance(document, Mapping) else VERSION
    if type(version) is not int or version != VERSION:
        raise InputError(
            f"version: this release reads version {VERSION}, not {as_written(version)}"
        )


def as_written(value: object) -> str:
    """A parsed value, for a message, in JSON's words."""
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, list | Mapping):
        return "a list" if isinstance(value, list) else "an object"
    return quoted(str(value)).strip("'") if isinstance(value, Decimal) else quoted(value)
