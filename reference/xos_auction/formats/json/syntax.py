"""JSON text to Python values: numbers exactly as written, no repeated key, bounded size.

The standard parser does this part, because msgspec's and pydantic's keep the last of two equal keys
without a word.
"""

import json
from collections import Counter
from collections.abc import Callable, Iterable
from decimal import Decimal, InvalidOperation
from functools import cache
from itertools import accumulate
from typing import Final

from xos_auction.core.amounts import MAX_DIGITS
from xos_auction.core.errors import InputError, LimitError, quoted
from xos_auction.formats.limits import MAX_ENTRIES, MAX_NESTING, check_entries
from xos_auction.formats.places import at, placed

_NOT_PUNCTUATION: Final = bytes(set(range(256)) - set(b'"[]{},'))
_DEPTH_CHANGE: Final = dict(zip(b"[{]}", (1, 1, -1, -1), strict=True))


def parse_json(text: str, source: str) -> object:
    """The document, with an `int` for each integer and a `Decimal` for each other number."""
    with at(source):
        _check_size(text)
        # The parser's hooks do not know where they are. They leave a refusal in the document in
        # place of the value, and its place is looked up afterwards.
        faults: list[InputError] = []

        def deferred(convert: Callable[[str], object]) -> Callable[[str], object]:
            @cache
            def hook(written: str) -> object:
                try:
                    return faults[0] if faults else convert(written)
                except InputError as fault:
                    faults.append(fault)
                    return fault

            return hook

        def object_of(pairs: list[tuple[str, object]]) -> object:
            entries = dict(pairs)
            if len(entries) == len(pairs):
                return entries
            repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
            faults.append(InputError(f"the key {quoted(repeated)} is repeated"))
            return faults[-1]

        try:
            document = json.loads(
                text,
                object_pairs_hook=object_of,
                parse_int=deferred(_integer),
                parse_float=deferred(_decimal),
                parse_constant=deferred(_constant),
            )
        except json.JSONDecodeError as error:
            raise _syntax_error(error) from None
        if found := faults and _first_fault(document):
            path, fault = found
            raise placed(path.removeprefix("."), fault) if path else fault
        return document


def _check_size(text: str) -> None:
    """Measure the document from its punctuation, before anything is built."""
    data = text.encode(errors="replace")
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = data.translate(None, _NOT_PUNCTUATION)
    check_entries(marks.count(b'"') // 4)  # An entry has at most a key and a string.
    outside_strings = b"".join(marks.replace(b'""', b"").split(b'"')[::2])
    brackets = outside_strings.replace(b",", b"")
    depths = accumulate(map(_DEPTH_CHANGE.__getitem__, brackets[: 2 * MAX_ENTRIES]))
    if any(map(MAX_NESTING.__lt__, depths)):
        raise LimitError(
            f"brackets are nested more than {MAX_NESTING} deep; an instance needs 6, "
            "so check that this is the right file"
        )
    check_entries(sum(map(outside_strings.count, (b",", b"[", b"{"))))


def _integer(written: str) -> int:
    if len(written.lstrip("-")) > MAX_DIGITS:
        raise _too_long(written)
    return int(written)


def _decimal(written: str) -> Decimal:
    try:
        return Decimal(written)
    except InvalidOperation:
        raise _too_long(written) from None


def _constant(written: str) -> object:
    raise InputError(f"{written} is not a JSON number; write a finite one")


def _too_long(written: str) -> LimitError:
    return LimitError(
        f"{quoted(written)} needs more than {MAX_DIGITS:,} digits; round it or change the unit"
    )


def _first_fault(value: object) -> tuple[str, InputError] | None:
    if isinstance(value, InputError):
        return "", value
    children: Iterable[tuple[object, object]] = ()
    if isinstance(value, dict):
        children = value.items()
    elif isinstance(value, list):
        children = enumerate(value)
    for key, child in children:
        if isinstance(child, dict | list | InputError) and (found := _first_fault(child)):
            is_word = isinstance(key, str) and key.isidentifier() and len(key) <= 60
            return (f".{key}" if is_word else f"[{quoted(key)}]") + found[0], found[1]
    return None


def _syntax_error(error: json.JSONDecodeError) -> InputError:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not before and not rest:
        return InputError("it is empty")
    if not rest or error.msg.startswith("Unterminated string"):
        cause = "the JSON ends too early; is the file cut off?"
    elif "trailing comma" in error.msg or (before.endswith(",") and rest[0] in "]}"):
        cause = "JSON allows no comma before a closing bracket"
    elif rest.startswith(("//", "/*", "#")):
        cause = 'JSON has no comments; an instance may have a "comment" key'
    elif rest[0] in "'\u2018\u2019\u201c\u201d\u201e":
        cause = f'JSON needs straight double quotes ("), not {rest[0]}'
    elif error.msg == "Extra data":
        cause = f"{quoted(rest[:20])} follows the end of the JSON document"
    else:
        expected = error.msg.removesuffix(" at")
        cause = f"not valid JSON at {quoted(rest[:20])}: {expected[0].lower()}{expected[1:]}"
    return InputError(f"line {error.lineno}, column {error.colno}: {cause}")
