"""Plain enumeration of profiles and misreports on a grid of values: no solver, no symbols."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations, combinations_with_replacement, islice, product
from typing import Final

from xos_auction import (
    XOR,
    XOS,
    Additive,
    Amount,
    Bidder,
    BudgetAdditive,
    Bundle,
    LimitError,
    Outcome,
    UnitDemand,
)
from xos_auction.core.amounts import ZERO
from xos_auction.core.bidder import NOTHING
from xos_proofs.symbolic.demand import subsets
from xos_proofs.truthfulness.counterexample import Case, first_confirmed, flaws_in
from xos_proofs.truthfulness.findings import Findings, Tally
from xos_proofs.truthfulness.playing import play
from xos_proofs.truthfulness.properties import Property, utility
from xos_proofs.truthfulness.question import Question
from xos_proofs.valuation_class import ValuationClass

MAX_GRID_RUNS: Final = 5_000_000
MAX_GRID_VALUATIONS: Final = 2_000


def grid_valuations(kind: ValuationClass, items: int, grid: Sequence[Amount]) -> list[Bidder]:
    """The class's valuations whose parameters are all on the grid; for `xos`, with two clauses."""
    valuations = list(islice(_valuations(kind, items, grid), MAX_GRID_VALUATIONS + 1))
    if len(valuations) > MAX_GRID_VALUATIONS:
        raise _too_large(f"more than {MAX_GRID_VALUATIONS:,} valuations")
    return valuations


def check_grid_size(question: Question, grid: Sequence[Amount], records: int) -> None:
    count = len(grid_valuations(question.kind, question.items, grid))
    profiles = count * question.bidders if question.instance else count**question.bidders
    if profiles * records > MAX_GRID_RUNS:
        raise _too_large(f"{profiles * records:,} runs, and the limit is {MAX_GRID_RUNS:,}")


def check_on_grid(question: Question, grid: Sequence[Amount], coins: object) -> Findings:
    mechanism, items = question.subject.load().with_types(), question.items
    reports = grid_valuations(question.kind, items, grid)
    lies = range(len(reports))
    # A profile is a tuple of indices into `reports`.
    profiles: list[tuple[int, ...]]
    if question.instance is None:
        profiles = list(product(lies, repeat=question.bidders))
    else:
        profiles = [tuple(range(len(reports), len(reports) + question.bidders))]
        reports += question.instance.bidders
    runs: dict[tuple[int, ...], Outcome] = {}
    branches: set[str] = set()

    def outcome(profile: tuple[int, ...]) -> Outcome:
        if profile not in runs:
            played = play(mechanism, [reports[index] for index in profile], items, coins)
            runs[profile] = played.outcome
            branches.update([played.branch] if played.branch else [])
        return runs[profile]

    @cache
    def menu(bidder: int, others: tuple[int, ...]) -> list[tuple[int, Outcome]]:
        """One lie for each bundle and payment that the bidder can reach."""
        reached = ((lie, outcome((*others[:bidder], lie, *others[bidder:]))) for lie in lies)
        return list(
            {(o.bundles[bidder], o.payments[bidder]): (lie, o) for lie, o in reached}.values()
        )

    def cases() -> Iterator[Case]:
        for profile in profiles:
            bidders = tuple(reports[index] for index in profile)
            for number, valuation in enumerate(bidders):
                truthful = utility(valuation, outcome(profile), number)
                for lie, reached in menu(number, profile[:number] + profile[number + 1 :]):
                    if utility(valuation, reached, number) > truthful:
                        yield Case(
                            Property.TRUTHFUL, len(bidders), items, number, bidders, reports[lie]
                        )
            yield from flaws_in(outcome(profile), bidders, items)

    found = first_confirmed(mechanism, cases(), coins)
    return Findings(Tally(1, replays=len(runs), branches=frozenset(branches)), found)


def _valuations(kind: ValuationClass, items: int, grid: Sequence[Amount]) -> Iterator[Bidder]:
    rows = product(grid, repeat=items)
    match kind:
        case ValuationClass.ADDITIVE:
            return map(Additive, rows)
        case ValuationClass.UNIT_DEMAND:
            return map(UnitDemand, rows)
        case ValuationClass.BUDGET_ADDITIVE:
            return (BudgetAdditive(row, budget) for row in rows for budget in grid)
        case ValuationClass.XOS:
            return map(XOS, combinations_with_replacement(islice(rows, MAX_GRID_VALUATIONS), 2))
        case ValuationClass.MONOTONE | ValuationClass.SUBMODULAR:
            bundles = subsets(range(items))[1:]
            tables = _tables({NOTHING: ZERO}, bundles, grid, kind is ValuationClass.SUBMODULAR)
            return (XOR((bundle, table[bundle]) for bundle in bundles) for table in tables)


def _tables(
    table: Mapping[Bundle, Amount], rest: Sequence[Bundle], grid: Sequence[Amount], submodular: bool
) -> Iterator[Mapping[Bundle, Amount]]:
    """Every way to give the remaining bundles a value, the smaller bundles having one already."""
    if not rest:
        yield table
        return
    bundle = rest[0]
    floor = max(table[bundle - {item}] for item in bundle)
    ceilings = [
        table[bundle - {one}] + table[bundle - {other}] - table[bundle - {one, other}]
        for one, other in (combinations(bundle, 2) if submodular else ())
    ]
    for value in grid:
        if floor <= value <= min(ceilings, default=value):
            yield from _tables({**table, bundle: value}, rest[1:], grid, submodular)


def _too_large(size: str) -> LimitError:
    return LimitError(
        f"this grid has {size}; use fewer values, bidders or items, or --class additive"
    )
