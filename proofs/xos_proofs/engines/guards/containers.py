"""Dicts and sets that find a key by comparing, since an unknown amount or bidder has no hash.

Wherever one of them ends up in code that wants the real thing, its keys are hashed after all, and
the path ends there.
"""

from collections import Counter, defaultdict
from collections.abc import (
    Callable,
    ItemsView,
    Iterable,
    Iterator,
    Mapping,
    MutableMapping,
    MutableSet,
    Set,
)
from dataclasses import Field, fields, is_dataclass
from types import GeneratorType
from typing import ClassVar, Final, NoReturn, Self, TypeAlias, TypeGuard

from xos_auction.mechanisms.guards import as_python
from xos_proofs.engines.guards.bytecode import Anything
from xos_proofs.engines.guards.stand_in import StandIn
from xos_proofs.symbolic.amount import Symbolic, cannot_follow

_SMALLEST_TABLE: Final = 8
"""A set keeps the whole numbers below this in ascending order."""

Order: TypeAlias = Callable[[list[Anything], tuple[object, ...]], list[Anything]]
"""(a set's elements, how it was made) → the elements in the order in which it yields them."""


def atoms_of(key: Anything) -> Iterator[object]:
    """What the key's hash is made from."""
    kind = type(key)
    if issubclass(kind, tuple):
        parts: Iterable[object] = key
    elif kind is not StandIn and is_dataclass(kind) and kind.__hash__ is not object.__hash__:
        parts = [getattr(key, field.name) for field in fields(kind) if _is_hashed(field)]
    else:
        yield key
        return
    for part in parts:
        yield from atoms_of(part)


def _is_hashed(field: "Field[object]") -> bool:
    return field.compare if field.hash is None else field.hash


def is_unknown(key: object) -> bool:
    return any(map(_has_no_hash, atoms_of(key)))


def _has_no_hash(atom: object) -> bool:
    return type(atom) in (Symbolic, StandIn, ComparingFrozenSet)


def _hashes(key: object) -> list[int | None]:
    return [None if _has_no_hash(atom) else hash(atom) for atom in atoms_of(key)]


def _is_same_key(one: object, other: object) -> bool:
    """Equal objects whose hashes differ are two keys."""
    pairs = zip(_hashes(one), _hashes(other), strict=False)
    return one is other or (all(a == b or None in (a, b) for a, b in pairs) and one == other)


class _Slot:
    """Holds the place of an unknown key in a real dict."""


class _Model:
    stands_for: ClassVar[type]

    @property  # type: ignore[misc] # It is read-only on purpose; `isinstance` reads it.
    def __class__(self) -> type:
        return self.stands_for

    def __getattr__(self, name: str) -> NoReturn:
        if hasattr(self.stands_for, name):
            cannot_follow(f"`{name}` of a {self.stands_for.__name__} beside hashed amounts")
        raise AttributeError(name)

    def __repr__(self) -> NoReturn:
        cannot_follow(f"writing a {self.stands_for.__name__} as text")


class _Items(ItemsView[Anything, Anything]):
    """Looking for a pair must not make a default value."""

    def __contains__(self, pair: object) -> bool:
        return any(pair == own for own in self)

    def __reversed__(self) -> Iterator[tuple[Anything, Anything]]:
        return reversed(list(self))


class ComparingDict(_Model, MutableMapping[Anything, Anything]):
    stands_for: ClassVar[type] = dict

    def __init__(self, source: Anything = (), /, **more: object) -> None:
        self._entries: dict[object, tuple[Anything, Anything]] = {}
        self.update(source, **more)

    @classmethod
    def fromkeys(cls, keys: Iterable[object], value: object = None) -> Self:
        return cls((key, value) for key in keys)

    def _slot(self, key: object) -> object:
        unknown = None in _hashes(key)
        if unknown or key not in self._entries:
            for slot, (other, _) in self._entries.items():
                if (unknown or type(slot) is _Slot) and _is_same_key(other, key):
                    return slot
        return _Slot() if unknown else key

    def _missing(self, key: object) -> object:
        raise KeyError(key)

    def __getitem__(self, key: object) -> Anything:
        entry = self._entries.get(self._slot(key))
        return self._missing(key) if entry is None else entry[1]

    def __setitem__(self, key: object, value: object) -> None:
        slot = self._slot(key)
        self._entries[slot] = self._entries.get(slot, (key,))[0], value

    def __delitem__(self, key: object) -> None:
        del self._entries[self._slot(key)]

    def __contains__(self, key: object) -> bool:
        return self._slot(key) in self._entries

    def __iter__(self) -> Iterator[Anything]:
        return (key for key, _ in self._entries.values())

    def __reversed__(self) -> Iterator[Anything]:
        return iter(list(self)[::-1])

    def __len__(self) -> int:
        return len(self._entries)

    def items(self) -> _Items:
        return _Items(self)

    def get(self, key: object, default: object = None) -> Anything:
        return self._entries.get(self._slot(key), (key, default))[1]

    def setdefault(self, key: object, default: object = None) -> Anything:
        if key not in self:
            self[key] = default
        return self[key]

    def pop(self, key: object, *default: object) -> Anything:
        if default and key not in self:
            return default[0]
        return self._entries.pop(self._slot(key))[1]

    def popitem(self) -> tuple[Anything, Anything]:
        return self._entries.popitem()[1]

    def copy(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _entries=dict(self._entries))
        return twin

    __copy__ = copy

    def __or__(self, other: Mapping[object, object]) -> Self:
        return self.copy().__ior__(other)

    def __ror__(self, other: Mapping[object, object]) -> "ComparingDict":
        if type(other) is not dict:
            cannot_follow(f"`|` of a {type(other).__name__} beside hashed amounts")
        return ComparingDict(other) | self

    def __ior__(self, other: Mapping[object, object]) -> Self:
        if self.stands_for is Counter:
            cannot_follow("`|` of a Counter beside hashed amounts")
        self.update(other)
        return self


