"""What a rewritten function calls in place of `set`, `dict`, `type`, `id`, `hash` and caches."""

import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from types import BuiltinMethodType, FrameType
from typing import Final

from xos_auction import Bidder
from xos_proofs.engines.guards.bytecode import Anything
from xos_proofs.engines.guards.calls import Calls
from xos_proofs.engines.guards.containers import (
    ComparingCounter,
    ComparingDefaultDict,
    ComparingDict,
    ComparingFrozenSet,
    ComparingSet,
    atoms_of,
    frozen,
    is_item,
    is_unknown,
)
from xos_proofs.engines.guards.floats.functions import is_followed
from xos_proofs.engines.guards.inspection import Inspection
from xos_proofs.engines.guards.kept_state import (
    has_stable_hash,
    has_unstable_order,
    is_cache,
    is_constant,
)
from xos_proofs.engines.guards.permitted import Doubt, Objection
from xos_proofs.engines.guards.stand_in import StandIn, valuation_behind
from xos_proofs.symbolic.amount import Symbolic, cannot_follow
from xos_proofs.symbolic.hidden_choice import hidden_choice
from xos_proofs.symbolic.reals import MARGINS
from xos_proofs.symbolic.valuations import AbstractValuation

_SETS: Final = (set, frozenset)
_IGNORE_ORDER: Final = (sorted, min, max, sum)
"""Unless they are given a key, under which different elements may tie."""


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
        if keywords.get("key") is str or keywords.get("key") is repr:
            keywords["key"] = partial(_text_of, keywords["key"])
        arguments = tuple(map(self.with_any_order, arguments))
        ignores_order = any(function is f for f in _IGNORE_ORDER) and "key" not in keywords
        if (
            ignores_order
            and len(arguments) == 1
            and type(arguments[0]) in (ComparingSet, ComparingFrozenSet)
        ):
            arguments = (arguments[0].unordered(),)
        result = super().call(function, *arguments, **keywords)
        is_of_a_set = type(function) is BuiltinMethodType and type(function.__self__) in _SETS
        return self.with_any_order(result) if is_of_a_set else result

    def objections_to_handler(self, frame: FrameType) -> list[Objection]:
        if isinstance(error := sys.exception(), TypeError | AttributeError):
            caught = f"it catches {type(error).__name__} beside hashed amounts; test before you try"
            return [Objection(Doubt.OBSERVATION, caught)]
        return super().objections_to_handler(frame)

    def set_of(self, elements: Iterable[object] = ()) -> ComparingSet:
        return ComparingSet(self._order, elements)

    def dict_of(self, pairs: Iterable[tuple[object, object]]) -> ComparingDict:
        return ComparingDict(pairs)

    def pairs_of(self, mapping: Mapping[object, object]) -> Iterable[tuple[object, object]]:
        return mapping.items()

    def _frozenset_of(self, elements: Iterable[object] = ()) -> object:
        return frozen(self._order, elements)

    def with_any_order(self, result: Anything) -> object:
        """For a real set, such as a constant or what a view has made."""
        if not has_unstable_order(result):
            return result
        kind = ComparingSet if type(result) is set else ComparingFrozenSet
        return kind(self._order, sorted(result, key=repr))

    def _call_numpy(self, function: Anything, arguments: Anything, keywords: Anything) -> object:
        if any(issubclass(type(given), ComparingDict) for given in arguments):
            cannot_follow("a dict given to numpy, beside hashed amounts; make it a list")
        return super()._call_numpy(function, arguments, keywords)

    def _modelled(self, value: Anything) -> Anything:
        if type(value) is type(dict.fromkeys) and value == dict.fromkeys:
            return ComparingDict.fromkeys
        return super()._modelled(value)

    def _order(self, elements: list[Anything], history: tuple[object, ...]) -> list[Anything]:
        """Any order at all, but the same one as long as the same values went into the set."""
        if len(elements) < 2:
            return elements
        atoms = list(atoms_of(history))
        if all(is_item(atom) or type(atom) in (str, bool) for atom in atoms) and all(
            map(is_item, elements)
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


def _text_of(spell: Callable[[object], str], value: object) -> str:
    if " at 0x" in (text := spell(value)):
        cannot_follow("sorting by a text that holds an address; sort by a number")
    return text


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
