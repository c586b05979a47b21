"""Values that hang on a comparison which the path has not decided yet.

Only the local variables of rewritten functions hold them. All other code gets `settled` values.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import isfinite
from typing import Final

from xos_proofs.engines.guards.bytecode import Anything
from xos_proofs.symbolic.amount import Symbolic, amount_of, cannot_follow, form_of
from xos_proofs.symbolic.logic.defined import by_cases, largest
from xos_proofs.symbolic.logic.formula import FALSE, TRUE, Formula, all_of, any_of
from xos_proofs.symbolic.logic.linear import Linear, constant, remembered
from xos_proofs.symbolic.path import current_path
from xos_proofs.symbolic.reals import Real
from xos_proofs.symbolic.selector import Selector

RULED_OUT: Final = object()
"""The value in a case that the path has decided against."""

_AMOUNTS: Final = frozenset({Symbolic, Fraction, Real})
_NUMBERS: Final = _AMOUNTS | {int, bool}


class Pending:
    def settle(self) -> object:
        """The real value, for which the path may have to fork."""
        raise NotImplementedError


class Choice(Pending):
    """One value for each case of the selector."""

    def __init__(self, selector: Selector, values: Sequence[object]) -> None:
        self.selector = selector
        self.values = values

    def settle(self) -> object:
        path = current_path()
        if self.selector not in path.selected and 0 < len(self._kinds) <= 2:
            first, last = self._kinds[0], self._kinds[-1]
            is_first = first is last or path.decide(
                where(self, lambda leaf: self._kind_of(leaf) is first)
            )
            return settled(first if is_first else last)
        value = self.values[path.select(self.selector)]
        if value is RULED_OUT:
            cannot_follow("a case that was ruled out")
        return settled(value)

    @cached_property
    def form(self) -> Linear | None:
        """Its value as one term, if it is a number in every case."""
        return _merged_form(self.selector, self.values)

    @cached_property
    def _amount(self) -> Fraction | None:
        return amount_of(self.form) if has_unknowns(self) and self.form is not None else None

    def _kind_of(self, leaf: object) -> object:
        """A run can tell the `int` 0 from an amount, but needs no fork between two amounts."""
        return self._amount if type(leaf) in _AMOUNTS and self._amount is not None else leaf

    @cached_property
    def _kinds(self) -> list[object]:
        return list({id(kind): kind for kind in map(self._kind_of, leaves(self))}.values())


class Parts(Pending):
    """A tuple with pending elements."""

    def __init__(self, elements: tuple[object, ...]) -> None:
        self.elements = elements
        self._built: dict[tuple[int, ...], tuple[object, ...]] = {}

    def settle(self) -> object:
        built = tuple(map(settled, self.elements))
        return self._built.setdefault(tuple(map(id, built)), built)  # It stays one object.


class LateList(Pending):
    """A list that is made when it is first needed, and is that one list from then on."""

    made: list[object] | None = None

    def settle(self) -> list[object]:
        if self.made is None:
            self.made = self._make()
        return self.made

    def at(self, place: Anything) -> object:
        if self.made is None and type(place) is int and place in (0, -1):
            return self._end(place)
        return self.settle()[settled(place)]

    def _make(self) -> list[object]:
        raise NotImplementedError

    def _end(self, place: int) -> object:
        return self.settle()[place]


def is_pending(value: object) -> bool:
    """Not by `isinstance`, which is a look at a bidder's type."""
    return issubclass(type(value), Pending)


def settled(value: Anything) -> Anything:
    return value.settle() if issubclass(type(value), Pending) else value


def narrowed(value: Anything) -> Anything:
    """As far as it is settled without a fork."""
    while type(value) is Choice and value.selector in current_path().selected:
        value = value.values[current_path().selected[value.selector]]
    if value is RULED_OUT:
        cannot_follow("a case that was ruled out")
    return value.made if issubclass(type(value), LateList) and value.made is not None else value


def tuple_of(*elements: object) -> object:
    return Parts(elements) if any(map(is_pending, elements)) else elements


def choice(selector: Selector, values: Sequence[object]) -> object:
    """Amounts merge into one amount."""
    kinds = set(map(type, values))
    if Symbolic in kinds and kinds <= _AMOUNTS:
        form = _merged_form(selector, values)
        assert form is not None
        return amount_of(form)
    if all(value is values[0] for value in values):
        return values[0]
    return Choice(selector, values)


def leaves(value: Anything) -> Iterator[Anything]:
    """All that it can be."""
    if type(value) is Choice:
        for inner in value.values:
            yield from leaves(inner)
    elif value is not RULED_OUT:
        yield value


def mapped(value: Anything, change: Callable[[Anything], object]) -> object:
    if type(value) is Choice:
        return choice(value.selector, [mapped(inner, change) for inner in value.values])
    return value if value is RULED_OUT else change(value)


def where(value: Anything, holds: Callable[[Anything], bool | Formula]) -> Formula:
    """The condition that the value, or RULED_OUT, is one of which `holds`."""
    if type(value) is not Choice:
        verdict = holds(value)
        return verdict if isinstance(verdict, Formula) else TRUE if verdict else FALSE
    below = [where(inner, holds) for inner in value.values]
    if len(set(below)) == 1:
        return below[0]
    return any_of(map(all_of, zip(value.selector.options, below, strict=True)))


def length_of(value: object) -> int | None:
    """If it is a tuple of one length in every case."""
    lengths = {None if (own := _elements(leaf)) is None else len(own) for leaf in leaves(value)}
    return lengths.pop() if len(lengths) == 1 else None


def part(value: object, place: int | slice) -> object:
    """Of a value that has a `length_of`."""

    def of_one(leaf: object) -> object:
        elements = _elements(leaf) or ()
        return tuple_of(*elements[place]) if isinstance(place, slice) else elements[place]

    return mapped(value, of_one)


def _elements(leaf: Anything) -> tuple[object, ...] | None:
    if type(leaf) is Parts:
        return leaf.elements
    return leaf if type(leaf) is tuple else None


def has_unknowns(value: object) -> bool:
    return any(type(leaf) is Symbolic for leaf in leaves(value))


def number_in(value: Anything) -> Linear | None:
    """What it counts as in a comparison."""
    if type(value) is Choice:
        return value.form
    if type(value) is float:
        return constant(Fraction(value)) if isfinite(value) else None
    return form_of(value) if type(value) in _NUMBERS else None


def _merged_form(selector: Selector, values: Sequence[object]) -> Linear | None:
    forms = tuple(None if value is RULED_OUT else number_in(value) for value in values)
    if any(f is None and v is not RULED_OUT for f, v in zip(forms, values, strict=True)):
        return None
    return _one_term(selector, forms)


@remembered
def _one_term(selector: Selector, forms: tuple[Linear | None, ...]) -> Linear:
    """A case without a form is ruled out, so any form will do for it."""
    known = {case: form for case, form in enumerate(forms) if form is not None}
    if len(set(known.values())) == 1:
        return known.popitem()[1]
    for scores in (selector.scores, selector.turned().scores) if selector.scores else ():
        for sign in (1, -1):
            rests = {form.plus(scores[case], -sign) for case, form in known.items()}
            if len(rests) == 1:
                return rests.pop().plus(largest(scores), sign)
    spare = next(iter(known.values()))
    return by_cases((own, known.get(case, spare)) for case, own in enumerate(selector.options))
