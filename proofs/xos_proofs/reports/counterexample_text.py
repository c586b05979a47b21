"""A counterexample in words: who wants what, and what everyone gets and pays in each run."""

from collections.abc import Iterator, Sequence
from typing import Final

from xos_auction import Amount, Outcome
from xos_auction.core.amounts import total
from xos_auction.formats.wording import counted
from xos_proofs.engines.common.counterexample import Counterexample, Run, Witness
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.common.reacting_bidders import Exchange
from xos_proofs.reports.fields import field
from xos_proofs.statements.notation import amount_text, bundle_text, coins_text, valuation_text
from xos_proofs.statements.properties.definition import (
    IncentiveProperty,
    MarketProperty,
    RunProperty,
    Sale,
)

_MOST_OUTCOMES: Final = 6
_MOST_IDLE_BIDDERS: Final = 10


def counterexample_lines(question: Question, found: Counterexample) -> Iterator[str]:
    case, replay, entry = found.case, found.replay, found.case.broken
    names, items = question.bidder_names, question.item_names
    opening = "It is false" if replay.fails else "In this case it is true"
    yield f"{opening} that {entry.statement}{_whom_to_see(case, names)}:"
    if found.coins is not None:
        yield from field("Coins", [coins_text(found.coins)])
    yield from field("Values", list(_value_lines(case, names, items)))
    lies = zip(case.places, case.lies, strict=False)
    yield from field("Lie", [f"bidder {names[i]}: {valuation_text(v, items)}" for i, v in lies])
    truthful = list(_run_lines(case, replay.truthful, names, items))
    if _has_alias(case):
        own, idle = (names[i] for i in case.places[:: -1 if replay.truthful.is_swapped else 1])
        truthful.insert(0, f"it bids its values as bidder {own}, and 0 as bidder {idle}")
    yield from field("Truthful", truthful)
    if replay.lying is not None:
        yield from field("Lying", list(_run_lines(case, replay.lying, names, items)))
    if replay.fails and isinstance(entry, RunProperty) and entry.remark:
        sale = Sale(case.profile, case.items, replay.truthful.outcome)
        yield from field("Yet", [entry.remark(sale, case.bidder, names, items)])


def _has_alias(case: Witness) -> bool:
    return isinstance(case.broken, IncentiveProperty) and case.broken.has_alias


def _whom_to_see(case: Witness, names: Sequence[str]) -> str:
    if isinstance(case.broken, MarketProperty):
        return ""
    if case.partner is None or _has_alias(case):
        return f". See bidder {names[case.bidder]}"
    return f". See bidders {names[case.bidder]} and {names[case.partner.place]}"


def _value_lines(case: Witness, names: Sequence[str], items: Sequence[str]) -> Iterator[str]:
    owners = [case.bidder] if case.scripts else range(case.bidders)
    for owner, valuation in zip(owners, case.profile, strict=True):
        if _has_alias(case) and owner == case.places[1]:
            yield f"bidder {names[owner]}: a false name of bidder {names[case.bidder]}"
        else:
            yield f"bidder {names[owner]}: {valuation_text(valuation, items)}"


def _run_lines(
    case: Witness, run: Run, names: Sequence[str], items: Sequence[str]
) -> Iterator[str]:
    yield from (_exchange_text(exchange, names, items) for exchange in run.exchanges)
    if len(run.draws) > 1:
        yield from _lottery_lines(run, names, items)
        yield f"on average, bidder {names[case.bidder]} has utility {amount_text(run.utility)}"
        return
    is_own = not (_has_alias(case) or isinstance(case.broken, MarketProperty))
    utilities = dict(zip(case.places, run.utilities, strict=True)) if is_own else {}
    for number, line in _shares(run.outcome, names, items, case.places):
        yield f"{line}: utility {amount_text(utilities[number])}" if number in utilities else line
    if _has_alias(case):
        yield f"under both names together: utility {amount_text(run.utility)}"


def _lottery_lines(run: Run, names: Sequence[str], items: Sequence[str]) -> Iterator[str]:
    chances: dict[Outcome, Amount] = {}
    for draw in run.draws:
        chances[draw.outcome] = chances.get(draw.outcome, 0) + draw.chance
    likeliest = sorted(chances, key=chances.__getitem__, reverse=True)
    for outcome in likeliest[:_MOST_OUTCOMES]:
        shares = "; ".join(line for _, line in _shares(outcome, names, items, ()))
        yield f"with chance {chances[outcome]}: {shares}"
    if rest := likeliest[_MOST_OUTCOMES:]:
        chance = total(chances[outcome] for outcome in rest)
        yield f"with chance {chance}: {counted(len(rest), 'other outcome')}"


def _shares(
    outcome: Outcome, names: Sequence[str], items: Sequence[str], always: Sequence[int]
) -> Iterator[tuple[int, str]]:
    """In a large market, those who get and pay nothing are left out."""
    for number, (bundle, payment) in enumerate(zip(outcome.bundles, outcome.payments, strict=True)):
        if bundle or payment or number in always or len(names) <= _MOST_IDLE_BIDDERS:
            share = f"gets {bundle_text(bundle, items)}, pays {amount_text(payment)}"
            yield number, f"bidder {names[number]} {share}"


def _exchange_text(exchange: Exchange, names: Sequence[str], items: Sequence[str]) -> str:
    (bidder, bundle, prices), answer = exchange
    asked = bundle_text(bundle, items)
    if prices is None or not isinstance(answer, frozenset):
        return f"bidder {names[bidder]} values {asked} at {answer}"
    at_prices = f"({', '.join(map(amount_text, prices))})"
    return f"bidder {names[bidder]} demands {bundle_text(answer, items)} of {asked} at {at_prices}"
