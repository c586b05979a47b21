"""Vectors for the six valuation types and for demand."""

from collections.abc import Iterator

from authoring.notation import (
    Draft,
    additive,
    at_price_one,
    at_prices,
    capped,
    coverage,
    one_lot,
    scale_shown,
    unit,
    xor,
    xos,
)
from xos_auction.conformance.cases import Document


def drafts() -> Iterator[Draft]:
    yield from _values()
    yield from _profit()
    yield from _nothing_in_vain()
    yield from _fewest()
    yield from _uncapped()
    yield from _lexicographic()


def _in_both_auctions(flags: str, comment: str, buyer: Document) -> Iterator[Draft]:
    """Listing the second buyer backwards defeats both "first found" and "last found"."""
    yield Draft(flags, f"At price 1: {comment}", at_price_one(buyer))
    backwards = {key: _reversed(field) for key, field in buyer.items()}
    request = at_prices(backwards, a=1, b=1, c=1, d=1)
    yield Draft(flags, f"At final prices of 1, listed backwards: {comment}", request)


def _reversed(field: object) -> object:
    if isinstance(field, dict):
        return dict(reversed(field.items()))
    return field[::-1] if isinstance(field, list) else field


def _values() -> Iterator[Draft]:
    for flag, comment, bidder in (
        ("additive", "3 + 2 + 4 is 9; c is worth 0", additive(a=3, b=2, d=4)),
        ("unit-demand", "the best of 3, 7 and 2 is 7", unit(a=3, b=7, d=2)),
        ("xos", "the middle clause gives 7", xos({"a": 4}, {"a": 2, "b": 5}, {"c": 3})),
        ("budget-additive", "4 + 3 + 5 is capped at 7", capped(7, a=4, b=3, d=5)),
        ("coverage", "y counts once", coverage({"a": "xy", "b": "yz"}, x=2, y=3, z=2, w=9)),
        ("xor", "bids are never added", xor(ab=5, c=7, d=3)),
    ):
        yield Draft(flag, f"As the second price: {comment}.", one_lot(additive(a=99), bidder))
        yield Draft(flag, f"In greedy: {comment}.", scale_shown(bidder))
        yield Draft(flag, f"In demand at price 1: {comment}.", at_price_one(bidder))
    for flag, comment, bidder in (
        ("budget-additive", "A sum below the budget is not raised to it.", capped(9, a=2, b=3)),
        ("budget-additive", "A budget of 0 is a budget.", capped(0, a=2, b=3)),
        ("coverage", "An element nobody covers adds nothing.", coverage({"a": "x"}, x=2, y=5)),
        ("xor", "Extra items do not void a bid.", xor(ab=5)),
        ("xor", "A smaller bid can beat a larger one.", xor(abcd=2, b=5)),
    ):
        yield Draft(flag, comment, one_lot(additive(a=99), bidder))
    comment = "The winner's 12 is capped at 7, and its rival's 20 at 6."
    yield Draft("budget-additive", comment, one_lot(capped(6, a=20), capped(7, a=6, b=6)))
    yield Draft("xor", "Part of a bid is worth nothing.", at_price_one(xor(abc=9)))
    repeated: Document = {
        "type": "xor",
        "bids": [{"items": ["a"], "value": value} for value in (2, 5, 3)],
    }
    yield Draft("xor", "Of three bids on one bundle the best counts.", one_lot(xor(a=9), repeated))


def _profit() -> Iterator[Draft]:
    for comment, buyer in (
        ("b costs more than it is worth.", additive(a=3, b="1/2", c="3/2")),
        ("the best clause is not the richest.", xos({"a": 2, "b": 2, "c": 2}, {"d": 5})),
        ("a clause is bought in part.", xos({"a": 5, "b": "1/4", "c": "1/4"}, {"d": 4})),
        ("the best single item is not in the demand.", xos({"a": 4}, {"b": 3, "c": 3})),
        ("a worthless item between two good ones is skipped.", capped(100, a=10, b=0, c=10)),
        ("it pays to go past the budget.", capped(10, a=8, b=7)),
        ("it pays to stop short of the budget.", capped(10, a=7, b=6, c="19/2")),
        (
            "the best single item is not in the demand.",
            coverage({"a": "xy", "b": "wx", "c": "yz"}, w=2, x=3, y=3, z=2),
        ),
        ("b adds less than its price.", coverage({"a": "xy", "b": "yz"}, x=2, y=3, z="1/2")),
        ("the highest bid is not the most profitable.", xor(abc=6, d=5)),
        ("a and b are worth nothing apart.", xor(ab=5, c=3)),
    ):
        yield from _in_both_auctions("demand-profit", comment, buyer)
    for comment, buyer in (
        ("the best item is too dear.", unit(a=18, b=5, d=3)),
        ("two cheap items beat the most profitable one.", capped(40, a=40, b=15, c=15)),
        ("the best value for money is not in the demand.", capped(40, a=40, b=5)),
        ("a budget caps the value, not the payment.", capped(30, a=28, b="3/2", d=1)),
    ):
        request = at_prices(buyer, a=16, b=1, c=1)
        yield Draft("demand-profit", f"At prices 16, 1, 1, 0: {comment}", request)
    for buyer in (
        additive(a=9, b=3),
        unit(a=9, b=3),
        xos({"a": 9, "b": 2}, {"c": 4}),
        capped(6, a=9, b=3, c=3),
        coverage({"a": "xy", "b": "x", "c": "y"}, x=3, y=3),
        xor(ab=9, c=3),
    ):
        comment = f"Item a is gone when the {buyer['type']} bidder comes."
        yield Draft("demand-available", comment, at_price_one(additive(a=2), buyer))


