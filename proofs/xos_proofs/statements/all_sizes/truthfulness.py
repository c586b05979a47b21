"""Universal truthfulness, for every number of bidders and items.

Take any market, any valid coins, and any one bidder that answers truthfully. The others answer in
any way at all, even in view of what they have heard, so this is the claim of dominant strategies.
Then the outcome has each standard property, and no other way to answer gives that bidder more.
A setting that is not dominant claims this only where the others and the lie are valuations.
"""

from dataclasses import dataclass, replace
from typing import Final

from xos_auction import Instance, Outcome, Result
from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM
from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import (
    INT,
    MAP,
    TRUE,
    Term,
    between,
    for_all,
    function,
    implies,
    variable,
)
from xos_proofs.kernel.translator.calls import Stub
from xos_proofs.kernel.translator.statements import Note
from xos_proofs.kernel.translator.values import (
    Kind,
    Value,
    contents,
    leaves,
    scalar,
    shape,
    substituted,
)
from xos_proofs.statements.all_sizes.bidders import (
    ABOUT_BIDDERS,
    NO_SIDE_EFFECTS,
    are_sincere,
    is_sincere,
    n,
)
from xos_proofs.statements.all_sizes.runs import (
    BIDDERS,
    INSTANCE,
    NAMES,
    RETURNS,
    Reader,
    Setting,
    are_distinct,
    reader,
)
from xos_proofs.statements.all_sizes.statement import Statement
from xos_proofs.statements.properties import outcomes
from xos_proofs.statements.properties.definition import Property
from xos_proofs.statements.properties.incentives import DOMINANT, TRUTHFUL, lie_pays, utility

TESTED_BIDDER: Final = variable(INT)
REPORTS: Final = variable(MAP + INT)
"""The bidders of the second run. Only the tested one may differ from `BIDDERS`."""

_OF_ONE_OUTCOME: Final = (
    outcomes.FEASIBLE,
    outcomes.NO_SUBSIDY,
    outcomes.LOSERS_PAY_NOTHING,
    outcomes.INDIVIDUALLY_RATIONAL,
)
PROPERTIES: Final = (TRUTHFUL, DOMINANT, *_OF_ONE_OUTCOME)

SEEDS: Final = Assumption(
    "a seed gives valid coins from n, m and the options; others are refused", TRUE
)


def properties_of(setting: Setting) -> tuple[Property, ...]:
    return tuple(entry for entry in PROPERTIES if setting.is_dominant or entry is not DOMINANT)


def some_lie_pays(instance: Instance, honest: Outcome, lying: Outcome, i: int) -> bool:
    bidder = instance.bidders[i]
    return lie_pays(
        utility(bidder, honest.bundles[i], honest.payments[i]),
        utility(bidder, lying.bundles[i], lying.payments[i]),
    )


def names_its_share(instance: Instance, result: Result, i: int) -> bool:
    """`allocation` and `payments` say by name what `outcome` says by number."""
    name, bundle = instance.names[i], result.outcome.bundles[i]
    return (
        len(result.outcome.bundles) == len(result.outcome.payments) == len(instance.bidders)
        and all(0 <= item < len(instance.items) for item in bundle)
        and name in result.payments
        and name in result.allocation
        and result.payments[name] == result.outcome.payments[i]
        and set(result.allocation[name]) == {instance.items[item] for item in bundle}
    )


@dataclass(frozen=True)
class Truthfulness:
    statement: Statement
    # The rest is for the proof.
    reading: Reader
    premise: Term
    conclusions: dict[str, Term]
    outcome: Value
    notes: list[Note]


def truthfulness(setting: Setting, folded: frozenset[object]) -> Truthfulness:
    reading = reader(folded, {**setting.stubs, setting.draws: _drawing(setting.coins)})
    i, other = TESTED_BIDDER, variable(INT)
    premise = (
        setting.is_valid(reading)
        & are_distinct(n, NAMES)
        & are_distinct(n, BIDDERS)
        & are_distinct(n, REPORTS)
        & between(0, i, n)
        & is_sincere(BIDDERS[i])
        & for_all(other, other.eq(i) | REPORTS[other].eq(BIDDERS[other]))
        & (TRUE if setting.is_dominant else are_sincere(BIDDERS) & are_sincere(REPORTS))
    )

    def holds(condition: object, *arguments: Value) -> Term:
        return reading.call(condition, *arguments, scalar(i)).term(Kind.BOOL)

    _, result, notes = setting.run(reading, coins=setting.coins)
    honest = contents(result)[1]["outcome"]
    lying = substituted(honest, {BIDDERS: REPORTS})
    fields = contents(INSTANCE)[1] | contents(honest)[1]
    shares = fields["bidders"], fields["bundles"], fields["payments"]
    conclusions = {
        TRUTHFUL.statement: ~holds(some_lie_pays, INSTANCE, honest, lying),
        **{entry.statement: holds(entry.holds, *shares) for entry in _OF_ONE_OUTCOME},
        "the result names each share": holds(names_its_share, INSTANCE, result),
        "a seed only picks the coins": _seed_picks_coins(setting, reading, result),
    }
    if setting.mechanism == DEFAULT_MECHANISM and not setting.stubs:
        unnamed = replace(setting, is_named=False)
        same = _equal(contents(unnamed.run(reading, coins=setting.coins)[1])[1]["outcome"], honest)
        conclusions["it is the default"] = same & _seed_picks_coins(unnamed, reading, result)
    conclusion = TRUE
    for part in conclusions.values():
        conclusion &= part
    modelled_by = {
        RETURNS,
        NO_SIDE_EFFECTS,
        *setting.modelled_by,
        *([SEEDS] if setting.draws else []),
    }
    statement = Statement(
        implies(premise, conclusion), ABOUT_BIDDERS | setting.may_assume, frozenset(modelled_by)
    )
    return Truthfulness(statement, reading, premise, conclusions, honest, notes)


def _drawing(coins: Value) -> Stub:
    """Each coin is some function of the arguments."""

    def draw(now: Value, *arguments: Value) -> tuple[Value, Value]:
        given = leaves(Value(Kind.TUPLE, parts=arguments))
        drawn = [function(f"coin {k}", coin.sort)(*given) for k, coin in enumerate(leaves(coins))]
        return now, _with_leaves(coins, coins, drawn)

    return Stub(draw)


def _seed_picks_coins(setting: Setting, reading: Reader, by_coins: Value) -> Term:
    """The coins of a seed ignore the bidders, and the run is the one with those coins."""
    seeded = contents(setting.run(reading, seed=scalar(variable(INT)))[1])[1]
    expected = contents(_with_leaves(by_coins, setting.coins, leaves(seeded["coins"])))[1]
    same = _equal(seeded["coins"], substituted(seeded["coins"], {BIDDERS: REPORTS}))
    for name in ("instance", "outcome", "values"):
        same &= _equal(seeded[name], expected[name])
    return same


def _with_leaves(value: Value, coins: Value, drawn: list[Term]) -> Value:
    pairs = zip(leaves(coins), drawn, strict=True)
    return substituted(value, {coin: new for coin, new in pairs if coin.variables})


def _equal(left: Value, right: Value) -> Term:
    same = TRUE if shape(left) == shape(right) else ~TRUE
    for a, b in zip(leaves(left), leaves(right), strict=False):
        same &= a.eq(b)
    return same
