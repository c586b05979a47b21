"""Plain enumeration of profiles and misreports on a grid of values: no solver, no symbols."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import Final

from xos_auction import Amount, Bidder, LimitError
from xos_proofs.engines.common.counterexample import Witness, first_confirmed, require_steady
from xos_proofs.engines.common.findings import Findings, WorkDone, settled_by
from xos_proofs.engines.common.question import Question, lottery_of
from xos_proofs.engines.search.trials import Trials
from xos_proofs.statements.classes.definition import ValuationClass

MAX_GRID_RUNS: Final = 5_000_000
MAX_GRID_VALUATIONS: Final = 2_000


def grid_valuations(kind: ValuationClass, items: int, grid: Sequence[Amount]) -> list[Bidder]:
    valuations = list(islice(kind.on_grid(items, grid), MAX_GRID_VALUATIONS + 1))
    if len(valuations) > MAX_GRID_VALUATIONS:
        raise _too_large(f"more than {MAX_GRID_VALUATIONS:,} valuations")
    return valuations


def check_grid_size(question: Question, grid: Sequence[Amount], records: int) -> None:
    count = len(grid_valuations(question.kind, question.items, grid))
    profiles = count**question.bidders
    if question.instance:
        together = [count ** len(own) for e in question.incentives for own in question.places_of(e)]
        profiles = max(1, sum(together))
    if any(entry.on_average for entry in question.incentives):
        records += len(lottery_of(question).draws) - 1
    if profiles * records > MAX_GRID_RUNS:
        raise _too_large(f"{profiles * records:,} runs, and the limit is {MAX_GRID_RUNS:,}")


def check_on_grid(question: Question, grid: Sequence[Amount], coins: object) -> Findings:
    part, mechanism = question.part_for(coins), question.subject.load()
    trials = Trials(question, coins)
    lies = trials.add(grid_valuations(question.kind, question.items, grid))
    if question.instance is None:
        profiles = list(product(lies, repeat=question.bidders))
    else:
        profiles = [trials.add(question.instance.bidders)]

    def cases() -> Iterator[Witness]:
        for profile in profiles:
            for entry in part.incentives:
                for places in part.places_of(entry):
                    yield from trials.paying_lies(entry, profile, places, lies)
            yield from trials.flaws(profile, part.outcome_properties)

    found = first_confirmed(mechanism, cases(), coins)
    if found is None:
        require_steady(mechanism, list(trials.bidders(profiles[-1])), question.items, coins)
    work = WorkDone(replays=trials.runs, branches=frozenset(trials.branches))
    return Findings(work + settled_by(coins, question), found)


def _too_large(size: str) -> LimitError:
    return LimitError(
        f"this grid has {size}; use fewer values, bidders or items, or --class additive"
    )
