"""The contracts that the compositional proof uses, each checked against the shipped function."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Final

from xos_auction import XOR, Bundle, second_price_auction
from xos_auction.core.amounts import round_up_to_power_of_two
from xos_auction.core.auctions import reprice
from xos_auction.core.bidder import NOTHING, all_items, price_of
from xos_auction.core.mechanisms.mechanism import NO_OPTIONS, Mechanism, ignoring_coins
from xos_auction.core.shape import bin_price, shape_of
from xos_proofs.engines.common.findings import Findings, Unfit, WorkDone, decided
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.compositional.flow import PURE_STEPS
from xos_proofs.engines.compositional.induction import check_induction
from xos_proofs.engines.compositional.opaque import Opaque, Watch
from xos_proofs.engines.compositional.purity import check_stateless
from xos_proofs.engines.contracts.valuations import CONTRACTS, check_contract, require_proved
from xos_proofs.engines.paths.coin_family import check_all_profiles
from xos_proofs.engines.paths.market import Bench, SymbolicMarket
from xos_proofs.statements.properties.incentives import DOMINANT, TRUTHFUL
from xos_proofs.statements.properties.outcomes import (
    FEASIBLE,
    INDIVIDUALLY_RATIONAL,
    LOSERS_PAY_NOTHING,
    NO_SUBSIDY,
)
from xos_proofs.statements.verdict import Undecided, Verdict
from xos_proofs.symbolic.amount import ZERO_FORM, form_of, unknown
from xos_proofs.symbolic.explore import explore
from xos_proofs.symbolic.forall import ForAllInputs, check_for_all
from xos_proofs.symbolic.logic.formula import at_least
from xos_proofs.symbolic.logic.linear import Linear, variable
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.valuations import AbstractValuation

VALUATION_ITEMS: Final = 2
_ITEMS_A_TASK: Final = 13
_COVERED: Final = (
    TRUTHFUL,
    DOMINANT,
    FEASIBLE,
    NO_SUBSIDY,
    LOSERS_PAY_NOTHING,
    INDIVIDUALLY_RATIONAL,
)
_ONE_LEMMA: Final = Findings(WorkDone(lemmas=1))


def lemma_tasks(question: Question) -> Iterator[Callable[[Solver], Findings]]:
    yield _steps_are_pure
    yield _rounding_meets_its_contract
    yield partial(_fixed_price_auction, shape_of(question.items).chunks)
    yield partial(_bin_prices_are_non_negative, question.items)
    yield partial(_second_price_auction, question)
    for first in range(0, 1 << question.items, 1 << _ITEMS_A_TASK):
        yield partial(_prices_of_bundles, question.items, first)
    for kind, method in CONTRACTS:
        if method != "supporting_prices":
            yield partial(_valuation_contract, kind, method)


def check_coverage(question: Question, _: Solver) -> Findings:
    for entry in question.properties:
        if entry not in _COVERED:
            raise Unfit(f"it does not show that {entry.statement}")
    return Findings(decided(*_COVERED))


def _steps_are_pure(_: Solver) -> Findings:
    for step in PURE_STEPS:
        check_stateless(step)
    return _ONE_LEMMA


def _rounding_meets_its_contract(_: Solver) -> Findings:
    """Tested, not proved: the function reads digits, which no symbolic amount has."""
    if round_up_to_power_of_two(Fraction(0)) != 0:
        raise Undecided("the rounding of 0 is not 0")
    for exponent, top, bottom in product(range(-70, 71, 7), range(1, 18), range(1, 18)):
        amount = Fraction(top, bottom) * Fraction(2) ** exponent
        power = round_up_to_power_of_two(amount)
        if (
            not amount <= power < 2 * amount
            or (power.numerator * power.denominator).bit_count() > 1
        ):
            raise Undecided(f"the rounding of {amount} is not the next power of two")
    return _ONE_LEMMA


def _fixed_price_auction(chunks: int, solver: Solver) -> Findings:
    for side_by_side in {1, chunks}:
        check_induction(side_by_side, solver)
    return _ONE_LEMMA


def _bin_prices_are_non_negative(items: int, solver: Solver) -> Findings:
    shape = shape_of(items)

    def statement(inputs: ForAllInputs) -> bool:
        scale = inputs.amount("scale")
        bins = product(range(1, shape.chunks + 1), range(1, shape.width + 1))
        return all(bin_price(shape, scale, chunk, position) >= 0 for chunk, position in bins)

    if check_for_all(statement, solver).verdict is not Verdict.PROVED:
        raise Unfit("the price of a bin may be negative")
    return _ONE_LEMMA


def _second_price_auction(question: Question, solver: Solver) -> Findings:
    """By the plain engine, on bidders that have a value for all items and for no other bundle."""
    items = question.items

    def bidder(number: int) -> AbstractValuation:
        bid, everything = variable(f"bid{number}"), frozenset(range(items))
        return AbstractValuation(
            {NOTHING: ZERO_FORM, everything: bid},
            (ZERO_FORM,) * items,
            at_least(bid, ZERO_FORM),
            lambda point: XOR([(everything, point.value(bid))]),
        )

    mechanism = Mechanism("Step 1", NO_OPTIONS, "", partial(ignoring_coins, second_price_auction))
    bench = Bench(mechanism, items, solver, question.max_paths)
    try:
        market = SymbolicMarket(bench, list(map(bidder, range(question.bidders))))
        findings = check_all_profiles(market, [None], question)
    except Undecided as reason:
        raise Unfit(f"the second-price auction: {reason}") from None
    if findings.counterexample:
        broken = findings.counterexample.case.broken
        raise Unfit(f"in the second-price auction it is false that {broken.statement}")
    return Findings(WorkDone(paths=findings.tally.paths, replays=findings.tally.replays, lemmas=1))


def _prices_of_bundles(items: int, first: int, solver: Solver) -> Findings:
    """For every bundle: `price_of` is the sum of its prices, and `reprice` changes just those."""
    names = [f"price{item:02}" for item in range(items)]
    prices = tuple(map(unknown, names))
    watch = Watch()
    old, new = tuple(Opaque(watch) for _ in names), Opaque(watch)

    def holds(bundle: Bundle) -> bool:
        sum_of_prices = Linear(tuple([(names[item], 1) for item in sorted(bundle)]), 0, 1)
        repriced = reprice(old, bundle, new)  # type: ignore[arg-type] # Opaque stand-ins.
        return (
            form_of(price_of(bundle, prices)) == sum_of_prices
            # With one object at every item, a sum may count instead of adding.
            and form_of(price_of(bundle, prices[:1] * items)) == form_of(prices[0] * len(bundle))
            and list(map(id, repriced))
            == [id(new if j in bundle else old[j]) for j in range(items)]
        )

    def all_hold() -> bool:
        codes = range(first, min(first + (1 << _ITEMS_A_TASK), 1 << items))
        return all(holds(frozenset(j for j in range(items) if code >> j & 1)) for code in codes)

    results = [path.result for path in explore(all_hold, solver)]
    watch.check()
    if results != [True] or all_items(items) != frozenset(range(items)):
        raise Unfit("a bundle's price is not the sum of its items' prices, or repricing is wrong")
    return Findings(WorkDone(lemmas=int(first == 0)))


def _valuation_contract(kind: str, method: str, solver: Solver) -> Findings:
    """The plain engine cannot make up for this one, since it rests on the same contracts."""
    finding = check_contract(kind, method, VALUATION_ITEMS, solver)
    require_proved(f"{kind}.{method}", finding)
    return _ONE_LEMMA
