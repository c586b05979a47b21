"""Python values as trees with terms at their leaves."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from fractions import Fraction
from typing import Final

from xos_proofs.kernel.terms import (
    BOOL,
    FALSE,
    INT,
    MAP,
    REAL,
    TRUE,
    Operand,
    Term,
    ite,
    map_of,
    number_in,
    put,
    term_of,
    variable,
)


class Unsupported(Exception):
    """Code outside the subset."""

    place: tuple[str, int] | None = None
    """The file and the line."""


class Kind(Enum):
    BOOL = auto()
    INT = auto()
    AMOUNT = auto()  # A Fraction.
    TEXT = auto()  # A string, as an integer that can only be compared for equality.
    SET = auto()  # Term: which integers it has. Label: the kind of its members.
    DICT = auto()  # The same for its keys. Part: its entries, with a map at each leaf.
    LIST = auto()  # A list, tuple or range. Term: its length. Part: its entries, likewise.
    WALK = auto()  # Terms: start, stop, and which turns count. Part: entries. Label: is it ordered?
    ITERATOR = auto()  # Part: what it runs through, once.
    TUPLE = auto()  # Parts: its entries.
    OBJECT = auto()  # Parts: its fields. Label: its class and their names.
    FOREIGN = auto()  # Term: its state. Label: the `Interface` that says what it does.
    PARTIAL = auto()  # Parts: a function and its first arguments.
    EITHER = auto()  # Term: a condition. Parts: the value if that holds, and if not.
    FILLING = auto()  # A list or set in one turn. Term: has it got an entry? Part: that entry.
    CONSTANT = auto()  # Label: None, a function, a class, a module or a read-only table.
    UNKNOWN = auto()  # What comes of an unmodelled attribute. It can be stored and added, no more.
    NEVER = auto()  # The entry of an empty list.


@dataclass(frozen=True, eq=False)
class Value:
    kind: Kind
    terms: tuple[Term, ...] = ()
    parts: tuple[Value, ...] = ()
    label: object = None
    owned: bool = False
    """Whether nothing else refers to it. Only then may it be changed in place."""

    def term(self, *kinds: Kind) -> Term:
        """The first leaf, provided that the value is of one of these kinds."""
        if self.kind not in kinds:
            wanted = " or ".join(kind.name.lower() for kind in kinds)
            raise Unsupported(f"a value of the kind {self.kind.name.lower()}, in place of {wanted}")
        return self.terms[0]


NONE: Final = Value(Kind.CONSTANT)
NEVER: Final = Value(Kind.NEVER)
UNKNOWN: Final = Value(Kind.UNKNOWN)
NUMBERS: Final = (Kind.INT, Kind.AMOUNT)
SCALARS: Final = (Kind.BOOL, *NUMBERS, Kind.TEXT)


def scalar(term: Term) -> Value:
    return Value({BOOL: Kind.BOOL, INT: Kind.INT, REAL: Kind.AMOUNT}[term.sort], (term,))


def literal(value: bool | int | Fraction | str) -> Value:
    if isinstance(value, bool):
        return scalar(TRUE if value else FALSE)
    if isinstance(value, str):
        return Value(Kind.TEXT, (term_of(int.from_bytes(b"\1" + value.encode()), INT),))
    return scalar(term_of(value, INT if isinstance(value, int) else REAL))


def known(value: Value) -> int | None:
    """The integer that the value is, if that is the same in every run."""
    fixed = number_in(value.terms[0]) if value.kind is Kind.INT else None
    return None if fixed is None else int(fixed)


def set_of(has: Term, members: object = Kind.INT) -> Value:
    return Value(Kind.SET, (has,), label=members, owned=True)


def tuple_of(*parts: Value) -> Value:
    return Value(Kind.TUPLE, parts=parts)


def list_of(length: Term, index: Term, entry: Value) -> Value:
    return Value(Kind.LIST, (length,), (tabulated(index, entry),), owned=True)


def object_of(cls: type, fields: Mapping[str, Value]) -> Value:
    return Value(Kind.OBJECT, (), tuple(fields.values()), (cls, *fields), owned=True)


def contents(value: Value) -> tuple[type, dict[str, Value]]:
    """An object's class and fields."""
    if value.kind is not Kind.OBJECT or not isinstance(value.label, tuple):
        raise Unsupported(f"an attribute of a value of the kind {value.kind.name.lower()}")
    return value.label[0], dict(zip(value.label[1:], value.parts, strict=True))