class ComparingDefaultDict(ComparingDict):
    stands_for = defaultdict

    def __init__(self, factory: Callable[[], object], source: Anything = (), /) -> None:
        super().__init__(source)
        self.default_factory = factory

    def _missing(self, key: object) -> object:
        return self.setdefault(key, self.default_factory())


class ComparingCounter(ComparingDict):
    stands_for = Counter

    def update(self, source: Anything = (), /, **more: Anything) -> None:
        pairs = source.items() if hasattr(source, "items") else ((key, 1) for key in source)
        for key, count in [*pairs, *more.items()]:
            self[key] += count

    def _missing(self, key: object) -> object:
        return 0

    def __delitem__(self, key: object) -> None:
        self.pop(key, None)

    def most_common(self, count: int | None = None) -> list[tuple[Anything, Anything]]:
        return sorted(self.items(), key=lambda pair: pair[1], reverse=True)[:count]


def _is_modelled_set(value: object) -> TypeGuard["AnyComparingSet"]:
    return issubclass(type(value), AnyComparingSet)


def _between_sets(method: Callable[..., object]) -> Anything:
    """The operator, unlike the method, takes no list."""
    return lambda own, other: method(own, other) if isinstance(other, Set) else NotImplemented


class AnyComparingSet(_Model, Set[Anything]):
    """A real set's order depends on all that was ever done to it, so this one keeps its history."""

    def __init__(self, order: Order, elements: Iterable[object] = (), *history: object) -> None:
        self._order = order
        self._members = ComparingDict()
        self.history: tuple[object, ...] = history
        self._update(elements)

    def _add(self, element: object) -> None:
        self.history += ("add", element)
        self._members.setdefault(element)

    def _update(self, *others: Iterable[object]) -> None:
        for other in others:
            self.history += ("update", *getattr(other, "history", ()))
            for element in other.unordered() if _is_modelled_set(other) else other:
                self._add(element)

    def unordered(self) -> list[Anything]:
        return list(self._members)

    def __iter__(self) -> Iterator[Anything]:
        size = len(self)
        for element in self._order(self.unordered(), self.history):
            yield element
            if len(self) != size:
                raise RuntimeError("Set changed size during iteration")

    def __contains__(self, element: object) -> bool:
        return element in self._members

    def __len__(self) -> int:
        return len(self._members)

    def copy(self) -> Self:
        return type(self)(self._order, self, "copy")

    def union(self, *others: Iterable[object]) -> Self:
        result = self.copy()
        result._update(*others)
        return result

    def intersection(self, other: Iterable[object]) -> Self:
        return self._filtered(other, is_kept=True)

    def difference(self, other: Iterable[object]) -> Self:
        return self._filtered(other, is_kept=False)

    def symmetric_difference(self, other: Iterable[object]) -> Self:
        second = ComparingSet(self._order, other)
        return self.difference(second).union(second.difference(self))

    def issubset(self, other: Iterable[object]) -> bool:
        return not self.difference(other)

    def issuperset(self, other: Iterable[object]) -> bool:
        return ComparingSet(self._order, other).issubset(self)

    def _filtered(self, other: Iterable[object], is_kept: bool) -> Self:
        second = ComparingSet(self._order, other)
        kept = [element for element in self._members if (element in second) == is_kept]
        return type(self)(self._order, kept, is_kept, *self.history, *second.history)

    def _from_iterable(self, elements: Iterable[Anything]) -> Anything:  # type: ignore[override] # It needs the order.
        """For `bundle - this` and the like."""
        return frozen(self._order, elements)

    __copy__ = copy
    __or__ = _between_sets(union)
    __and__ = _between_sets(intersection)
    __sub__ = _between_sets(difference)
    __xor__ = _between_sets(symmetric_difference)


class ComparingFrozenSet(AnyComparingSet):
    stands_for = frozenset

    def __hash__(self) -> NoReturn:
        cannot_follow("hashing this frozenset here; use a sorted tuple")


def frozen(order: Order, elements: Iterable[object]) -> Set[Anything]:
    """A real frozenset, if its order is known."""
    if type(elements) in (range, list, tuple, GeneratorType):
        elements = list(elements)
        if all(type(own) is int and 0 <= own < _SMALLEST_TABLE for own in elements):
            return frozenset(elements)
    made = ComparingFrozenSet(order, elements)
    return frozenset(made.unordered()) if all(map(is_item, made.unordered())) else made


def is_item(value: object) -> bool:
    number = as_python(value)
    return type(number) is int and 0 <= number < _SMALLEST_TABLE


class ComparingSet(AnyComparingSet, MutableSet[Anything]):
    stands_for = set

    def add(self, element: object) -> None:
        self._add(element)

    def update(self, *others: Iterable[object]) -> None:
        self._update(*others)

    def discard(self, element: object) -> None:
        self.history += ("discard", element)
        self._members.pop(element, None)

    def difference_update(self, other: Iterable[object]) -> None:
        vars(self).update(vars(self.difference(other)))

    def intersection_update(self, other: Iterable[object]) -> None:
        vars(self).update(vars(self.intersection(other)))
