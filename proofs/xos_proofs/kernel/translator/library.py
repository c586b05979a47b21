"""The built-in functions and methods of the subset."""

import ast
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial, reduce
from typing import Final, TypeAlias, get_args

from xos_proofs.kernel.terms import (
    BOOL,
    FALSE,
    INT,
    MAP,
    REAL,
    TRUE,
    Term,
    between,
    exists,
    for_all,
    function,
    implies,
    ite,
    map_of,
    term_of,
    variable,
)
from xos_proofs.kernel.translator import primitives
from xos_proofs.kernel.translator.operators import comparison, operation, subscript, truth
from xos_proofs.kernel.translator.values import (
    NEVER,
    NONE,
    NUMBERS,
    UNKNOWN,
    Kind,
    Unsupported,
    Value,
    by_cases,
    contents,
    entry_at,
    integer,
    list_of,
    literal,
    merged,
    number,
    present,
    scalar,
    set_of,
    shared,
    storable,
    tuple_of,
)
from xos_proofs.kernel.translator.walks import (
    KEYS,
    as_dict,
    as_list,
    as_set,
    collected,
    joined,
    length,
    ordered,
    reaches,
    walk,
    with_entries,
)

Builtin: TypeAlias = Callable[..., Value]

EMPTY: Final = Value(Kind.TUPLE)
UNFILLED: Final = Value(Kind.FILLING, (FALSE,), (NEVER,), owned=True)
_TYPES: Final[Mapping[Kind, tuple[type, ...]]] = {
    Kind.BOOL: (bool,),
    Kind.INT: (int,),
    Kind.AMOUNT: (Fraction,),
    Kind.SET: (set, frozenset),
    Kind.LIST: (list, tuple, range),
    Kind.TUPLE: (tuple,),
}


@dataclass(frozen=True)
class KeyFunction:
    """A `lambda` that stands as the `key` of `max`, `min` or `sorted`."""

    of: Callable[[Value], Value]


def iterator(value: Value) -> Value:
    return Value(Kind.ITERATOR, parts=(value,))


def _range(first: Value, second: Value | None = None, /) -> Value:
    start, stop = (literal(0), first) if second is None else (first, second)
    index, size = variable(INT), integer(stop) - integer(start)
    return shared(list_of(ite(size < 0, 0, size), index, scalar(integer(start) + index)))


def _zip(*values: Value, strict: Value = NONE) -> Value:
    lists, index = [as_list(value) for value in values], variable(INT)
    size = reduce(lambda a, b: ite(a <= b, a, b), (listed.terms[0] for listed in lists))
    return iterator(list_of(size, index, tuple_of(*(entry_at(listed, index) for listed in lists))))


def _enumerate(values: Value, /, start: Value | None = None) -> Value:
    listed, index = as_list(values), variable(INT)
    count = scalar(index + (0 if start is None else integer(start)))
    return iterator(list_of(listed.terms[0], index, tuple_of(count, entry_at(listed, index))))


def _sorted(members: Value, /, key: Value | None = None) -> Value:
    if key is not None:
        return _sorted_by(as_list(members), key)
    if present(members).kind not in (Kind.SET, Kind.DICT) or present(members).label is not Kind.INT:
        raise Unsupported("`sorted` of anything but a set or dict of integers")
    return replace(walk(members), label=True)


def _sorted_by(listed: Value, key: Value) -> Value:
    if not isinstance(key.label, KeyFunction):
        raise Unsupported("a `key` that is no lambda")
    index, size = variable(INT), listed.terms[0]
    rank = key.label.of(entry_at(listed, index))
    parts = rank.parts if rank.kind is Kind.TUPLE else [rank]
    tables = [map_of(index, term_of(part.term(*NUMBERS), REAL)) for part in parts]
    # Some numbers are in the order of the tuples, and no more is said of them.
    keys = tables[0] if len(tables) == 1 else function("tuples", MAP + REAL)(size, *tables)
    return list_of(size, index, shared(entry_at(listed, primitives.sorting(size, keys)[index])))


def _all(values: Value, /) -> Value:
    steps, turn = walk(values), variable(INT)
    return scalar(for_all(turn, implies(reaches(steps, turn), truth(entry_at(steps, turn)))))


