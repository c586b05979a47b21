"""For each coin record: whoever can buy gets one offer, and it does not read the buyer's report."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations, product
from typing import Any, Final

from xos_auction import Additive, Amount, Bundle, Coins, Group, Outcome, Trace
from xos_auction.core.bidder import NOTHING, Prices, price_of
from xos_auction.core.coins import members
from xos_auction.core.mechanisms.mechanism import outcome_in
from xos_auction.mechanisms.randomized import stops_of
from xos_auction.mechanisms.source_lines import line_of
from xos_proofs.engines.common.findings import Findings, Unfit, WorkDone
from xos_proofs.engines.common.question import Question, described
from xos_proofs.engines.common.single_run import play
from xos_proofs.engines.compositional.flow import Flow, Sale, Unknown
from xos_proofs.engines.compositional.substitution import Substitution
from xos_proofs.symbolic.logic.solver import Solver

_REPLAYS_A_TASK: Final = 120


def group_prefixes(bidders: int) -> list[tuple[Group, ...]]:
    """One task for each way to place all bidders but the last two."""
    return list(product(Group, repeat=max(0, bidders - 2)))


def check_grand_bundle(question: Question, _: Solver) -> Findings:
    """One run for each `stop_at`, since `is None` cannot be caught; the other coins are opaque."""
    tracer = _Tracer(question)
    other: Any = Unknown(tracer.flow, 0)  # Any: it stands in for fields of several types.
    tally = WorkDone(coin_records=1)
    for stop_at in stops_of(tracer.flow.shape):
        plain = Coins(True, (Group.STAT,) * question.bidders, 1, (), stop_at)
        branch, sales = tracer.trace(Coins(True, other, other, other, stop_at), plain)
        tracer.replay(plain, branch, sales)
        tally += WorkDone(paths=1, replays=1, branches=frozenset(filter(None, [branch])))
    return Findings(tally)


def check_offers(question: Question, prefix: tuple[Group, ...], _: Solver) -> Findings:
    """The records whose groups start with the prefix. One run serves all values of r."""
    tracer = _Tracer(question)
    any_r: Any = tracer.flow.any_r  # Any: it stands in for an int.
    width = tracer.flow.shape.width
    records = paths = replays = 0
    branches = set()
    for groups, order in _line_ups(prefix, question.bidders):
        for stop_at in stops_of(tracer.flow.shape):
            plain = Coins(False, groups, paths % width + 1, order, stop_at)
            branch, sales = tracer.trace(Coins(False, groups, any_r, order, stop_at), plain)
            if replays < _REPLAYS_A_TASK >> max(0, question.bidders - 5):
                tracer.replay(plain, branch, sales)
                replays += 1
            paths += 1
            records += width if stop_at is None else 1
            branches.add(branch)
    return Findings(WorkDone(records, paths, replays, branches=frozenset(filter(None, branches))))


def _line_ups(
    prefix: tuple[Group, ...], bidders: int
) -> Iterator[tuple[tuple[Group, ...], tuple[int, ...]]]:
    for rest in product(Group, repeat=bidders - len(prefix)):
        for order in permutations(members(prefix + rest, Group.UNIFORM)):
            yield prefix + rest, order


class _Tracer:
    def __init__(self, question: Question) -> None:
        self.flow = Flow(question.bidders, question.items, watching=question.dominant)
        self._items = question.items
        self._mechanism = question.subject.load()
        self._play = Substitution(self.flow.contracts()).function(self._mechanism.play)

    def trace(self, coins: Coins, shown: Coins) -> tuple[str | None, list[int | None] | None]:
        """The branch, and which visit gives each bidder its bundle; None for the second price."""
        flow = self.flow
        flow.start()
        try:
            result = self._play(flow.reports, self._items, coins)
            flow.check()
            if not isinstance(result, Outcome | Trace):
                raise Unfit("the mechanism returns no outcome")
            branch = str(result.branch) if isinstance(result, Trace) else None
            outcome = outcome_in(result)
            return branch, None if outcome is flow.second_price else self._visits_behind(outcome)
        except (Unfit, Exception, SystemExit) as error:
            reason = error if isinstance(error, Unfit) else f"{line_of(error)}: it fails"
            raise Unfit(f"{reason}, with the coins {described(shown)}") from None

    def _visits_behind(self, outcome: Outcome) -> list[int | None]:
        turn_of = {id(sale.bundle): turn for turn, sale in enumerate(self.flow.sales)}
        turns = [turn_of.get(id(bundle)) for bundle in outcome.bundles]
        counted: list[Sale] = []
        rows = zip(self.flow.reports, turns, outcome.bundles, outcome.payments, strict=True)
        for number, (report, turn, bundle, payment) in enumerate(rows):
            if turn is None:
                if not _is_nothing(bundle, payment):
                    raise Unfit(f"bidder {number} gets or pays something outside an auction")
                continue
            sale = self.flow.sales[turn]
            if sale.buyer is not report or id(sale.payment) != id(payment):
                raise Unfit(f"bidder {number} does not get and pay what one visit of its own gave")
            if sale.offer_reads & report.reads:
                raise Unfit(f"the offer to bidder {number} reads its own report")
            counted.append(sale)
        if any(sale.stock is not counted[0].stock for sale in counted):
            raise Unfit("the outcome mixes several auctions")
        return turns

    def replay(self, coins: Coins, branch: str | None, turns: Sequence[int | None] | None) -> None:
        """On plain numbers and with no step replaced, the run must be what was traced."""
        purchases: list[tuple[Bundle, Amount]] = []
        bidders = [_Listener(n, self._items, purchases) for n in range(len(self.flow.reports))]
        played = play(self._mechanism, bidders, self._items, coins)
        purchased = list(zip(played.bundles, played.outcome.payments, strict=True))
        agrees = played.branch == branch and len(purchases) == len(self.flow.sales)
        if agrees and turns is not None:
            agrees = purchased == [(NOTHING, 0) if t is None else purchases[t] for t in turns]
        if not agrees:
            raise Unfit(f"on plain numbers the run differs, with the coins {described(coins)}")


def _is_nothing(bundle: object, payment: object) -> bool:
    return (
        type(bundle) is frozenset and type(payment) in (Fraction, int) and not (bundle or payment)
    )


class _Listener:
    """An additive bidder that notes what it demands, and at what cost."""

    def __init__(self, number: int, items: int, purchases: list[tuple[Bundle, Amount]]) -> None:
        self._valuation = Additive({number % items: 2 + number, (number + 1) % items: 40})
        self._purchases = purchases

    def value(self, bundle: Bundle) -> Amount:
        return self._valuation.value(bundle)

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        bundle = self._valuation.demand(prices, available)
        self._purchases.append((bundle, price_of(bundle, prices)))
        return bundle
