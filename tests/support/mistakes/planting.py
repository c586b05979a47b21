"""Editing the text of naive_port.py, and the places in it that the mistakes edit."""

import math
import unicodedata
from pathlib import Path

SOURCE = (Path(__file__).parents[1] / "naive_port.py").read_text()
TYPES = ("additive", "unit_demand", "xos", "budget_additive", "coverage", "xor")


def planted(edit, name="port"):
    """The namespace of the naive port after replacing old with new, for each pair in the edit."""
    source = SOURCE
    for old, new in zip(edit[::2], edit[1::2], strict=True):
        assert source.count(old) == 1, f"{old!r} occurs {source.count(old)} times"
        source = source.replace(old, new)
    tools = {"math": math, "unicodedata": unicodedata, "wrap": wrap, "climb": climb}
    namespace = {"__name__": name, "memory": {}, **tools}
    exec(source, namespace)
    return namespace


def wrap(integer, bits):
    return (integer + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def climb(pool, rank, choose):
    """Demand by adding one item at a time, while that helps."""
    taken = []
    while better := [j for j in pool if j not in taken and rank([*taken, j]) < rank(taken)]:
        taken.append(choose(better, taken))
    return sorted(taken)


def before(line, statement, indent=4):
    return line, f"{statement}\n{' ' * indent}{line}"


RANK = "return -profit, len(bundle), -uncapped, bundle"
CHOICE = "return min(bundles, key=rank)"
POOL = 'pool = sorted(available & bidder["named"])'
AMOUNT = "return Fraction(written)"
TOTAL = "return sum(amounts, Fraction(0))"
LOG = "next(log for log in count(1) if 2**log >= m)"
ALPHA = "next(alpha for alpha in count(1) if alpha**2 >= log)"
WIDTH = "next(w for w in count(1) if alpha * w >= 4 * log)"
SCALE = "scale = Fraction(1)"
DIGEST = '.digest(), "big")'
TEXT = "{seed}/{label}/{attempt}"
SHUFFLE = "range(len(order) - 1, 0, -1)"
WINNER = "(-bids[i], i)"
SECOND = "second = max((bids[i] for i in everyone if i != winner), default=0)"
LOT = "{winner: (range(m), second)}"
STAT = '[i for i in everyone if coins["groups"][i] == "stat"]'
FINAL = '[i for i in everyone if coins["groups"][i] == "final"]'
TAKER = "(-gain[i], i)"
HAND_OUT = "held[taker].add(j)"
ITEMS = "for j in range(m):"
ORDER = 'order, r = coins["order"],'
PRICE = "2**b * scale / m**2"
OFFER = "p((k - 1) * w + 1) / 2"
LEARNED = "p((k - 1) * w + r) / 2"
STOP = 'if coins["stop_at"] == k:'
REPRICE = "final_prices[j] = learned"
LAST = 'return "final", auction(bidders, final, final_prices)'
NUMBER = "{name: j for j, name in enumerate(items)}"


def ranked(name, key, types):
    """The same wrong tie rule, in one valuation type at a time."""
    return {
        f"{name} ({kind})": before(RANK, f'if bidder["type"] == "{kind}": return {key}', 8)
        for kind in types
    }


def chosen(name, bundle, types):
    return {
        f"{name} ({kind})": before(CHOICE, f'if bidder["type"] == "{kind}": return {bundle}')
        for kind in types
    }


def integers_of(bits):
    wrapped = f"Fraction(wrap(exact.numerator, {bits}), wrap(exact.denominator, {bits}) or 1)"
    return TOTAL, f"exact = sum(amounts, Fraction(0)); return {wrapped}"


def names_by(function):
    number = f"{{a: [{function}(b) for b in items].index({function}(a)) for a in items}}"
    return NUMBER, number


ITEM_NAMES_KEPT = before("number = {name", 'memory["items"] = items')
NOT_ADDITIVE = TYPES[1:]
BUNDLED = ("xos", "budget_additive", "coverage", "xor")
UNCAPPED = ("unit_demand", "xos", "coverage", "xor")
PROFIT_SIZE = "-profit, len(bundle), -uncapped"