def _any(values: Value, /) -> Value:
    steps, turn = walk(values), variable(INT)
    return scalar(exists(turn, reaches(steps, turn) & truth(entry_at(steps, turn))))


def _sum(values: Value, /, start: Value | None = None) -> Value:
    steps, turn = walk(values), variable(INT)
    if (entry := entry_at(steps, turn)).kind is Kind.UNKNOWN:
        return UNKNOWN
    initial = term_of(0, INT) if start is None else start.term(*NUMBERS)
    if (summand := number(entry)).sort == REAL and initial.sort == INT:
        raise Unsupported("a sum of amounts that starts from an integer, and so may be one")
    first, stop, counts = steps.terms
    return scalar(initial + primitives.sum_of(turn, first, stop, ite(counts[turn], summand, 0)))


def _best(
    sign: int, *values: Value, key: Value | None = None, default: Value | None = None
) -> Value:
    def rank(entry: Value) -> Term:
        if key is not None:
            if not isinstance(key.label, KeyFunction):
                raise Unsupported("a `key` that is no lambda")
            entry = key.label.of(entry)
        return term_of(number(entry) if sign > 0 else 0 - number(entry), REAL)

    if len(values) > 1:
        numbers = [scalar(value.term(*NUMBERS)) for value in values]  # A list would get an alias.
        return reduce(lambda a, b: merged(rank(b) > rank(a), b, a), numbers)
    steps, turn = walk(values[0]) if key is None else ordered(values[0]), variable(INT)
    start, stop, counts = steps.terms
    best = primitives.first_best(start, stop, counts, map_of(turn, rank(entry_at(steps, turn))))
    found = shared(entry_at(steps, best))
    return found if default is None else merged(best < start, shared(default), found)


def _isinstance(value: Value, classes: Value, /) -> Value:
    wanted = classes.label
    if classes.kind is not Kind.CONSTANT or not all(map(_is_plain, get_args(wanted) or [wanted])):
        raise Unsupported("`isinstance` with anything but fixed classes that go by inheritance")

    def answer(case: Value) -> Term:
        if case.kind is Kind.FOREIGN and isinstance(wanted, type):
            return is_instance_of(wanted, case.terms[0])
        possible = (str,) if case.kind is Kind.TEXT and wanted is str else _possible_types(case)
        answers = {issubclass(cls, wanted) for cls in possible}  # type: ignore[arg-type] # or raises
        if len(answers) != 1:
            raise Unsupported("`isinstance` of a value whose exact type is not modelled")
        return TRUE if answers.pop() else FALSE

    return scalar(by_cases(value, answer))


def _is_plain(cls: object) -> bool:
    is_standard = type(cls).__module__ in ("builtins", "abc", "typing")
    return isinstance(cls, type) and is_standard and not getattr(cls, "_is_protocol", False)


def is_instance_of(cls: type, state: Term) -> Term:
    return function(f"isinstance {id(cls)}", BOOL)(state)


def _possible_types(value: Value) -> tuple[type, ...]:
    if value.kind is Kind.OBJECT:
        return (contents(value)[0],)
    if value.kind is Kind.CONSTANT and value.label is None:
        return (type(None),)
    return _TYPES.get(value.kind, ())


def _type(value: Value, /) -> Value:
    if len(possible := _possible_types(value)) != 1:
        raise Unsupported("`type` of a value whose exact type is not modelled")
    return Value(Kind.CONSTANT, label=possible[0])


def _fraction(top: Value, bottom: Value | None = None, /) -> Value:
    amount = term_of(number(top), REAL)
    return scalar(amount if bottom is None else amount / bottom.term(*NUMBERS))


def _lcm(**spread: Value) -> Value:
    steps = walk(spread["*"])
    return scalar(primitives.common_multiple(*steps.terms, steps.parts[0].term(Kind.INT)))


def union(first: Value, /, **spread: Value) -> Value:
    steps, turn, member = walk(spread["*"]), variable(INT), variable(INT)
    other = entry_at(steps, turn)
    has = exists(turn, reaches(steps, turn) & other.term(Kind.SET, Kind.DICT)[member])
    more = set_of(map_of(member, has), other.label)
    is_empty = first.terms[0] is map_of(member, FALSE)  # Then its members are of any kind.
    return more if is_empty else operation(ast.BitOr(), first, more)


