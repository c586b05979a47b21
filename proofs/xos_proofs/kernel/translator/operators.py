"""Python's operators, on the values of the subset."""

import ast
from collections.abc import Mapping
from dataclasses import replace

from xos_proofs.kernel.terms import (
    FALSE,
    INT,
    REAL,
    TRUE,
    Term,
    exists,
    for_all,
    implies,
    ite,
    map_of,
    number_in,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.primitives import denominator, floor_division, numerator, two_to
from xos_proofs.kernel.translator.source import constant
from xos_proofs.kernel.translator.values import (
    NONE,
    NUMBERS,
    SCALARS,
    Kind,
    Unsupported,
    Value,
    by_cases,
    contents,
    entry_at,
    integer,
    known,
    leaves,
    list_of,
    literal,
    mapped,
    merged,
    number,
    present,
    scalar,
    set_of,
    shape,
    shared,
    tabulated,
)
from xos_proofs.kernel.translator.walks import as_list, joined, length, reaches, unpacked, walk


def truth(value: Value) -> Term:
    turn = variable(INT)
    match value.kind:
        case Kind.EITHER:
            return by_cases(value, truth)
        case Kind.BOOL:
            return value.terms[0]
        case Kind.INT | Kind.AMOUNT:
            return ~value.terms[0].eq(0)
        case Kind.LIST | Kind.TUPLE:
            return length(value) > 0
        case Kind.SET | Kind.DICT | Kind.WALK:
            return exists(turn, reaches(walk(value), turn))
        case Kind.CONSTANT if value.label is None:
            return FALSE
        case Kind.OBJECT if not {"__bool__", "__len__"} & set(dir(contents(value)[0])):
            return TRUE
    raise Unsupported(f"the truth of a value of the kind {value.kind.name.lower()}")


def comparison(operator: ast.cmpop, left: Value, right: Value) -> Term:
    match operator:
        case ast.Eq() | ast.Is():
            relation = _equal if isinstance(operator, ast.Eq) else _identical
            return by_cases(left, lambda a: by_cases(right, lambda b: relation(a, b)))
        case ast.In():
            return _is_in(left, present(right))
        case ast.NotEq() | ast.IsNot() | ast.NotIn():
            opposite = {ast.NotEq: ast.Eq, ast.IsNot: ast.Is, ast.NotIn: ast.In}[type(operator)]
            return ~comparison(opposite(), left, right)
        case ast.Gt() | ast.GtE():
            return comparison(ast.Lt() if isinstance(operator, ast.Gt) else ast.LtE(), right, left)
    if present(left).kind is Kind.SET and isinstance(operator, ast.LtE):
        member, (a, b) = variable(INT), _two_sets(left, right)
        return for_all(member, implies(a[member], b[member]))
    a, b = number(left), number(right)
    return a <= b if isinstance(operator, ast.LtE) else a < b


def _identical(left: Value, right: Value) -> Term:
    both_constant = left.kind is right.kind is Kind.CONSTANT
    with_none = shape(NONE) in (shape(left), shape(right))
    if Kind.UNKNOWN in (left.kind, right.kind) or not (both_constant or with_none):
        raise Unsupported("`is` on anything but None and classes")
    return TRUE if both_constant and left.label is right.label else FALSE


def _equal(left: Value, right: Value) -> Term:
    kinds = {left.kind, right.kind}
    if kinds <= set(NUMBERS) or (len(kinds) == 1 and left.kind in SCALARS):
        return left.terms[0].eq(right.terms[0])
    if kinds == {Kind.SET}:
        member, (a, b) = variable(INT), _two_sets(left, right)
        return for_all(member, a[member].eq(b[member]))
    if all(side.kind in SCALARS or shape(side) == shape(NONE) for side in (left, right)):
        return _identical(left, right)
    raise Unsupported("`==` on anything but numbers, text, sets and None")


def _is_in(member: Value, whole: Value) -> Term:
    if whole.kind in (Kind.SET, Kind.DICT) and isinstance(whole.label, Kind):
        return by_cases(member, lambda m: whole.terms[0][_key(m, whole)])
    if isinstance(whole.label, Mapping):
        return TRUE if _row(whole.label, member) is not None else FALSE
    steps, turn = walk(whole), variable(INT)
    if (entry := entry_at(steps, turn)).kind is Kind.NEVER:
        return FALSE
    return exists(turn, reaches(steps, turn) & comparison(ast.Eq(), member, entry))


def _row(table: Mapping[object, object], key: Value) -> Value | None:
    if number_in(key.term(Kind.TEXT)) is None:
        raise Unsupported("a table that is read by anything but a fixed text")
    rows = (row for name, row in table.items() if constant(name).term(Kind.TEXT) is key.terms[0])
    return next(map(constant, rows), None)


def _key(key: Value, whole: Value) -> Term:
    if key.kind is not whole.label:
        raise Unsupported("a key or member of another kind than the rest")
    return key.terms[0]


def _two_sets(left: Value, right: Value) -> tuple[Term, Term]:
    left, right = present(left), present(right)
    if left.label != right.label:
        raise Unsupported("a set beside something of another kind")
    return left.term(Kind.SET), right.term(Kind.SET)


def operation(operator: ast.operator, left: Value, right: Value) -> Value:
    match left.label, operator, right.label:
        case type() as one, ast.BitOr(), type() as other:
            return Value(Kind.CONSTANT, label=one | other)
    left, right, index = present(left), present(right), variable(INT)
    kinds = {left.kind, right.kind}
    if kinds == {Kind.SET}:
        a, b = (has[index] for has in _two_sets(left, right))
        rules = {ast.BitOr: a | b, ast.BitAnd: a & b, ast.Sub: a & ~b, ast.BitXor: ~a.eq(b)}
        if type(operator) in rules:
            return set_of(map_of(index, rules[type(operator)]), left.label)
    elif kinds <= {Kind.LIST, Kind.TUPLE} and isinstance(operator, ast.Add):
        return joined(left, right)
    elif left.kind in (Kind.LIST, Kind.TUPLE) and isinstance(operator, ast.Mult):
        if length(left) is term_of(1, INT):
            times = right.term(Kind.INT)
            return list_of(ite(times < 0, 0, times), index, shared(subscript(left, literal(0))))
    else:
        return scalar(_arithmetic(operator, left.term(*NUMBERS), right))
    raise Unsupported(f"the operator {type(operator).__name__} on these collections")


def _arithmetic(operator: ast.operator, a: Term, right: Value) -> Term:
    b = right.term(*NUMBERS)
    whole = a.sort == b.sort == INT
    match operator:
        case ast.Add():
            return a + b
        case ast.Sub():
            return a - b
        case ast.Mult():
            return a * b
        case ast.Div() if REAL in (a.sort, b.sort):  # Two integers would give a float.
            return a / b
        case ast.FloorDiv():
            top, bottom = (a, b) if whole else (numerator(a / b), denominator(a / b))
            return floor_division(top, bottom)
        case ast.Mod() if whole:
            return a - b * floor_division(a, b)
        case ast.LShift() if whole:
            return a * two_to(b)
        case ast.Pow() if known(right) == 2:
            return a * a
    raise Unsupported(f"the operator {type(operator).__name__} on these numbers")


def subscript(whole: Value, key: Value) -> Value:
    whole = present(whole)
    if isinstance(whole.label, Mapping) and (row := _row(whole.label, key)) is not None:
        return row
    parts, index = unpacked(whole), known(key)
    if parts is not None and index is not None and -len(parts) <= index < len(parts):
        return parts[index]
    if whole.kind is not Kind.DICT:
        whole = as_list(whole)
    return entry_at(whole, _position(whole, key))


def with_entry(whole: Value, key: Value, entry: Value) -> Value:
    """A list or dict after `whole[key] = entry`."""
    whole.term(Kind.LIST, Kind.DICT)
    index, position = variable(INT), _position(whole, key)
    # What stays as it was is written so, which spares a loop an invariant for it.
    staying = dict(zip(*(leaves(entry_at(whole, at)) for at in (position, index)), strict=True))
    entry = mapped(entry, lambda leaf: staying.get(leaf, leaf))
    entries = tabulated(index, merged(index.eq(position), entry, entry_at(whole, index)))
    if whole.kind is Kind.DICT:
        whole = replace(whole, terms=(map_of(index, whole.terms[0][index] | index.eq(position)),))
    return replace(whole, parts=(entries,))


def _position(whole: Value, key: Value) -> Term:
    if whole.kind is Kind.DICT:
        return _key(key, whole)
    index = integer(key)
    return ite(index < 0, index + whole.terms[0], index)


def sliced(whole: Value, start: Value | None, stop: Value | None) -> Value:
    whole, index = as_list(shared(whole)), variable(INT)
    size = whole.terms[0]

    def clamped(limit: Value) -> Term:
        if limit.kind is not Kind.INT:
            raise Unsupported("a slice whose limit is no integer")
        position = _position(whole, limit)
        return ite(position < 0, 0, ite(position > size, size, position))

    first = term_of(0, INT) if start is None else clamped(start)
    last = size if stop is None else clamped(stop)
    return list_of(ite(last < first, 0, last - first), index, entry_at(whole, first + index))
