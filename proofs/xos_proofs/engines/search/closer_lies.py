"""Bringing a lie close to the truth, so that a reader sees what in it pays."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain, islice
from typing import Final

from xos_auction import Amount, Bidder, Bundle, InputError
from xos_auction.core.amounts import total
from xos_auction.core.bidder import all_items
from xos_proofs.engines.common.counterexample import (
    Counterexample,
    Partner,
    Witness,
    first_confirmed,
    replay,
)
from xos_proofs.engines.common.deviation import draws_of
from xos_proofs.engines.common.question import Question, described, families_of
from xos_proofs.statements.demand import subsets
from xos_proofs.statements.verdict import Undecided

_RUNS: Final = 120
"""For each lie."""
_STEPS: Final = (1, 2, 3, 4, 6, 8)


def oddness(case: Witness) -> tuple[int, int, Amount]:
    """Least for lies that bid something, in whole numbers, near the truth."""
    bundles = subsets(range(case.items))
    pairs = [
        (lie.value(bundle), case.profile[place].value(bundle))
        for place, lie in zip(case.places, case.lies, strict=True)
        for bundle in bundles
    ]
    return (
        sum(not lie.value(all_items(case.items)) for lie in case.lies),
        max(told.denominator for told, _ in pairs),
        total(abs(told - true) for told, true in pairs),
    )


def with_closer_lies(question: Question, found: Counterexample) -> Counterexample:
    """The lies stay in the question's class, and replay as any counterexample does."""
    # It may come from another process, so it only describes its coins.
    records = chain.from_iterable(families_of(question.about([found.case.broken])))
    for coins in records:
        if described(coins) == found.coins:
            case = _plainest(question, found.case, coins)
            return first_confirmed(question.subject.load(), [case], coins) or found
    return found


def _plainest(question: Question, case: Witness, coins: object) -> Witness:
    case = _closest(question, case, coins)
    if oddness(case)[:2] > (0, 1) and question.instance is None:
        # Small numbers may leave no room for a whole bid between 0 and the truth.
        doubled = _doubled(question, case)
        if _pays(question, coins, doubled):
            case = min(case, _closest(question, doubled, coins), key=oddness)
    return case


def _closest(question: Question, case: Witness, coins: object) -> Witness:
    for turn, place in enumerate(case.places):
        wishes = _wishes(case.profile[place], case.lies[turn], case.items)
        lies = dict.fromkeys(question.kind.near(case.items, wish) for wish in wishes)
        bound = oddness(case)
        ranked = [(oddness(other), other) for other in (_told(case, turn, lie) for lie in lies)]
        closer = [other for odd, other in sorted(ranked, key=lambda pair: pair[0]) if odd < bound]
        tried = islice(closer, _RUNS // len(draws_of(coins)))
        case = next(filter(partial(_pays, question, coins), tried), case)
    return case


def _wishes(truth: Bidder, lie: Bidder, items: int) -> Iterator[Callable[[Bundle], Amount]]:
    """The truth, changed on some bundles only: a little, or to what the lie says."""
    yield truth.value
    for part in subsets(range(items)):
        for is_changed in (part.__le__, part.__ge__, part.__eq__):
            yield partial(_mixed, truth.value, lie.value, is_changed)
            for step in _STEPS if len(part) < 2 or len(part) == items else ():
                for change in (-step, step):
                    moved = partial(_linear, truth, Fraction(1), change)
                    yield partial(_mixed, truth.value, moved, is_changed)
    for share in (Fraction(1, 2), Fraction(2)):
        yield partial(_linear, truth, share, 0)
    yield lambda bundle: Amount((truth.value(bundle) + lie.value(bundle)) // 2)
    yield partial(_linear, lie, Fraction(1), 1)


def _mixed(
    kept: Callable[[Bundle], Amount],
    changed: Callable[[Bundle], Amount],
    is_changed: Callable[[Bundle], bool],
    bundle: Bundle,
) -> Amount:
    return changed(bundle) if is_changed(bundle) else kept(bundle)


def _linear(bidder: Bidder, factor: Fraction, change: int, bundle: Bundle) -> Amount:
    return factor * bidder.value(bundle) + change


def _doubled(question: Question, case: Witness) -> Witness:
    def doubled(bidders: Sequence[Bidder]) -> tuple[Bidder, ...]:
        wishes = (partial(_linear, bidder, Fraction(2), 0) for bidder in bidders)
        return tuple(question.kind.near(case.items, wish) for wish in wishes)

    for turn, lie in enumerate(doubled(case.lies)):
        case = _told(case, turn, lie)
    return replace(case, profile=doubled(case.profile))


def _told(case: Witness, turn: int, lie: Bidder) -> Witness:
    if turn == 0:
        return replace(case, lie=lie)
    return replace(case, partner=Partner(case.places[turn], lie))


def _pays(question: Question, coins: object, case: Witness) -> bool:
    with suppress(InputError, Undecided):
        return replay(question.subject.load(), case, coins).fails
    return False