def present(value: Value) -> Value:
    """For a use at which None would raise: the value, with None ruled out."""
    while value.kind is Kind.EITHER:
        rest = [part for part in value.parts if shape(part) != shape(NONE)]
        if len(rest) != 1:
            raise Unsupported("a value whose type depends on the run")
        value = rest[0]
    return value


def number(value: Value) -> Term:
    """For a use at which None would raise."""
    return present(value).term(*NUMBERS)


def integer(value: Value) -> Term:
    """For a use at which None would raise."""
    return present(value).term(Kind.INT)


def leaves(value: Value) -> list[Term]:
    return [*value.terms, *(leaf for part in value.parts for leaf in leaves(part))]


def shape(value: Value) -> tuple[object, ...]:
    """All there is to a value but its leaves."""
    return _form(value), value.owned, *map(shape, value.parts)


def _form(value: Value) -> tuple[object, ...]:
    # Equal constants may differ, as a table that holds 1 does from one that holds True.
    label = id(value.label) if isinstance(value.label, Mapping) else value.label
    return value.kind, label, len(value.parts)


def mapped(value: Value, change: Callable[[Term], Term]) -> Value:
    terms = tuple(map(change, value.terms))
    return replace(value, terms=terms, parts=tuple(mapped(part, change) for part in value.parts))


def substituted(value: Value, values: Mapping[Term, Operand]) -> Value:
    return mapped(value, lambda leaf: put(leaf, values))


def generic(value: Value) -> Value:
    """Any value of the same shape."""
    return mapped(value, lambda leaf: variable(leaf.sort))


def blank(value: Value) -> Value:
    """One fixed value of the same shape."""

    def zero(sort: str) -> Term:
        if sort.startswith(MAP):
            return map_of(variable(INT), zero(sort.removeprefix(MAP)))
        return FALSE if sort == BOOL else term_of(0, sort)

    return mapped(value, lambda leaf: zero(leaf.sort))


def tabulated(index: Term, entry: Value) -> Value:
    return mapped(entry, lambda leaf: map_of(index, leaf))


def entry_at(collection: Value, index: Operand) -> Value:
    return mapped(collection.parts[0], lambda leaf: leaf[index])


def shared(value: Value) -> Value:
    return replace(value, owned=False, parts=tuple(map(shared, value.parts)))


def holds_owned(values: Iterable[Value]) -> bool:
    return any(value.owned or holds_owned(value.parts) for value in values)


def is_lazy(value: Value) -> bool:
    return value.kind is Kind.ITERATOR or any(map(is_lazy, value.parts))


def storable(value: Value) -> Value:
    """An iterator runs out, so there must be no way to reach it twice."""
    if is_lazy(value):
        raise Unsupported("an iterator that is stored or returned; make a list of it")
    return value


def merged(condition: Term, then: Value, otherwise: Value, depth: int = 0) -> Value:
    """`depth` counts the collections of which the two values are the entries."""
    if then is otherwise:
        return then
    if then.kind is Kind.NEVER or otherwise.kind is Kind.NEVER:
        return otherwise if then.kind is Kind.NEVER else then
    if _form(then) != _form(otherwise) or then.kind is Kind.PARTIAL:
        for _ in range(depth):
            condition = map_of(variable(INT), condition)
        return Value(Kind.EITHER, (condition,), (then, otherwise))
    terms = tuple(ite(condition, *pair) for pair in zip(then.terms, otherwise.terms, strict=True))
    if then.kind in (Kind.DICT, Kind.LIST, Kind.WALK):
        depth += 1
    pairs = zip(then.parts, otherwise.parts, strict=True)
    parts = tuple(merged(condition, a, b, depth) for a, b in pairs)
    return Value(then.kind, terms, parts, then.label, then.owned and otherwise.owned)


def by_cases(value: Value, answer: Callable[[Value], Term]) -> Term:
    if value.kind is not Kind.EITHER:
        return answer(value)
    return ite(value.terms[0], *(by_cases(part, answer) for part in value.parts))
