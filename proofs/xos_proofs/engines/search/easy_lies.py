"""A short search of markets with small numbers. It can refute, and never proves."""

import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import partial
from itertools import count, product
from random import Random
from typing import Final

from xos_auction import Amount, Bidder, Bundle
from xos_auction.core.bidder import all_items
from xos_proofs.engines.common.counterexample import Witness, first_confirmed
from xos_proofs.engines.common.deviation import draws_of, with_reports
from xos_proofs.engines.common.findings import Findings, WorkDone
from xos_proofs.engines.common.question import Question, families_of
from xos_proofs.engines.common.single_run import play
from xos_proofs.engines.guards.scrutiny import ScrutinizedMechanism
from xos_proofs.engines.search.trials import Trials

_CALLS: Final = 1_200_000
"""The most work, in calls of Python functions. Unlike a clock, this gives results that repeat."""
_FEW_PAIRS: Final = 6
"""With so few bidders times items the solver is quick, and the first search takes half the work."""
_CALLS_BESIDE_A_RUN: Final = 800
_LAST_RUNS: Final = 300
"""Where no engine has an answer, there is no proof to delay."""
_SCALES: Final = (
    *((top, Amount(1)) for top in (3, 4, 6, 3, 10, 5)),
    (8, Amount(1, 4)),
    (30, Amount(1)),
    (12, Amount(1, 10)),
    (150, Amount(1)),
)
"""Round by round: the most steps that one item adds, and the size of a step."""
_REPORTS: Final = {1: 8, 2: 3}
"""How many are tried in each place, if one place lies or two."""


def easy_lie(question: Question, is_last: bool = False) -> Findings:
    """It raises `InputError` if a run fails, and `Undecided` if one might not repeat.

    The `is_last` search goes further than the first, in a market where that one is cut short.
    """
    if is_last and not _is_small(question):
        return Findings(WorkDone())
    mechanism, random = question.subject.load(), Random(0)
    families = families_of(question)
    # The proof that may follow must not start from state that an unwatched run has left.
    watch = (
        mechanism.scrutiny.replaying if isinstance(mechanism, ScrutinizedMechanism) else nullcontext
    )
    runs = 0
    with watch():
        most = _runs_allowed(question, draws_of(families[0][0])[0][0], is_last)
    for number in count():
        coins = random.choice(families[-1] if number % 2 else random.choice(families))
        if runs + len(draws_of(coins)) > most or number > most:
            break
        trials = Trials(question, coins)
        with watch():
            case = next(_round(question.part_for(coins), trials, number, random), None)
        runs += trials.runs
        if case and (found := first_confirmed(mechanism, [case], coins)):
            return Findings(WorkDone(replays=runs, branches=frozenset(trials.branches)), found)
    return Findings(WorkDone(replays=runs))


def _round(question: Question, trials: Trials, number: int, random: Random) -> Iterator[Witness]:
    """A few reports in the liars' places. Each is the truth in turn, and the others its lies."""
    top, step = _SCALES[number % len(_SCALES)]
    draw = partial(_drawn_bidder, question, top, step, random)
    given = question.instance.bidders if question.instance else ()
    profile = trials.add(given or [draw() for _ in range(question.bidders)])
    yield from trials.flaws(profile, question.outcome_properties)
    for entry in question.incentives:
        places = random.choice(list(question.places_of(entry)))
        reports = [draw() for _ in range(_REPORTS[entry.places])]
        reports += _bold_pair(question, 2 * top * step, random) if entry.places > 1 else ()
        lies = trials.add(dict.fromkeys(reports))
        truths = [with_reports(profile, places, own) for own in product(lies, repeat=len(places))]
        for truth in [profile] if given else truths:
            yield from trials.paying_lies(entry, truth, places, lies)
            yield from trials.flaws(truth, question.outcome_properties)


def _drawn_bidder(question: Question, top: int, step: Amount, random: Random) -> Bidder:
    """Some bundles add nothing to their parts, which makes both substitutes and complements."""

    def wish(bundle: Bundle) -> Amount:
        return step * (0 if random.random() < 1 / 3 else random.randint(1, top * len(bundle)))

    return question.kind.near(question.items, wish)


def _bold_pair(question: Question, high: Amount, random: Random) -> list[Bidder]:
    """Two who lie together often gain by sharing out the items, each bidding high on its own."""

    def high_on(part: Bundle) -> Bidder:
        return question.kind.near(question.items, lambda own: high * len(own & part))

    everything = all_items(question.items)
    first = frozenset(random.sample(sorted(everything), random.randint(1, question.items - 1 or 1)))
    return [high_on(first), high_on(everything - first)]


def _runs_allowed(question: Question, coins: object, is_last: bool) -> int:
    random = Random(0)
    profile = [_drawn_bidder(question, *max(_SCALES), random) for _ in range(question.bidders)]
    run = partial(play, question.subject.load(), profile, question.items, coins)
    run()  # The first run may import modules.
    is_brief = not is_last and _is_small(question)
    affordable = (_CALLS // 2 if is_brief else _CALLS) // (_calls_in(run) + _CALLS_BESIDE_A_RUN)
    return min(affordable, _LAST_RUNS if is_last else _first_runs(question))


def _is_small(question: Question) -> bool:
    return question.bidders * question.items <= _FEW_PAIRS


def _first_runs(question: Question) -> int:
    """So few in a tiny market that its proof is hardly delayed."""
    return 3 * (question.bidders * question.items) ** 3


def _calls_in(run: Callable[[], object]) -> int:
    calls = count()
    if sys.getprofile() is None:
        sys.setprofile(lambda _, event, __: event == "call" and next(calls))
        try:
            run()
        finally:
            sys.setprofile(None)
    return next(calls)
