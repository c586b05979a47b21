"""Each shipped type of valuation does what bidders.py assumes of a truthful bidder."""

from collections.abc import Callable
from typing import Final

from xos_auction import Amount, Bundle
from xos_auction.core.bidder import Marginals, Prices, SparseBidder
from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import (
    FALSE,
    INT,
    TRUE,
    Term,
    exists,
    for_all,
    implies,
    ite,
    put,
    variable,
)
from xos_proofs.kernel.translator.calls import Stub
from xos_proofs.kernel.translator.source import constant
from xos_proofs.kernel.translator.statements import Note
from xos_proofs.kernel.translator.values import (
    Kind,
    Unsupported,
    Value,
    generic,
    leaves,
    object_of,
    scalar,
    set_of,
    shape,
    shared,
)
from xos_proofs.kernel.translator.walks import length
from xos_proofs.statements.all_sizes import bidders
from xos_proofs.statements.all_sizes.bidders import (
    AVAILABLE,
    BUNDLE,
    COUNT,
    ITEM,
    LARGER,
    PRICES,
    Contracts,
    Progress,
    items_where,
    with_item,
)
from xos_proofs.statements.all_sizes.definitions import DEFINITIONS, WELL_FORMED
from xos_proofs.statements.all_sizes.runs import Reader, list_with
from xos_proofs.statements.all_sizes.statement import Statement

# Truthfulness needs neither of these two.
AS_DEFINED: Final = Assumption("`value` is as the specification defines it", TRUE)
TIE_RULE: Final = Assumption("`demand` breaks ties as the specification says", TRUE)

EMPTY: Final = items_where(lambda _: FALSE)
_j, _lower = variable(INT), variable(INT)


def precedes(one: Term, other: Term, weight: Term) -> Term:
    """It has fewer items; or else more weight; or else the lowest item that just one has."""
    sizes = length(set_of(BUNDLE)), length(set_of(LARGER))
    weights = weight, put(weight, {BUNDLE: LARGER})
    agree_below = for_all(_lower, implies(_lower < _j, BUNDLE[_lower].eq(LARGER[_lower])))
    is_lower = exists(_j, BUNDLE[_j] & ~LARGER[_j] & agree_below)
    is_same = for_all(_j, BUNDLE[_j].eq(LARGER[_j]))
    is_heavier = ite(weights[0].eq(weights[1]), is_same | is_lower, weights[0] > weights[1])
    is_first = ite(sizes[0].eq(sizes[1]), is_heavier, sizes[0] < sizes[1])
    return put(is_first, {BUNDLE: one, LARGER: other})


def _value_and_support(bidder: SparseBidder, bundle: Bundle) -> tuple[Amount, Bundle]:
    return bidder.value(bundle), bidder.support


def _demand(bidder: SparseBidder, prices: Prices, available: Bundle) -> Bundle:
    return bidder.demand(prices, available)


def _one_turn(
    bidder: SparseBidder, item: int, later: Callable[[Marginals], Marginals]
) -> tuple[Amount, Marginals]:
    marginals = later(bidder.marginals())
    gain = marginals.gain(item)
    marginals.add(item, gain)
    return gain, marginals


class Answers:
    """What the source of a type gives, for any valuation and any query."""

    def __init__(self, cls: type[SparseBidder], reading: Reader, with_demand: bool) -> None:
        self.cls, self.definition, self._reading = cls, DEFINITIONS[cls], reading
        self.notes: list[Note] = []
        value, support = self._of(_value_and_support, set_of(BUNDLE)).parts
        self.value, self._with_demand = value.term(Kind.AMOUNT), with_demand
        offer = list_with(COUNT, Kind.AMOUNT, PRICES), set_of(AVAILABLE)
        demanded = self._of(_demand, *offer) if with_demand else set_of(LARGER)
        self.contracts = Contracts(
            self.worth, bidders.items_in(demanded), bidders.items_in(support)
        )

        later = Value(Kind.CONSTANT, label=Stub(self._any_state))
        gain, self.then = self._of(_one_turn, scalar(ITEM), later).parts
        self.gain = gain.term(Kind.AMOUNT)
        if shape(self.then) != shape(shared(self.now)):
            raise Unsupported("marginals whose fields change their type")

    def worth(self, bundle: Term) -> Term:
        return put(self.value, {BUNDLE: bundle})

    def _of(self, query: object, *arguments: Value) -> Value:
        given = map(shared, (object_of(self.cls, self.definition.fields), *arguments))
        _, answer, notes = self._reading.translator.translate(
            bidders.SILENCE, constant(query), *given
        )
        self.notes += notes
        return answer

    def _any_state(self, world: Value, first: Value, /) -> tuple[Value, Value]:
        self.first, self.now = first, generic(first)
        return world, self.now

    def statements(self, invariant: Term) -> dict[Assumption, Statement]:
        """The proof picks the invariant, which says that the state `now` stands for `BUNDLE`."""

        def progress(state: Value, held: Term) -> Progress:
            fields = dict(zip(leaves(self.now), leaves(state), strict=True))
            return Progress(put(invariant, {**fields, BUNDLE: held, ITEM: 0}), held)

        own = self.contracts
        first, now = progress(self.first, EMPTY), progress(self.now, BUNDLE)
        then = progress(self.then, with_item(BUNDLE))
        formulas = {
            AS_DEFINED: self.definition.is_value(self.value),
            bidders.MONOTONE: own.monotone,
            bidders.SUPPORT: own.support_suffices,
            bidders.MARGINALS: own.marginals_agree(first, now, self.gain, then),
        }
        if self._with_demand:
            is_tie = own.is_open & own.profit(BUNDLE).eq(own.profit(own.demanded))
            formulas |= {
                bidders.LEGAL_ANSWERS: own.legal(self.value),
                bidders.BEST_DEMAND: own.best_demand,
                TIE_RULE: implies(
                    is_tie, precedes(own.demanded, BUNDLE, self.definition.tie_weight)
                ),
                # The translator refuses code that keeps a state or changes an argument.
                bidders.STEADY: TRUE,
                bidders.NO_SIDE_EFFECTS: TRUE,
            }
        given = frozenset({bidders.SIZES, WELL_FORMED})
        return {name: Statement(formula, given, given) for name, formula in formulas.items()}
