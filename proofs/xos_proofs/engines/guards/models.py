"""What a rewritten function calls in place of `set`, `dict`, `type`, `id`, `hash` and caches."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Final

from xos_auction import Bidder
from xos_auction.mechanisms.guards import as_python
from xos_proofs.engines.guards.bytecode import Anything
from xos_proofs.engines.guards.calls import Calls
from xos_proofs.engines.guards.containers import (
    ComparingCounter,
    ComparingDefaultDict,
    ComparingDict,
    ComparingSet,
    atoms_of,
    is_unknown,
)
from xos_proofs.engines.guards.floats.functions import is_followed
from xos_proofs.engines.guards.inspection import Inspection
from xos_proofs.engines.guards.kept_state import has_stable_hash, is_cache, is_constant
from xos_proofs.engines.guards.permitted import Doubt
from xos_proofs.engines.guards.stand_in import StandIn, valuation_behind
from xos_proofs.symbolic.amount import Symbolic, cannot_follow
from xos_proofs.symbolic.hidden_choice import hidden_choice
from xos_proofs.symbolic.reals import MARGINS
from xos_proofs.symbolic.valuations import AbstractValuation

_IGNORE_ORDER: Final = (sorted, min, max, sum)
"""Unless they are given a key, under which different elements may tie."""
_SMALLEST_TABLE: Final = 8
"""A set keeps the whole numbers below this in ascending order."""


class Models(Calls):
    def __init__(self, inspection: Inspection) -> None:
        super().__init__(inspection)
        self.settles |= {Doubt.NEEDS_MODEL, Doubt.ADDRESS}
        self._valuations: list[AbstractValuation | None] = []
        self._orders_by_address = 0
        self.has_ordered_by_address = False
        self._models |= {
            id(set): self.set_of,
            id(frozenset): self._frozenset_of,
            id(dict): ComparingDict,
            id(defaultdict): ComparingDefaultDict,
            id(Counter): ComparingCounter,
            id(type): _type_of,
            id(hash): _hash_of,
            id(id): _address_of,
        }

    def run(self, play: Callable[..., object], bidders: Sequence[Bidder], *rest: object) -> object:
        self._valuations, self._orders_by_address = list(map(valuation_behind, bidders)), 0
        return super().run(play, bidders, *rest)

    def call(self, function: Anything, /, *arguments: Anything, **keywords: Anything) -> object:
        if is_cache(function) and is_unknown((*arguments, *keywords.values())):
            return _unchangeable(self.call(function.__wrapped__, *arguments, **keywords))
        ignores_order = any(function is f for f in _IGNORE_ORDER) and "key" not in keywords
        if ignores_order and len(arguments) == 1 and type(arguments[0]) is ComparingSet:
            arguments = (arguments[0].unordered(),)
        return super().call(function, *arguments, **keywords)

    def set_of(self, elements: Iterable[object] = ()) -> ComparingSet:
        return ComparingSet(self._order, elements)

    def dict_of(self, pairs: Iterable[tuple[object, object]]) -> ComparingDict:
        return ComparingDict(pairs)

    def pairs_of(self, mapping: Mapping[object, object]) -> Iterable[tuple[object, object]]:
        return mapping.items()

    def _frozenset_of(self, elements: Iterable[object] = ()) -> object:
        made = self.set_of(elements)
        is_plain = all(map(_is_item, made.unordered()))
        return frozenset(made.unordered()) if is_plain else made

    def _modelled(self, value: Anything) -> Anything:
        if type(value) is type(dict.fromkeys) and value == dict.fromkeys:
            return ComparingDict.fromkeys
        return super()._modelled(value)

    def _order(self, elements: list[Anything], history: tuple[object, ...]) -> list[Anything]:
        """Any order at all, but the same one as long as the same values went into the set."""
        if len(elements) < 2:
            return elements
        atoms = list(atoms_of(history))
        if all(_is_item(atom) or type(atom) in (str, bool) for atom in atoms) and all(
            map(_is_item, elements)
        ):
            return sorted(elements)
        self.has_ordered_by_address |= not all(
            type(element) is Symbolic or has_stable_hash(element)
            for element in atoms_of((*elements,))
        )
        if None in self._valuations:
            cannot_follow("the order of a set under --dominant; sort it first")
        valuations = [valuation for valuation in self._valuations if valuation]
        owners = {id(v): v for atom in atoms for v in _owners_of(atom, valuations)}
        key = [self._spelling(atom) for atom in atoms]
        return [
            elements.pop(hidden_choice(f"{key} {left}", list(owners.values()), left))
            for left in range(len(elements), 0, -1)
        ]

    def _spelling(self, atom: Anything) -> object:
        if type(atom) is Symbolic:
            return atom.form
        if is_constant(atom):
            return repr(atom)
        self._orders_by_address += 1
        return f"object {self._orders_by_address}"


def _is_item(value: object) -> bool:
    number = as_python(value)
    return type(number) is int and 0 <= number < _SMALLEST_TABLE


def _owners_of(atom: Anything, valuations: list[AbstractValuation]) -> list[AbstractValuation]:
    """The bidders whose reports its hash may depend on."""
    if type(atom) is not Symbolic:
        return [] if is_constant(atom) else valuations
    prefixes = {name.partition(".")[0] for name in atom.form.variables()}
    owners = [valuation for valuation in valuations if valuation.name in prefixes]
    return owners if len(owners) == len(prefixes) else valuations


def _type_of(value: object, *rest: object) -> type:
    if rest or type(value) is StandIn:
        cannot_follow("a test of a bidder's type; a mechanism may only ask value and demand")
    if MARGINS.get() and is_followed(value):
        cannot_follow("the type of an amount, while floats are taken as reals")
    return Fraction if type(value) is Symbolic else value.__class__


def _hash_of(value: object) -> int:
    if is_unknown(value) or not has_stable_hash(value):
        cannot_follow("`hash` of anything but constant numbers; break ties by the bidders' numbers")
    return hash(value)


def _refuse_address(*_: object) -> Anything:
    cannot_follow("the number that `id` gives; number the bidders with enumerate")


@dataclass(frozen=True, repr=False)
class _Address:
    """It can be compared for equality and be a key, and that is all."""

    number: int

    __lt__ = __le__ = __gt__ = __ge__ = __repr__ = __index__ = __mod__ = __and__ = _refuse_address


def _address_of(value: object) -> _Address:
    if issubclass(type(value), Fraction | frozenset):
        cannot_follow("`id` of an amount or a bundle; equal ones may or may not be one object")
    return _Address(id(value))


def _unchangeable(result: object) -> object:
    if not all(type(a) is Symbolic or is_constant(a) for a in atoms_of(result)):
        cannot_follow("a cache that is keyed by bidders or amounts and holds more than numbers")
    return result
