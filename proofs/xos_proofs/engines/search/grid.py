"""Plain enumeration of profiles and misreports on a grid of values: no solver, no symbols."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice, product
from typing import Final

from xos_auction import (
    Amount,
    Bidder,
    LimitError,
    Outcome,
)
from xos_proofs.engines.common.counterexample import (
    Witness,
    first_confirmed,
    flaws_in,
    require_steady,
    utility_in,
)
from xos_proofs.engines.common.findings import Findings, WorkDone, decided
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.common.single_run import play
from xos_proofs.statements.classes.definition import ValuationClass
from xos_proofs.statements.properties.incentives import TRUTHFUL, lie_pays

MAX_GRID_RUNS: Final = 5_000_000
MAX_GRID_VALUATIONS: Final = 2_000


def grid_valuations(kind: ValuationClass, items: int, grid: Sequence[Amount]) -> list[Bidder]:
    valuations = list(islice(kind.on_grid(items, grid), MAX_GRID_VALUATIONS + 1))
    if len(valuations) > MAX_GRID_VALUATIONS:
        raise _too_large(f"more than {MAX_GRID_VALUATIONS:,} valuations")
    return valuations


def check_grid_size(question: Question, grid: Sequence[Amount], records: int) -> None:
    count = len(grid_valuations(question.kind, question.items, grid))
    profiles = count * question.bidders if question.instance else count**question.bidders
    if profiles * records > MAX_GRID_RUNS:
        raise _too_large(f"{profiles * records:,} runs, and the limit is {MAX_GRID_RUNS:,}")


def check_on_grid(question: Question, grid: Sequence[Amount], coins: object) -> Findings:
    mechanism, items = question.subject.load(), question.items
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

    def profitable_lies(profile: tuple[int, ...], bidders: tuple[Bidder, ...]) -> Iterator[Witness]:
        for number, valuation in enumerate(bidders):
            truthful = utility_in(outcome(profile), valuation, number)
            for lie, reached in menu(number, profile[:number] + profile[number + 1 :]):
                if lie_pays(truthful, utility_in(reached, valuation, number)):
                    yield Witness(TRUTHFUL, len(bidders), items, number, bidders, reports[lie])

    def cases() -> Iterator[Witness]:
        for profile in profiles:
            bidders = tuple(reports[index] for index in profile)
            if TRUTHFUL in question.properties:
                yield from profitable_lies(profile, bidders)
            yield from flaws_in(outcome(profile), bidders, items, question.outcome_properties)

    found = first_confirmed(mechanism, cases(), coins)
    if found is None:
        require_steady(mechanism, [reports[index] for index in profiles[-1]], items, coins)
    work = WorkDone(1, replays=len(runs), branches=frozenset(branches))
    return Findings(work + decided(TRUTHFUL, *question.outcome_properties), found)


def _too_large(size: str) -> LimitError:
    return LimitError(
        f"this grid has {size}; use fewer values, bidders or items, or --class additive"
    )
