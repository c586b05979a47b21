"""Vectors for how amounts, names and results are written, and for amounts that are hard to hold."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from authoring.notation import (
    ANCHOR,
    Draft,
    additive,
    at_price_one,
    capped,
    final,
    instance,
    market,
    one_lot,
    scale_shown,
    stat,
    uniform,
    unit,
    xor,
    xos,
)


def drafts() -> Iterator[Draft]:
    yield from _forms()
    yield from _beyond_doubles()
    yield from _beyond_machine_integers()
    yield from _names()


def _forms() -> Iterator[Draft]:
    for text in ("1.75", "0.05", "7/3", "010", "25e-2", "1.5E+3"):
        request = one_lot(additive(a=9999), additive(a=text))
        yield Draft("amount-forms", f'The string "{text}" is the second price.', request)
    for text in ("0.1", "2.50", "1E-7", "1.5E+3", "9007199254740993", "0.30000000000000001"):
        request = one_lot(additive(a=str(10**16)), additive(a=Decimal(text)))
        yield Draft("amount-number", f"The number {text} is the second price.", request)


def _beyond_doubles() -> Iterator[Draft]:
    hair = Fraction(1, 2**55)
    above = str(2**53 + 1)
    for comment, request in (
        ("0.1 + 0.2 ties with 0.3.", one_lot(additive(a="0.3"), additive(a="0.1", b="0.2"))),
        ("2^53 + 1 beats 2^53.", one_lot(additive(a=str(2**53)), additive(a=above))),
        ("1/3 beats 0.3333333333333333.", one_lot(unit(a="0.3333333333333333"), unit(a="1/3"))),
        ("A profit of 2^-55 is a profit.", at_price_one(additive(a=str(1 + hair)))),
        ("b is better by 2^-55.", at_price_one(unit(a=2, b=str(2 + hair)))),
        (
            "Profits of 0.1 + 0.1 and 0.2 tie.",
            at_price_one(xos({"a": "1.1", "b": "1.1"}, {"c": "1.2"})),
        ),
        ("The budget leaves b a profit of 2^-55.", at_price_one(capped(str(4 + hair), a=3, b=2))),
        ("A greedy welfare of 1 + 2^-55 rounds up to 2.", scale_shown(additive(a=str(1 + hair)))),
        (
            "0.2 + 0.4 + 0.3 + 0.1 is exactly 1.",
            scale_shown(additive(a="0.2", b="0.4", c="0.3", d="0.1")),
        ),
        (
            "In greedy, a gain larger by 2^-55 wins.",
            scale_shown(unit(a=3, b=3), unit(a=str(3 + hair))),
        ),
        ("A greedy welfare of 1e-400 is not 0.", scale_shown(additive(a="1e-400"))),
        ("2e400 beats 1e400.", one_lot(additive(a="1e400"), additive(a="2e400"))),
    ):
        yield Draft("amount-exact", comment, request)


def _beyond_machine_integers() -> Iterator[Draft]:
    for bits in (31, 63, 64, 128):
        half = str(2 ** (bits - 1))
        request = one_lot(additive(a=half, b=half), additive(a=half))
        yield Draft("amount-wide", f"Two values add up to 2^{bits}.", request)
    primes = additive(a="1/4294967291", b="1/4294967279", c="1/4294967231")
    comment = "Three denominators of 32 bits need a common one of 96."
    yield Draft("amount-wide", comment, one_lot(additive(a=1), primes))
    close = unit(a="3037000499/3037000500"), unit(a="3037000500/3037000499")
    yield Draft("amount-wide", "Comparing these by cross products passes 2^63.", one_lot(*close))
    seats = stat(additive(a=str(2**62))), uniform(additive(a=str(2**62 + 1)))
    request = market(*seats, final(additive(a="1e30")), r=4)
    yield Draft("amount-wide", "A scale of 2^62 gives a final price of 2^65.", request)
    request = scale_shown(additive(a=f"1/{2**62}"), items="abc")
    yield Draft("amount-wide", "A scale of 2^-62 is divided by 9.", request)
    items = [f"i{number}" for number in range(257)]
    seats = stat(additive(i0=1)), uniform(additive(i0=10**6))
    request = market(*seats, final(additive(i0=10**6)), items=items, r=12)
    yield Draft("amount-wide", "Bin 36 is past a 32-bit shift.", request)


def _names() -> Iterator[Draft]:
    for comment, names in (
        ("Names that look like numbers are not numbers.", ("2", "10", "0", "1")),
        ("Letter case and spaces tell names apart.", ("a", "A", " a", "a ")),
        ("Names that JavaScript objects have.", ("__proto__", "constructor", "toString", "length")),
        ("Names that JSON escapes.", ('"1.5"', "back\\slash", "two\nlines", "tab\t")),
        ("Names beyond ASCII are not normalised.", ("\u00e9", "e\u0301", "\u5317", "\U0001f4e1")),
    ):
        first, second, third, _ = names
        seats = (
            stat(additive(**{third: 16})),
            uniform(additive(**{first: 2})),
            final(additive(**{first: 3, second: 1})),
            final(unit(**{second: 5, third: 4})),
        )
        yield Draft("names", comment, market(*seats, items=names, names=names))
    plain = instance([additive(a=3), additive(b=2)])
    for key, extra in (("version", 1), ("comment", 'Free text, with a "quote" and 0.1 in it.')):
        seeded = {"instance": {key: extra, **plain}, "seed": 1}
        yield Draft("optional-keys", f"The instance has a {key}.", seeded)

    for comment, request in (
        ("6/4 is paid as 3/2.", one_lot(unit(a=9), unit(a="6/4"))),
        ("1/2 + 3/2 is paid as 2, not 2/1.", one_lot(unit(a=9), additive(a="1/2", b="3/2"))),
        ("Items are listed as in the instance.", at_price_one(xor(abd=9), items="dbca")),
        (
            "Item 2 is listed before item 10.",
            at_price_one(unit(), additive(k=5, c=5), items="abcdefghijk"),
        ),
        ("Bidders who get nothing are listed too.", market(ANCHOR, uniform(unit()), final(unit()))),
    ):
        yield Draft("result-form", comment, request)
