"""The first difference between a program's answer and the reference's."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Final

from xos_auction.conformance.cases import Document, PortCase
from xos_auction.conformance.protocol import to_line
from xos_auction.core.amounts import to_amount
from xos_auction.core.errors import InputError

_ABSENT: Final = object()
_SHOWN_CHARACTERS: Final = 200


@dataclass(frozen=True)
class Difference:
    place: str
    expected: str
    got: str
    hint: str | None = None


def first_difference(case: PortCase, answer: Document) -> Difference | None:
    """Causes come before their effects: the coins, the branch, the allocation, the payments."""
    if "error" in answer and "branch" not in answer:
        return Difference("error", "a result", _shown(answer["error"]))
    keys = ("coins",) * ("seed" in case.request) + ("branch", "allocation", "payments")
    found = (d for k in keys for d in _differences(k, case.result[k], answer.get(k, _ABSENT)))
    return next(found, None)


def _differences(place: str, expected: object, got: object) -> Iterator[Difference]:
    if isinstance(expected, Mapping) and isinstance(got, Mapping):
        for key in {**expected, **got}:
            inner = f".{key}" if key.isidentifier() and len(key) < 60 else f"[{_shown(key)}]"
            if (place, key) != ("coins", "version"):  # A coin record may state its version.
                yield from _differences(
                    place + inner, expected.get(key, _ABSENT), got.get(key, _ABSENT)
                )
    elif not _same(expected, got):
        yield Difference(place, _shown(expected), _shown(got), _hint(place, expected, got))


def _same(expected: object, got: object) -> bool:
    """Equality in JSON, where true is not 1."""
    if isinstance(expected, list) and isinstance(got, list):
        return len(expected) == len(got) and all(map(_same, expected, got))
    return isinstance(expected, bool) == isinstance(got, bool) and expected == got


def _hint(place: str, expected: object, got: object) -> str | None:
    if place.startswith("payments"):
        with suppress(InputError):
            if to_amount(got) == to_amount(expected):
                return "the amount is right, but must be a string in lowest terms"
    if (
        place.startswith("allocation")
        and isinstance(expected, list)
        and isinstance(got, list)
        and sorted(map(to_line, expected)) == sorted(map(to_line, got))
    ):
        return "the items are right, but must be in instance order"
    return None


def _shown(value: object) -> str:
    text = "nothing" if value is _ABSENT else to_line(value)
    return text if len(text) <= _SHOWN_CHARACTERS else f"{text[:_SHOWN_CHARACTERS]}..."
