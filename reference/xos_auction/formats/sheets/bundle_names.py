"""Bundles as people write them: {A, B}, A+B, A and B, and AB."""

import re
from collections import Counter
from collections.abc import Collection
from string import ascii_uppercase
from typing import Final, NamedTuple

from xos_auction.core.errors import quoted

AND: Final = re.compile(r"&|\sand\s")

_LIST_MARK: Final = re.compile(r"[+,;|\u222a]")
_EXPONENT: Final = re.compile(r"[\d.]++[eE]\+\d++")
_BRACKETED: Final = re.compile(r"(?:frozenset|set|v)?[({\[]++([^(){}\[\]]*+)[)}\]]++")
_NOTHING: Final = ("", "-", "∅", "ø", "none", "nothing", "empty", "empty set", "empty bundle")
_EVERYTHING: Final = re.compile(
    r"(?:both|all)(?: (?:three|four|items|lots|goods|together))*|(?:grand )?bundle|package|together"
    r"|combined|everything",
    re.IGNORECASE,
)
_FILLER: Final = re.compile(
    r"\b(?:(?:item|lot|good|slot|bundle|package|value|bid|price)s?|valuation|of|for|on|only|alone)"
    r"(?![^\W\d])",
    re.IGNORECASE,
)
_GLUE: Final = re.compile(r"\s+and\s+|[\s&/_-]*")
_MOST_NAMES: Final = 1024  # The bundles of ten items. Past that, the names are a catalogue's.
_LONGEST_NAME: Final = 100


def listed_items(text: str) -> list[str]:
    """What stands between the marks of a list. A plain name, such as C++, is a list of one."""
    bracketed = _BRACKETED.fullmatch(text)
    inner = bracketed[1].strip().removesuffix(",") if bracketed else text
    if inner.lower() in _NOTHING:
        return []
    if _EXPONENT.fullmatch(inner):
        return [inner]
    parts = [part.strip().strip("'\"") for part in _LIST_MARK.split(inner)]
    return parts if all(parts) else [inner]


def split_at(mark: re.Pattern[str], name: str) -> list[str]:
    parts = [part.strip() for part in mark.split(name)]
    return parts if all(parts) else [name]


class NamedBundles(NamedTuple):
    items_of: dict[str, list[str]]
    """Each name's items, if every name that may be a bundle is one."""
    has_sure_bundle: bool
    doubt: str | None
    """On a name that may be a bundle or an item."""


def bundles_among(names: Collection[str], *, numerals: bool) -> NamedBundles:
    """For names that are mostly those of items. With `numerals`, 12 may be the items 1 and 2."""
    marked = {n: [p for part in listed_items(n) for p in split_at(AND, part)] for n in names}
    marked = expanded(marked, other_spellings(marked.values()))
    plain = {parts[0] for parts in marked.values() if len(parts) == 1}
    items_of = {
        name: parts
        if len(set(parts)) == len(parts) and ("+" in name or "{" in name or plain.issuperset(parts))
        else [name]
        for name, parts in marked.items()
    }
    uses = Counter(item for items in items_of.values() for item in items)
    lists = [name for name, items in items_of.items() if len(items) > 1]
    is_sure = any("{" in name or any(uses[item] > 1 for item in items_of[name]) for name in lists)
    joined = possible_bundles(uses, numerals=numerals)
    unsure = joined or ({} if is_sure else {name: items_of[name] for name in lists})
    return NamedBundles(expanded(items_of, joined), is_sure, doubt_on(unsure))


def expanded(items_of: dict[str, list[str]], parts: dict[str, list[str]]) -> dict[str, list[str]]:
    return {
        name: [part for item in items for part in parts.get(item, [item])]
        for name, items in items_of.items()
    }


def doubt_on(parts_of: dict[str, list[str]]) -> str | None:
    for name, parts in parts_of.items():
        shown = quoted("+".join(parts))
        return f"{quoted(name)} may be an item of its own, or the bundle {shown}"
    return None


def other_spellings(bundles: Collection[list[str]]) -> dict[str, list[str]]:
    """What lists call an item that has another name elsewhere: the 2 of 'Lot 1+2' is 'Lot 2'."""
    listed = dict.fromkeys(item for items in bundles if len(items) > 1 for item in items)
    if not 0 < len(listed) <= _MOST_NAMES:
        return {}
    alone = dict.fromkeys(items[0] for items in bundles if len(items) == 1)
    name_of = {_core(name): name for name in reversed([*alone, *listed])}
    if any(len(set(map(_core, items))) < len(items) for items in bundles):
        return {}  # 'Lot 1+Slot 1' shows that such names differ.
    return {n: [usual] for n in listed if n not in alone and (usual := name_of[_core(n)]) != n}


def _core(name: str) -> str:
    """'Value of ab' and 'Items AB' are both AB."""
    return " ".join(_FILLER.sub(" ", name.replace("_", " ")).upper().split()) or name


def possible_bundles(names: Collection[str], *, numerals: bool) -> dict[str, list[str]]:
    """The names that may stand for several of the others, each with those."""
    joined = _run_together(names, numerals=numerals)
    if not joined and len(names) <= _MOST_NAMES:
        name_of = {_core(name): name for name in names}
        joined = {
            name_of[core]: [name_of.get(part, part) for part in parts]
            for core, parts in _run_together(name_of, numerals=False).items()
        }
    wholes = list(filter(_EVERYTHING.fullmatch, names))
    singles = [name for name in names if name not in joined and name not in wholes]
    return joined | dict.fromkeys(wholes if len(singles) > 1 else (), singles)


def _run_together(names: Collection[str], *, numerals: bool) -> dict[str, list[str]]:
    # After Z, spreadsheets and SATS go on with AA and AB.
    if len(names) > _MOST_NAMES or set(names).issuperset(ascii_uppercase):
        return {}
    if _are_sets_of_letters(names):
        return {name: list(name) for name in names if len(name) > 1}
    short = sorted((name for name in names if len(name) <= _LONGEST_NAME), key=len)
    numbers = [int(name) for name in short if name.isdecimal()]
    are_counted = not numerals or max(numbers, default=0) <= 2 * len(numbers)
    singles: set[str] = set()
    joined = {}
    for name in short:
        if not (are_counted and name.isdecimal()) and (parts := _parts(name, singles)):
            joined[name] = parts
        else:
            singles.add(name)
    return joined


def _are_sets_of_letters(names: Collection[str]) -> bool:
    """As A, AB and BC are, though C never stands alone."""
    letters = sorted(set("".join(names)))
    return (
        all(name.isalpha() and list(name) == sorted(set(name)) for name in names)
        and 0 < len(letters) < sum(map(len, names))
        and ord(letters[-1]) - ord(letters[0]) == len(letters) - 1
    )


def _parts(name: str, singles: Collection[str]) -> list[str] | None:
    parts_up_to: dict[int, list[str]] = {0: []}
    for position in range(len(name)):
        if (before := parts_up_to.get(position)) is not None:
            glue = _GLUE.match(name, position) if position else None
            start = glue.end() if glue else position
            for end in range(start + 1, len(name) + 1):
                if (part := name[start:end]) in singles and part not in before:
                    parts_up_to.setdefault(end, [*before, part])
    return parts_up_to.get(len(name))