def _nothing_in_vain() -> Iterator[Draft]:
    for buyer in (
        additive(a=1, b=3),
        unit(a=1),
        xos({"a": 1, "b": 3}),
        xos({"a": 1}, {"b": 1}),
        capped(9, a=1, b=3),
        capped(1, a=5),
        coverage({"a": "xy", "b": "yz"}, x=1, y=3, z=2),
        xor(ab=2),
    ):
        comment = f"item a adds exactly its price for the {buyer['type']} bidder."
        yield from _in_both_auctions("demand-break-even", comment, buyer)
    for buyer in (
        additive(a=0, b=3),
        unit(a=2, b=5),
        xos({"a": 2}, {"a": 0, "b": 5}),
        capped(5, a=2, b=5),
        coverage({"a": "x", "b": "xy", "c": ""}, x=2, y=3),
        xor(ab=5, b=5, c=0),
    ):
        comment = f"Beside b, no free item adds value for the {buyer['type']} bidder."
        yield Draft("demand-free", comment, at_prices(buyer, b=1))
        yield Draft("demand-free", f"{comment} Here b is free too.", at_prices(buyer))


def _fewest() -> Iterator[Draft]:
    for comment, buyer in (
        ("c ties with a and b.", xos({"a": 2, "b": 2}, {"c": 3})),
        ("c ties with a and c, whose uncapped sum is larger.", capped(5, a=2, c=4)),
        (
            "c ties with a and b.",
            coverage({"a": "px", "b": "qy", "c": "xy"}, p="1/2", q="1/2", x=2, y=2),
        ),
        ("c and d tie with a, b and c.", xor(abc=6, cd=5)),
    ):
        yield from _in_both_auctions("demand-fewest", comment, buyer)
    for buyer in (
        xos({"a": 1, "b": 1}, {"c": 3}),
        capped(3, a=1, b=1, c=3),
        coverage({"a": "x", "b": "y", "c": "xyz"}, x=1, y=1, z=1),
        xor(ab=2, c=3),
    ):
        comment = f"For the {buyer['type']} bidder, c at 1 ties with a and b for free."
        yield Draft("demand-fewest", comment, at_prices(buyer, c=1))


def _uncapped() -> Iterator[Draft]:
    flag = "demand-uncapped"
    yield from _in_both_auctions(flag, "a and b both fill the budget.", capped(5, a=6, b=7))
    yield from _in_both_auctions(flag, "any two fill the budget.", capped(10, a=6, b=7, c=6, d=8))
    comment = "b at 1 ties with a for free, and its larger value wins."
    yield Draft(flag, comment, at_prices(capped(5, a=4, b=5), b=1))
    for buyer in (
        unit(a=4, b=5),
        xos({"b": 5}, {"a": 4}),
        coverage({"a": "x", "b": "xy"}, x=4, y=1),
        xor(b=5, a=4),
    ):
        comment = f"b at 1 ties with a for free; the {buyer['type']} bidder takes a."
        yield Draft(flag, comment, at_prices(buyer, b=1))


def _lexicographic() -> Iterator[Draft]:
    flag = "demand-lexicographic"
    crossed = coverage({"a": "wx", "b": "wy", "c": "xz", "d": "yz"}, w=2, x=2, y=2, z=2)
    for comment, buyer in (
        ("b comes before c.", unit(b=3, c=3)),
        ("[0, 3] comes before [1, 2].", xos({"b": 3, "c": 3}, {"d": 3, "a": 3})),
        ("[0, 1] comes before [0, 2].", xos({"a": 3, "c": 3}, {"a": 3, "b": 3})),
        ("any two of three fill the budget alike.", capped(6, b=3, c=3, d=3)),
        ("d goes with the first of three equals.", capped(7, a=3, b=3, c=3, d=4)),
        ("[0, 3] comes before [1, 2].", crossed),
        ("a bid's items are sorted before lists are compared.", xor(bc=5, da=5)),
    ):
        yield from _in_both_auctions(flag, comment, buyer)
    for buyer in (
        unit(b=4, a=5),
        xos({"b": 4}, {"a": 5}),
        coverage({"b": "x", "a": "xy"}, x=4, y=1),
        xor(b=4, a=5),
    ):
        comment = f"a at 1 ties with b for free; the {buyer['type']} bidder takes a."
        yield Draft(flag, comment, at_prices(buyer, a=1))
    comment = "[0, 7] comes before [1, 2], though its sum is larger."
    yield Draft(flag, comment, at_price_one(xor(bc=5, ah=5), items="abcdefgh"))
    for buyer in (
        unit(c=3, k=3),
        xos({"k": 3}, {"c": 3}),
        capped(3, k=3, c=3),
        coverage({"k": "x", "c": "x"}, x=3),
        xor(k=3, c=3),
    ):
        comment = f"For the {buyer['type']} bidder, item 2 comes before item 10, unlike in text."
        yield Draft(flag, comment, at_price_one(buyer, items="abcdefghijk"))
        comment = f"For the {buyer['type']} bidder, k is item 0 and comes before c."
        yield Draft(flag, comment, at_price_one(buyer, items="kcba"))
