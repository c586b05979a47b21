"""What the sample mechanisms share."""

from xos_auction import Outcome


def bids_of(bidders, items):
    return [bidder.value(frozenset(range(items))) for bidder in bidders]


def sale(bidders, winner, bundle, price):
    numbers = range(len(bidders))
    return Outcome(
        tuple(frozenset(bundle if number == winner else ()) for number in numbers),
        tuple(price if number == winner else 0 for number in numbers),
    )


def highest_wins(bidders, items, pays_its_bid=False):
    bids = bids_of(bidders, items)
    price = max(bids) if pays_its_bid else sorted(bids)[-2]
    return sale(bidders, bids.index(max(bids)), range(items), price)


def cases(table):
    """A decorator that enters a mechanism, with a part of its report and the check's arguments."""

    def case(expected="", bidders=2, items=1, **options):
        def enter(mechanism, name=None):
            name = name or getattr(mechanism, "play", mechanism).__name__
            table[name] = (
                mechanism,
                expected,
                (bidders, items),
                {"valuations": "additive"} | options,
            )
            return mechanism

        return enter

    return case
