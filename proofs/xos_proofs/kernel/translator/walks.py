"""Running through a collection, and collecting what is met.

Python does not fix the order of a set, and the order of a dict is not modelled. A walk through
either is marked as unordered, and only what cannot depend on the order may be made of it.
"""

from dataclasses import replace

from xos_proofs.kernel.terms import (
    FALSE,
    INT,
    TRUE,
    Term,
    between,
    choice,
    exists,
    for_all,
    implies,
    ite,
    map_of,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.primitives import HIGH, LOW, counted_turns, sum_of
from xos_proofs.kernel.translator.values import (
    NEVER,
    Kind,
    Unsupported,
    Value,
    blank,
    contents,
    entry_at,
    list_of,
    merged,
    present,
    set_of,
    shared,
    tabulated,
)

_EVERY_TURN = map_of(variable(INT), TRUE)
KEYS = (Kind.INT, Kind.TEXT)


def walk(value: Value) -> Value:
    value = present(value)
    if value.kind is Kind.WALK:
        return value
    if value.kind is Kind.ITERATOR:
        return walk(value.parts[0])
    if value.kind in (Kind.SET, Kind.DICT) and isinstance(value.label, Kind):
        member = variable(INT)
        members = tabulated(member, Value(value.label, (member,)))
        return Value(Kind.WALK, (LOW, HIGH, value.terms[0]), (members,), label=False)
    listed = as_list(value)
    return Value(Kind.WALK, (term_of(0, INT), listed.terms[0], _EVERY_TURN), listed.parts, True)


def ordered(value: Value) -> Value:
    if not (steps := walk(value)).label:
        raise Unsupported("the result may depend on the order of a set or dict; use `sorted`")
    return steps


def reaches(steps: Value, turn: Term) -> Term:
    start, stop, counts = steps.terms
    is_whole_set = start is LOW and stop is HIGH
    return counts[turn] if is_whole_set else between(start, turn, stop) & counts[turn]


def with_entries(steps: Value, turn: Term, entry: Value, also: Term = TRUE) -> Value:
    """The same turns with other entries, and only where `also` holds."""
    start, stop, counts = steps.terms
    terms = start, stop, map_of(turn, counts[turn] & also)
    return Value(Kind.WALK, terms, (tabulated(turn, entry),), steps.label)


def length(value: Value) -> Term:
    value = present(value)
    if value.kind in (Kind.LIST, Kind.TUPLE):
        return value.terms[0] if value.terms else term_of(len(value.parts), INT)
    turn, (start, stop, counts) = variable(INT), walk(value).terms
    return sum_of(turn, start, stop, ite(counts[turn], 1, 0))


def unpacked(value: Value) -> tuple[Value, ...] | None:
    """The entries of a tuple whose length is fixed."""
    is_named = value.kind is Kind.OBJECT and issubclass(contents(value)[0], tuple)
    return value.parts if is_named or value.kind is Kind.TUPLE else None


def as_list(value: Value) -> Value:
    value, index = present(value), variable(INT)
    if value.kind is Kind.LIST:
        return value
    if (parts := unpacked(value)) is not None:
        entry = NEVER
        for number, part in enumerate(parts):
            entry = merged(index.eq(number), part, entry)
        return list_of(term_of(len(parts), INT), index, entry)
    if value.kind not in (Kind.WALK, Kind.ITERATOR):
        raise Unsupported(f"a value of the kind {value.kind.name.lower()}, in place of a list")
    steps = ordered(value)
    start, size, counts = steps.terms
    turn = index
    if start is not term_of(0, INT) or counts is not _EVERY_TURN:
        size, turns = counted_turns(*steps.terms)
        turn = turns[index]
    # Blanks past the end make equal lists equal as maps.
    entry = entry_at(steps, turn)
    return list_of(size, index, merged(between(0, index, size), entry, blank(entry)))


def collected(value: Value) -> Value:
    """What `list` makes of it."""
    steps = walk(value)
    if present(value).kind is Kind.LIST:
        return replace(present(value), owned=True)
    return as_list(steps) if steps.label else steps


def joined(first: Value, second: Value) -> Value:
    first, second, index = as_list(shared(first)), as_list(shared(second)), variable(INT)
    if (cut := first.terms[0]) is term_of(0, INT):
        return replace(second, owned=True)
    entry = merged(index < cut, entry_at(first, index), entry_at(second, index - cut))
    return list_of(cut + second.terms[0], index, entry)


def as_set(value: Value) -> Value:
    if (value := present(value)).kind in (Kind.SET, Kind.DICT):
        return set_of(value.terms[0], value.label)
    steps, turn, member = walk(value), variable(INT), variable(INT)
    entry = entry_at(steps, turn)
    if entry.kind is Kind.NEVER:
        return set_of(map_of(member, FALSE))
    if (key := entry.term(*KEYS)) is turn:
        return set_of(map_of(turn, reaches(steps, turn)), entry.kind)
    has = exists(turn, reaches(steps, turn) & key.eq(member))
    return set_of(map_of(member, has), entry.kind)


def as_dict(pairs: Value, /) -> Value:
    """Of pairs with the same key, the last one counts."""
    if pairs.kind is Kind.DICT:
        return replace(shared(pairs), owned=True)
    steps, turn, later, key = walk(pairs), variable(INT), variable(INT), variable(INT)
    pair = entry_at(steps, turn)
    if pair.kind is not Kind.TUPLE or len(pair.parts) != 2:
        raise Unsupported("a dict of anything but pairs")
    keys = as_set(with_entries(steps, turn, pair.parts[0]))

    def has_key(at: Term) -> Term:
        return reaches(steps, at) & entry_at(steps, at).parts[0].term(*KEYS).eq(key)

    last = key
    if pair.parts[0].term(*KEYS) is not turn:
        ordered(steps)
        last = choice(turn, has_key(turn) & for_all(later, implies(has_key(later), later <= turn)))
    entries = tabulated(key, entry_at(steps, last).parts[1])
    return Value(Kind.DICT, keys.terms, (entries,), keys.label, owned=True)