def _view(entry: Callable[[Value, Value], Value], table: Value, /) -> Value:
    steps, turn = walk(table), variable(INT)
    return iterator(with_entries(steps, turn, entry(entry_at(steps, turn), entry_at(table, turn))))


def _get(table: Value, key: Value, default: Value = NONE, /) -> Value:
    return merged(comparison(ast.In(), key, table), subscript(table, key), default)


def _with_members(operator: ast.operator, members: Value, others: Value, /) -> Value:
    return operation(operator, members, as_set(others))


def _added(members: Value, member: Value, /) -> Value:
    new = set_of(map_of(index := variable(INT), index.eq(member.term(*KEYS))), member.kind)
    return operation(ast.BitOr(), members, new)


def _appended(entries: Value, entry: Value, /) -> Value:
    index, size = variable(INT), entries.terms[0]
    return list_of(
        size + 1, index, merged(between(0, index, size), entry_at(entries, index), entry)
    )


def filled(own: Value, entry: Value, /) -> Value:
    if own.terms[0] is not FALSE:
        raise Unsupported("a second entry in one turn")
    return replace(own, terms=(TRUE,), parts=(entry,))


def after_filling(old: Value, more: Value) -> Value:
    if old.kind is Kind.SET:
        return union(old, **{"*": more})
    return collected(more) if old.terms[0] is term_of(0, INT) else joined(old, more)


READERS: Final[Mapping[object, Builtin]] = {
    len: lambda value, /: scalar(length(value)),
    bool: lambda value, /: scalar(truth(value)),
    list: lambda values=EMPTY, /: collected(values),
    tuple: lambda values=EMPTY, /: collected(values),
    set: lambda values=EMPTY, /: as_set(values),
    frozenset: lambda values=EMPTY, /: as_set(values),
    sorted: _sorted,
    sum: _sum,
    max: partial(_best, 1),
    min: partial(_best, -1),
}
"""These read all of their first argument at once, and keep no hold of it."""

FUNCTIONS: Final[Mapping[object, Builtin]] = {
    **READERS,
    range: _range,
    zip: _zip,
    enumerate: _enumerate,
    dict: as_dict,
    all: _all,
    any: _any,
    isinstance: _isinstance,
    type: _type,
    Fraction: _fraction,
    math.isqrt: lambda whole, /: scalar(primitives.integer_root(integer(whole))),
    math.lcm: _lcm,
    partial: lambda *parts: shared(storable(Value(Kind.PARTIAL, parts=parts))),
}

ATTRIBUTES: Final[Mapping[tuple[Kind, str], Callable[[Term], Term]]] = {
    (Kind.AMOUNT, "numerator"): primitives.numerator,
    (Kind.AMOUNT, "denominator"): primitives.denominator,
}

METHODS: Final[Mapping[tuple[Kind, str], Builtin]] = {
    (Kind.INT, "bit_length"): lambda whole, /: scalar(primitives.bit_length(integer(whole))),
    (Kind.SET, "union"): union,
    (Kind.SET, "difference"): partial(_with_members, ast.Sub()),
    (Kind.SET, "intersection"): partial(_with_members, ast.BitAnd()),
    (Kind.SET, "issubset"): lambda own, other, /: scalar(comparison(ast.LtE(), own, as_set(other))),
    (Kind.DICT, "items"): partial(_view, tuple_of),
    (Kind.DICT, "values"): partial(_view, lambda key, entry: entry),
    (Kind.DICT, "get"): _get,
}

CHANGES: Final[Mapping[tuple[Kind, str], Builtin]] = {
    (Kind.LIST, "append"): _appended,
    (Kind.LIST, "extend"): joined,
    (Kind.SET, "add"): _added,
    (Kind.SET, "update"): partial(_with_members, ast.BitOr()),
    (Kind.SET, "difference_update"): partial(_with_members, ast.Sub()),
    (Kind.FILLING, "append"): filled,
    (Kind.FILLING, "add"): lambda own, member, /: filled(own, _added(as_set(EMPTY), member)),
    (Kind.FILLING, "update"): lambda own, members, /: filled(own, as_set(members)),
}
"""The methods that change their object. Each gives what the object is afterwards."""
