"""What a reader of the table may wonder about."""

from collections.abc import Iterator

from xos_auction.cli.run_report.phrases import money
from xos_auction.core.coins import Group
from xos_auction.core.instance import Instance
from xos_auction.core.outcome import Outcome
from xos_auction.core.trace import Branch, Trace
from xos_auction.formats.wording import listed


def ending(trace: Trace) -> str:
    """Which auction gave the outcome."""
    if trace.branch is Branch.SECOND_PRICE:
        return "The outcome is a second-price auction of all items as one lot."
    if trace.rounds:
        return "The bidders bought in a random order, at prices learned from those before them."
    if trace.branch is Branch.FINAL:
        return "The outcome is the final auction: the FINAL group buys at the learned prices."
    if not trace.chunks:
        return "The outcome is a fixed-price auction at one price for every item."
    last = trace.chunks[-1]
    return (
        f"The outcome is the auction of chunk {last.number}: "
        f"the UNIFORM group buys at {money(last.price)} an item."
    )


def why_empty_or_free(outcome: Outcome, trace: Trace | None) -> Iterator[str]:
    if not any(outcome.bundles):
        yield f"Nothing was sold, because {_cause_of_no_sale(trace)}."
        if trace is not None:
            yield "That is no error: the guarantee is on the average over seeds (see `evaluate`)."
    elif trace is not None and outcome.revenue == 0:
        yield f"Nobody pays, because {_cause_of_no_payment(trace)}."


def _cause_of_no_sale(trace: Trace | None) -> str:
    if trace is not None and trace.rounds and trace.rounds[0].first_turn:
        return "no bundle was worth more than its price to a bidder who was allowed to buy"
    if trace is None or not trace.groups:
        return "no bundle was worth more to any bidder than its price"
    buyers = Group.FINAL if trace.branch is Branch.FINAL else Group.UNIFORM
    if buyers not in trace.groups:
        return f"the coins put no bidder in {buyers.name}, the only group that may buy"
    return f"no bundle was worth more to a {buyers.name} bidder than its price"


def _cause_of_no_payment(trace: Trace) -> str:
    if trace.branch is Branch.SECOND_PRICE:
        return "no other bidder values the lot"
    if trace.rounds:
        return "items are free until a bidder has shown a value, and when no more are to come"
    if trace.scale == 0:
        cause = "has a welfare of 0" if Group.STAT in trace.groups else "is empty"
        return f"STAT, the group that sets the scale of all prices, {cause}"
    return "UNIFORM bought none of these items, so their prices stayed at 0"


def not_xos_notice(instance: Instance) -> Iterator[str]:
    if names := instance.maybe_not_xos():
        who = "This bidder" if len(names) == 1 else "These bidders"
        yield f"{who} may not be XOS: {listed(names)}."
        yield "The mechanism stays truthful, but its welfare guarantee needs XOS bidders."
