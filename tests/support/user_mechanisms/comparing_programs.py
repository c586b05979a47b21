"""Random mechanisms for three bidders and one item, made of statements that merging rewrites."""

from random import Random

_START = """
from fractions import Fraction
import numpy
from xos_auction import Outcome

def higher(one, other):
    if one >= other:
        return one
    return other

def both_ways(one, other):
    return (one, other) if one > other else (other, one)

def mechanism(bidders, items):
    bids = [bidder.value(frozenset({0})) for bidder in bidders]
    a, b, c = bids
    x, y, k, pair, seen, nothing = 0, b, 0, (a, 0), [1], None
    rest = iter(range(1000))

    def twice():
        return x + x

    def noted(amount):
        seen.append(2)
        return amount
"""
_END = """
    marks = k + 10 * pair[1] + 100 * isinstance(x, int) + 1000 * sum(seen) + 10**5 * next(rest)
    won = [frozenset({0} if i == k else ()) for i in range(3)]
    return Outcome(won, (x + 7 * pair[0], y, marks + (nothing is None) * 10**8))
"""
_GRAMMAR = {
    "name": ["a", "b", "c", "x", "x", "y", "y"],
    "number": ["0", "1", "2"],
    "order": [">", ">", ">=", "<", "<="],
    "end": ["max", "min"],
    "amount": [
        *["{name}"] * 12,
        *["{number}", "Fraction({number})", "pair[0]", "bids[k]", "twice()", "noted({name})"],
        *["({name} + {name})", "({name} - 1)", "(-{name})", "higher({name}, {name})"],
        *["{end}({name}, {name})", "{end}([{name}, {name}, {number}])", "sorted([a, x, c])[-1]"],
        *["({name} if {test} else {name})", "sum(bids[i] for i in range(3) if i != k)"],
    ],
    "test": [
        *["{amount} {order} {amount}"] * 6,
        *["{name} == {name}", "not {name} {order} {name}", "k == {number}", "k", "x"],
        *["({name}, {number}) {order} pair", "nothing is None or {name} {order} nothing"],
        *["({test}) and ({test})", "({test}) or ({test})", "a > x or (a == x and k < 1)"],
    ],
    "assignment": [
        *["x = {amount}", "y = {amount}", "x, k = {name}, {number}", "y, x = x, {name}"],
        *["pair = {name}, {number}", "nothing = {name}", "x, y = both_ways({name}, {name})"],
        *["x = {name}; y = twice()", "seen = [*seen, {number}]", "k = next(rest) % 3"],
    ],
    "statement": [
        *["if {test}: {assignment}"] * 4,
        "if {test}: {assignment}\nelse: {assignment}",
        "if {test}: {assignment}\nelif {test}: {assignment}",
        "for i, bid in enumerate(bids):\n    if bid {order} x: x, k = bid, i",
        "for i, bid in enumerate(bids):\n    if x {order} bid: continue\n    x, k = bid, i",
        "for i, bid in enumerate(bids):\n    if (bid, i % 2) {order} pair: pair = bid, i % 2",
        "for bid in bids:\n    if bid > x: x, y = bid, x\n    elif bid > y: y = bid",
        "k = {end}(range(3), key=lambda i: bids[i] {sign} i * {number})",
        "k = sorted(range(3), key=bids.__getitem__, reverse={flag})[{place}]",
        "pair = {end}(({name}, {number}), pair, ({name}, {number}))",
        "k = bids.index({end}(bids))",
        "ranking = [(a, 0), (b, 1), (c, 2)]\nranking.sort(reverse={flag})\npair = ranking[{place}]",
        "other = seen if {test} else [5]\nother.append(3)",
        "tied = [i for i in range(3) if bids[i] == {name}]\nk = tied[{place}] if tied[1:] else k",
        "tied = [i for i, bid in enumerate(bids) if bid == {end}(bids)]\nk = tied[-{flag}]",
        "ranked = sorted([(a, 1), ({name}, {number}), (c, 0)], reverse={flag})\npair = ranked[1]",
        "own = []\nown.append(pair)\nown.append(({amount}, k))\npair = {end}(own)",
        "own = []\nown.append(x)\nalias = own\nalias += [y]\nown.append(c)\nx = {end}(own)",
        "notes = {{0: 1}} if {test} else {{1: 2}}\nnotes = {{0: k, **notes}}\nk = notes[0]",
        "t, j = [x, 0], k % 2\nfor bid in bids:\n    if bid {order} t[j]: t[j] = bid\nx, y = t",
        "t = numpy.array([[a, {name}], [c, b]])\nk = int(t.arg{end}(axis={axis})[1])",
        "x, y = numpy.{end}(numpy.array([[a, {name}], [{name}, {number}]]), axis={axis})",
        "x += {amount}",
        "{assignment}",
    ],
    "axis": ["0", "1", "-1"],
    "sign": ["+", "-"],
    "flag": ["True", "False"],
    "place": ["0", "-1", "1"],
}


def program(seed):
    chance = Random(seed)

    class Symbols:
        def __getitem__(self, symbol):
            return chance.choice(_GRAMMAR[symbol]).format_map(self)

    lines = "\n".join(Symbols()["statement"] for _ in range(4)).splitlines()
    return _START + "".join(f"    {line}\n" for line in lines) + _END
