"""Bidders, benchmarks and coins, drawn from any engine's inputs."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias, cast

from xos_auction.core.amounts import Amount, total
from xos_auction.core.bidder import Bidder, Bundle
from xos_auction.core.coins import Coins, Group, members
from xos_auction.core.shape import shape_of
from xos_auction.core.valuations import XOR, XOS, Additive, BudgetAdditive, Coverage, UnitDemand
from xos_auction.core.valuations.base import XOSValuation
from xos_proofs.claims.inputs import Inputs, Option
from xos_proofs.claims.mathematics.supported_allocation import Benchmark, benchmark_of, worth
from xos_proofs.statements.classes.definition import ValuationClass
from xos_proofs.statements.classes.monotone import MONOTONE
from xos_proofs.statements.demand import subsets
from xos_proofs.symbolic import forall
from xos_proofs.symbolic.amount import form_of
from xos_proofs.symbolic.logic.formula import all_of, at_least

BidderDraw: TypeAlias = Callable[[Inputs, str, int], Bidder]
"""(inputs, a name, the number of items) → a bidder."""
Size: TypeAlias = tuple[int | Sequence[int], int | Sequence[int]]
"""The numbers of bidders and of items, or the choices for them."""


def amounts(inputs: Inputs, name: str, count: int) -> list[Amount]:
    return [inputs.amount(f"{name}.{index}") for index in range(count)]


def additive(inputs: Inputs, name: str, items: int) -> Additive:
    return Additive(amounts(inputs, name, items))


def unit_demand(inputs: Inputs, name: str, items: int) -> UnitDemand:
    return UnitDemand(amounts(inputs, name, items))


def budget_additive(inputs: Inputs, name: str, items: int) -> BudgetAdditive:
    return BudgetAdditive(amounts(inputs, name, items), 2 * inputs.amount(f"{name}.budget"))


def coverage(inputs: Inputs, name: str, items: int) -> Coverage:
    sets = [["a"], ["b"], ["a", "b"], ["b", "c"]]
    covers = {item: inputs.choose(sets) for item in range(items)}
    return Coverage(covers, dict(zip("abc", amounts(inputs, name, 3), strict=True)))


def xos(inputs: Inputs, name: str, items: int, clauses: int = 2) -> XOS:
    return XOS(amounts(inputs, f"{name}.clause{clause}", items) for clause in range(clauses))


def xor(inputs: Inputs, name: str, items: int) -> XOR:
    bundles = [{inputs.choose(range(items)) for _ in range(size)} for size in (1, 2, 3)]
    return XOR(zip(bundles, amounts(inputs, name, 3), strict=True))


def one_of(*kinds: BidderDraw) -> BidderDraw:
    return lambda inputs, name, items: inputs.choose(kinds)(inputs, name, items)


some_submodular = one_of(additive, unit_demand, budget_additive, coverage)
some_xos = one_of(xos, partial(xos, clauses=3), some_submodular)
some_bidder = one_of(xos, xor, some_submodular)


def every(kind: ValuationClass) -> BidderDraw:
    """For Z3 alone: all valuations of a class at once, each answering by the demand rule."""
    return lambda inputs, name, items: cast(forall.ForAllInputs, inputs).bidder(name, items, kind)


every_bidder = every(MONOTONE)


def market(inputs: Inputs, kind: BidderDraw, size: Size) -> tuple[list[Bidder], int]:
    count, items = (own if isinstance(own, int) else inputs.choose(own) for own in size)
    return [kind(inputs, f"bidder{number}", items) for number in range(count)], items


def allocation(inputs: Inputs, bidders: int, items: int, *, whole: bool) -> tuple[Bundle, ...]:
    """Unless it is `whole`, an item may go to nobody."""
    owners = [inputs.choose([*range(bidders + (not whole))]) for _ in range(items)]
    return tuple(
        frozenset(item for item in range(items) if owners[item] == number)
        for number in range(bidders)
    )


def benchmark(inputs: Inputs, bidders: Sequence[Bidder], items: int) -> Benchmark:
    """Any allocation: with the shipped supporting prices, or any at all for `every` bidder."""
    bundles = allocation(inputs, len(bidders), items, whole=False)
    if all(isinstance(bidder, XOSValuation) for bidder in bidders):
        drawn = benchmark_of(bidders, bundles)
    else:
        drawn = _with_any_support(inputs, bidders, bundles)
    inputs.assume(total(drawn.q.values()) > 0)  # No lemma says anything of a worthless one.
    return drawn


def _with_any_support(
    inputs: Inputs, bidders: Sequence[Bidder], bundles: tuple[Bundle, ...]
) -> Benchmark:
    q = {item: inputs.amount(f"q.{item}") for bundle in bundles for item in sorted(bundle)}
    cast(forall.ForAllInputs, inputs).assume(
        all_of(
            at_least(form_of(bidder.value(part)), form_of(worth(part, q)))
            for bidder, bundle in zip(bidders, bundles, strict=True)
            for part in subsets(bundle)
        )
    )
    return Benchmark(bundles, q)


def permutation(inputs: Inputs, options: Sequence[Option]) -> tuple[Option, ...]:
    left = list(options)
    return tuple(left.pop(inputs.choose([*range(len(left))])) for _ in options)


def coins_past_step_1(inputs: Inputs, bidders: int, items: int) -> Coins:
    shape = shape_of(items)
    groups = tuple(inputs.choose(list(Group)) for _ in range(bidders))
    order = permutation(inputs, members(groups, Group.UNIFORM))
    stops: list[int | None] = [None] if shape.chunks > 1 else []
    stop_at = inputs.choose([*stops, *range(1, shape.chunks + 1)])
    r = 1 if stop_at == 1 else inputs.choose(range(1, shape.width + 1))
    return Coins(False, groups, r, order, stop_at)
