"""The library's ways to a maximum or a minimum, each as one contest."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import count
from types import BuiltinFunctionType
from typing import Final, TypeAlias

from xos_proofs.engines.guards.bytecode import Anything
from xos_proofs.engines.guards.containers import AnyComparingSet
from xos_proofs.engines.guards.kept_state import has_unstable_order
from xos_proofs.engines.merging.choices import LateList, narrowed, number_in, settled
from xos_proofs.engines.merging.inertness import is_array
from xos_proofs.engines.merging.lists import Candidates
from xos_proofs.engines.merging.operations import Thunk, compare, picked
from xos_proofs.symbolic.amount import Symbolic
from xos_proofs.symbolic.logic.defined import largest
from xos_proofs.symbolic.logic.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    at_least,
    equal,
    greater,
)
from xos_proofs.symbolic.logic.linear import Linear, remembered
from xos_proofs.symbolic.path import current_path

Entry: TypeAlias = tuple[Anything, object]
"""A key, and the element that has it."""

_BEATS: Final = {"max": "gt", "min": "lt"}
_ENDS: Final = {(0, False): "lt", (-1, False): "ge", (0, True): "gt", (-1, True): "le"}
"""(place, reverse) → how a later element takes that place. Sorting keeps the order of ties."""
_OF_NUMPY: Final = ("max", "min", "amax", "amin", "argmax", "argmin")


def extreme_for(
    function: Anything, given: Sequence[Anything], named: Anything, call: Callable[..., object]
) -> Thunk | None:
    """What to do in place of this call, if it is one of them. `call` calls a key."""

    def entries(elements: Iterable[object]) -> Iterator[Entry]:
        key = named.get("key")
        return ((own if key is None else call(key, own), own) for own in elements)

    is_extreme = function is max or function is min
    if is_extreme and len(given) > 1 and named.keys() <= {"key"}:
        return partial(_winner, _BEATS[function.__name__], entries(given))
    if not (is_extreme or function is sorted):
        return _of_numpy(function, given, named) or (
            None if named else _place_in_list(function, given)
        )
    if len(given) != 1:
        return None
    whole = narrowed(given[0])
    elements = _pending_in(whole) if is_extreme and type(whole) is Candidates else settled(whole)
    if issubclass(type(elements), AnyComparingSet) or has_unstable_order(elements):
        return None
    if is_extreme and named.keys() <= {"key", "default"}:
        if_none = partial(function, (), **named)
        return partial(_winner, _BEATS[function.__name__], entries(elements), if_none)
    reverse = named.get("reverse", False)
    if function is sorted and named.keys() <= {"key", "reverse"} and type(reverse) is bool:
        return lambda: _ranked([(settled(k), own) for k, own in entries(list(elements))], reverse)
    return None


def _pending_in(candidates: Candidates) -> Iterator[object]:
    """A key may change the list while `max` goes through it."""
    for place in count():
        elements = candidates.elements if candidates.made is None else candidates.made
        if place >= len(elements):
            return
        yield elements[place]


def _place_in_list(function: Anything, given: Sequence[Anything]) -> Thunk | None:
    """`amounts.index(max(amounts))`."""
    if type(function) is not BuiltinFunctionType or function.__name__ != "index" or len(given) != 1:
        return None
    amounts: Anything = function.__self__
    if type(amounts) in (list, tuple) and _are_amounts(amounts):
        forms = [form for form in map(number_in, amounts) if form is not None]
        for beats, sign in (("gt", 1), ("lt", -1)):
            if number_in(given[0]) == largest(form.times(sign) for form in forms).times(sign):
                return partial(_winner, beats, ((own, k) for k, own in enumerate(amounts)))
    return None


def _of_numpy(function: Anything, given: Sequence[Anything], named: Anything) -> Thunk | None:
    """On an array of objects, numpy too keeps the first of equals."""
    numpy = sys.modules.get("numpy")
    is_method = type(function) is BuiltinFunctionType and is_array(function.__self__)
    name = next((own for own in _OF_NUMPY if function is getattr(numpy, own, ())), None)
    if is_method and function.__name__ in _OF_NUMPY:
        name, given = function.__name__, [function.__self__, *given]
    if numpy is None or name is None or len(given) != 1:
        return None
    [amounts] = given
    is_place = name.startswith("arg")

    def of_row(row: Anything) -> object:
        results = map(numpy.intp, range(len(row))) if is_place else row
        return _winner(_BEATS[name[-3:]], zip(row, results, strict=True))

    def of_rows(rows: Anything) -> object:
        return numpy.array(
            [settled(of_row(row)) for row in rows], numpy.intp if is_place else object
        )

    if not named:
        is_flat = type(amounts) in (list, tuple) or (is_array(amounts) and amounts.ndim == 1)
        return partial(of_row, amounts) if is_flat and _are_amounts(amounts) else None
    axis = named.get("axis") if len(named) == 1 else None
    is_table = is_array(amounts) and amounts.ndim == 2 and _are_amounts(list(amounts.flat))
    if is_table and type(axis) is int and axis in (0, 1, -1):
        return partial(of_rows, amounts if axis else amounts.T)
    return None


def _are_amounts(elements: Iterable[object]) -> bool:
    are_numbers = all(number_in(element) is not None for element in elements)
    return are_numbers and any(type(element) is Symbolic for element in elements)


def _winner(beats: str, entries: Iterable[Entry], if_none: Thunk = lambda: None) -> object:
    """As `max` and `min` go about it: each key in turn is held against the best so far."""
    best: Entry | None = None
    for key, element in entries:
        if best is None:
            best = key, element
        else:
            is_better = compare(beats, key, best[0])
            best_key = picked(is_better, key, best[0])
            is_own_key = key is element and best[0] is best[1]
            best = best_key, best_key if is_own_key else picked(is_better, element, best[1])
    return if_none() if best is None else best[1]


class _Ranking(LateList):
    """The list that `sorted` gives. It is sorted only when more than an end of it is read."""

    def __init__(self, entries: Sequence[Entry], reverse: bool) -> None:
        self._entries = entries
        self._reverse = reverse

    def _make(self) -> list[object]:
        ranked = sorted(self._entries, key=lambda entry: _Key(entry[0]), reverse=self._reverse)
        return [element for _, element in ranked]

    def _end(self, place: int) -> object:
        return _winner(_ENDS[place, self._reverse], self._entries)


class _Key:
    """A tuple asks `==` before `<`, and so would fork three ways where a sort needs two."""

    def __init__(self, key: object) -> None:
        self._forms = tuple(_forms_in(key))

    def __lt__(self, other: "_Key") -> bool:
        return current_path().decide(_comes_before(self._forms, other._forms))


def _forms_in(key: object) -> Iterator[Linear]:
    if type(key) is tuple:
        yield from (form for inner in key for form in _forms_in(inner))
    elif (form := number_in(key)) is not None:
        yield form


@remembered
def _comes_before(one: tuple[Linear, ...], other: tuple[Linear, ...]) -> Formula:
    if not one:
        return FALSE
    on_a_tie = _comes_before(one[1:], other[1:])
    if on_a_tie is TRUE:
        return at_least(other[0], one[0])
    return any_of([greater(other[0], one[0]), all_of([equal(one[0], other[0]), on_a_tie])])


def _ranked(entries: Sequence[Entry], reverse: bool) -> object:
    """Only under a total order do the ends not hang on the way of sorting."""
    if entries and _are_ordered([key for key, _ in entries]):
        return _Ranking(entries, reverse)
    return [own for _, own in sorted(entries, key=lambda entry: entry[0], reverse=reverse)]


def _are_ordered(keys: Sequence[Anything]) -> bool:
    if all(type(key) is tuple and len(key) == len(keys[0]) for key in keys):
        return all(map(_are_ordered, zip(*keys, strict=True)))
    return all(number_in(key) is not None for key in keys)
