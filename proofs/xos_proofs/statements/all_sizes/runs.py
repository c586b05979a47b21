"""Calls of `xos_auction.run` on any market, with any valid coins and options."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Final

import xos_auction
from xos_auction import Coins, Group, Instance
from xos_auction.core.shape import shape_of
from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    TRUE,
    Term,
    between,
    exists,
    for_all,
    implies,
    variable,
)
from xos_proofs.kernel.translator.calls import Stub, Translator
from xos_proofs.kernel.translator.source import constant
from xos_proofs.kernel.translator.statements import Note
from xos_proofs.kernel.translator.values import (
    NONE,
    Kind,
    Value,
    contents,
    literal,
    object_of,
    scalar,
    shared,
)
from xos_proofs.statements.all_sizes.bidders import SILENCE, bidder_list, m, n

BIDDERS: Final = variable(MAP + INT)
NAMES: Final = variable(MAP + INT)

GRAND_BUNDLE, STOPS = variable(BOOL), variable(BOOL)
GROUPS, ORDER = variable(MAP + INT), variable(MAP + INT)
R, ORDER_LENGTH, STOP_AT = (variable(INT) for _ in range(3))
STAT, UNIFORM, FINAL = (constant(group).terms[0] for group in Group)

RETURNS: Final = Assumption("`run` returns, and `Instance` holds what it was given", TRUE)
"""Of a run that raises, say at a limit on exact demand, a theorem says nothing."""

_COUNTERS: Final = frozenset({"value_queries", "demand_queries"})
_k, _other = variable(INT), variable(INT)


def list_with(length: Term, kind: Kind, entries: Term) -> Value:
    return Value(Kind.LIST, (length,), (Value(kind, (entries,)),))


def are_distinct(length: Term, entries: Term) -> Term:
    both = between(0, _k, length) & between(0, _other, length)
    same = implies(both & entries[_k].eq(entries[_other]), _k.eq(_other))
    return for_all([_k, _other], same, entries[_k], entries[_other])


INSTANCE: Final = shared(
    object_of(
        Instance,
        {
            "items": list_with(m, Kind.TEXT, variable(MAP + INT)),
            "names": list_with(n, Kind.TEXT, NAMES),
            "bidders": bidder_list(BIDDERS),
        },
    )
)
COINS: Final = shared(
    object_of(
        Coins,
        {
            "grand_bundle": scalar(GRAND_BUNDLE),
            "groups": list_with(n, Kind.TEXT, GROUPS),
            "r": scalar(R),
            "order": list_with(ORDER_LENGTH, Kind.INT, ORDER),
            "stop_at": Value(Kind.EITHER, (STOPS,), (scalar(STOP_AT), NONE)),
        },
    )
)


def is_line_up(groups: Term, length: Term, order: Term) -> Term:
    """Each bidder has a group, and the order lists each UNIFORM bidder once."""
    own = groups[_k]
    is_listed = exists(_other, between(0, _other, length) & order[_other].eq(_k))
    is_uniform = between(0, order[_k], n) & groups[order[_k]].eq(UNIFORM)
    return (
        for_all(_k, implies(between(0, _k, n), own.eq(STAT) | own.eq(UNIFORM) | own.eq(FINAL)))
        & for_all(_k, implies(between(0, _k, n) & own.eq(UNIFORM), is_listed), own)
        & for_all(_k, implies(between(0, _k, length), is_uniform), order[_k])
        & (length >= 0)
        & are_distinct(length, order)
    )


def are_coins(chunks: Term, width: Term) -> Term:
    stop_is_valid = implies(STOPS, between(1, STOP_AT, chunks + 1))
    return is_line_up(GROUPS, ORDER_LENGTH, ORDER) & between(1, R, width + 1) & stop_is_valid


@dataclass(frozen=True)
class Reader:
    """Translates calls. Which functions are `folded` is the proof's choice, and means nothing."""

    translator: Translator

    def call(self, function: object, *arguments: Value, **keywords: Value) -> Value:
        return self.translator.translate(SILENCE, constant(function), *arguments, **keywords)[1]

    def shape(self) -> tuple[Term, Term]:
        """α and w, as the code computes them."""
        fields = contents(self.call(shape_of, scalar(m)))[1]
        return fields["chunks"].term(Kind.INT), fields["width"].term(Kind.INT)


def reader(folded: frozenset[object], stubs: Mapping[object, Stub]) -> Reader:
    return Reader(Translator(stubs, _COUNTERS, folded))


@dataclass(frozen=True, eq=False)
class Setting:
    """A built-in mechanism with any options and coins of one form."""

    mechanism: str
    coins: Value = NONE
    is_valid: Callable[[Reader], Term] = lambda _: TRUE
    """What is asked of the coins and the options."""
    options: Mapping[str, Value] = field(default_factory=dict)
    """Further keywords of `run`."""
    draws: object = None
    """The function that makes coins from a seed. It is not read."""
    stubs: Mapping[object, Stub] = field(default_factory=dict)
    may_assume: frozenset[Assumption] = frozenset()
    """What holds of the stubs."""
    modelled_by: frozenset[Assumption] = frozenset()
    """What the stubs take for granted."""
    is_dominant: bool = True
    """If not, the other bidders and the lie must answer for monotone valuations too."""
    is_named: bool = True
    """If not, `run` is left to take its default mechanism."""

    def run(self, reading: Reader, **chance: Value) -> tuple[Value, Value, list[Note]]:
        """The world afterwards, the `Result`, and notes for the proof."""
        name = {"mechanism": literal(self.mechanism)} if self.is_named else {}
        keywords = {**name, **self.options, **chance}
        return reading.translator.translate(
            SILENCE, constant(xos_auction.run), INSTANCE, **keywords
        )
