"""The objects that exist before a run and that the code can reach. No run may change them."""

import gc
import sys
from array import array
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass
from decimal import Context
from enum import EnumType, Flag
from fractions import Fraction
from functools import cached_property, partial
from operator import is_
from types import FunctionType, ModuleType
from typing import Final, NamedTuple

from xos_auction.core.valuations.base import Valuation
from xos_proofs.engines.guards.bytecode import Anything
from xos_proofs.engines.guards.permitted import (
    Origin,
    home_of,
    is_compiled_function,
    is_harmless,
    origin_of,
)
from xos_proofs.symbolic.amount import Symbolic
from xos_proofs.symbolic.reals import Real

_NUMBERS: Final = frozenset({bool, float, int, Fraction, Real})
_ATOMS: Final = _NUMBERS | {bytes, complex, range, str, type(None)}
_CLOSED_PACKAGES: Final = frozenset({"abc", "_abc", "logging", "re", "typing"})
"""Their objects are immutable, or keep only what no mechanism can read."""
_ENUM_NOTES: Final = ("_value2member_map_", "_inverted_")
"""Where a `Flag` remembers what `|` and `~` gave."""


class _Snapshot(NamedTuple):
    look: Callable[[], list[object]]
    before: list[object]
    label: str


class Snapshots:
    def __init__(self) -> None:
        self._taken: dict[object, _Snapshot] = {}

    def take(self, key: object, look: Callable[[], list[object]], label: str) -> None:
        if key not in self._taken:
            self._taken[key] = _Snapshot(look, look(), label)

    def take_object(self, value: object, label: str) -> None:
        if type(value) not in (tuple, frozenset):
            self.take(id(value), partial(contents_of, value), label)

    def first_changed(self) -> str | None:
        """Its label. Amounts are compared by identity, since comparing a symbolic one forks."""
        for look, before, label in self._taken.values():
            now = look()
            if len(now) != len(before) or not (
                all(map(is_, now, before)) or all(map(_is_same, now, before))
            ):
                return label
        return None


def _is_same(one: object, other: object) -> bool:
    return one is other or (type(one) is type(other) and type(one) in _ATOMS and one == other)


def reachable_from(root: object, enter: Callable[[object], bool]) -> None:
    """Calls `enter` on each object but numbers and text, and goes on into it if that says so."""
    seen: dict[int, object] = {}
    waiting = [root]
    while waiting:
        value = waiting.pop()
        if type(value) not in _ATOMS and type(value) is not Symbolic and id(value) not in seen:
            seen[id(value)] = value
            if enter(value):
                waiting += contents_of(value)


def has_contents(value: object) -> bool:
    """Whether it can hold state, or code that must be checked."""
    home = home_of(value)
    if is_compiled_function(value) or is_harmless(value):
        return False
    if origin_of(home) is not Origin.TRUSTED:
        return True
    if isinstance(value, FunctionType):
        return hasattr(value, "__wrapped__")  # A decorator's wrapper, as of `singledispatch`.
    package = str(home["__name__"]).partition(".")[0]
    is_closed = package in _CLOSED_PACKAGES or isinstance(value, Valuation)
    return not (
        isinstance(value, type | ModuleType) or is_closed or type(value).__name__ == "ufunc"
    )


def contents_of(value: Anything) -> list[object]:
    if isinstance(value, FunctionType):
        if origin_of(value.__globals__) is Origin.TRUSTED:
            return [value.__wrapped__]  # type: ignore[attr-defined] # `has_contents` saw it.
        return [value.__defaults__, value.__kwdefaults__, *_flat(vars(value))]
    if isinstance(value, type | ModuleType):
        own = {k: v for k, v in vars(value).items() if _is_written(k, v)}
        if isinstance(value, EnumType):
            own = {k: v for k, v in own.items() if k not in _ENUM_NOTES}
        return [*_flat(own), *getattr(value, "__bases__", ())]
    if is_cache(value):
        return [value.__wrapped__]
    if isinstance(value, cached_property):
        return [value.func]
    if isinstance(value, array | bytearray):
        return [bytes(value)]
    if isinstance(value, Context):
        return [value.prec, value.rounding]
    if "numpy" in sys.modules and isinstance(value, sys.modules["numpy"].ndarray):
        return list(value.flat) if value.dtype.hasobject else [value.tobytes()]
    fields = getattr(value, "__dict__", None) if type(value).__dictoffset__ else None
    parts = [part for part in gc.get_referents(value) if part is not fields]
    if isinstance(value, dict):
        parts += value
    if type(fields) is dict:
        cached = [*cached_properties(value), *(_ENUM_NOTES if isinstance(value, Flag) else ())]
        parts = [part for part in parts if not any(part is fields.get(name) for name in cached)]
        parts += _flat({name: field for name, field in fields.items() if name not in cached})
    return parts


def is_cache(value: object) -> bool:
    """Whether `functools.cache` or `lru_cache` made it."""
    return type(value).__name__ == "_lru_cache_wrapper"


def cached_properties(value: object) -> dict[str, "cached_property[object]"]:
    return {
        name: member
        for kind in type(value).__mro__[:-1]
        for name, member in vars(kind).items()
        if type(member) is cached_property
    }


def has_unstable_order(value: object) -> bool:
    """Whether it is a set whose order hangs on addresses, or on the process's hash of strings."""
    if type(value) not in (set, frozenset) or not isinstance(value, set | frozenset):
        return False
    return len(value) > 1 and not all(map(has_stable_hash, value))


def is_constant(value: Anything) -> bool:
    """Whether it is made of plain numbers and text alone."""
    if issubclass(type(value), tuple | frozenset):
        return all(map(is_constant, value))
    return type(value) in _ATOMS


def shows_its_content(key: Anything) -> bool:
    """Whether a key that is equal to it must hold the same."""
    kind: Anything = type(key)
    if issubclass(kind, tuple | frozenset):
        return all(map(shows_its_content, key))
    if kind in _ATOMS or kind.__eq__ is object.__eq__ or origin_of(home_of(key)) is Origin.TRUSTED:
        return True
    is_generated = is_dataclass(kind) and kind.__eq__.__code__.co_filename == "<string>"
    return is_generated and all(
        field.compare and shows_its_content(getattr(key, field.name)) for field in fields(kind)
    )


def has_stable_hash(value: Anything) -> bool:
    kind = type(value)
    if issubclass(kind, tuple | frozenset):
        return all(map(has_stable_hash, value))
    return kind in _NUMBERS or kind.__module__ == "numpy"


def _is_written(name: str, member: object) -> bool:
    """Python and `dataclass` keep their own notes under names with two underscores."""
    is_method = isinstance(member, FunctionType) and not name.startswith("__annotate")
    return is_method or not (name.startswith("__") and name.endswith("__"))


def _flat(fields: dict[str, object]) -> Iterator[object]:
    return (part for pair in fields.items() for part in pair)
