"""Mistakes in the steps and in the result."""

from mistakes.planting import (
    FINAL,
    HAND_OUT,
    ITEM_NAMES_KEPT,
    ITEMS,
    LAST,
    LEARNED,
    LOT,
    ORDER,
    REPRICE,
    SECOND,
    STAT,
    STOP,
    TAKER,
    WINNER,
    before,
)

MISTAKES = {
    "second-price": {
        "first price": (SECOND, "second = bids[winner]"),
        "lowest rival": ("second = max(", "second = min("),
        "rivals before the winner only": ("if i != winner", "if i < winner"),
        "rivals after the winner only": ("if i != winner", "if i > winner"),
        "only the items it names": (LOT, '{winner: (bidders[winner]["named"], second)}'),
        "STAT left out": (WINNER, '(coins["groups"][i] == "stat", -bids[i], i)'),
    },
    "second-price-tie": {
        "the last": (WINNER, "(-bids[i], -i)"),
        "by name": (WINNER, '(-bids[i], bidders[i]["name"])'),
        "the next lower bid": ("if i != winner", "if bids[i] < bids[winner]"),
    },
    "second-price-zero": {"nobody wins": (LOT, f"{LOT} if bids[winner] else {{}}")},
    "second-price-alone": {"pays its bid": ("winner), default=0)", "winner), default=bids[0])")},
    "greedy-stat": {
        "everyone": (STAT, "list(everyone)"),
        "FINAL too": (STAT, STAT.replace('== "stat"', '!= "uniform"')),
        "the best bidder's value": ("return total(value(bidders[i]", "return max(value(bidders[i]"),
        "STAT buys": before("final_prices = [0] * m", "order = stat + order"),
    },
    "greedy-marginal": {
        "values of single items": (TAKER, "(-value(bidders[i], {j}), i)"),
        "values of whole bundles": (TAKER, "(-value(bidders[i], held[i] | {j}), i)"),
    },
    "greedy-order": {
        "descending": (ITEMS, "for j in reversed(range(m)):"),
        "as text": (ITEMS, "for j in sorted(range(m), key=str):"),
        "by name": (
            ITEMS,
            'for j in sorted(range(m), key=memory["items"].__getitem__):',
            *ITEM_NAMES_KEPT,
        ),
        "best item first": (
            ITEMS,
            "for j in sorted(range(m), key=lambda j: -max(value(bidders[i], {j}) for i in stat)):",
        ),
    },
    "greedy-tie": {
        "the last": (TAKER, "(-gain[i], -i if gain[i] else i)"),
        "by name": (TAKER, '(-gain[i], bidders[i]["name"])'),
        "whoever holds less": (TAKER, "(-gain[i], len(held[i]) if gain[i] else 0, i)"),
    },
    "greedy-zero-gain": {
        "left out": (HAND_OUT, f"if gain[taker]: {HAND_OUT}"),
        "to the last": (TAKER, "(-gain[i], i if gain[i] else -i)"),
        "to the first who names it": (TAKER, '(-gain[i], j not in bidders[i]["named"], i)'),
        "to bidder 0": (HAND_OUT, f"if gain[taker] or 0 in stat: {HAND_OUT}"),
    },
    "uniform-order": {
        "ascending": (ORDER, 'order, r = sorted(coins["order"]),'),
        "backwards": (ORDER, 'order, r = coins["order"][::-1],'),
        "the inverse permutation": before(
            "final_prices = [0] * m",
            "order = [sorted(order)[order.index(i)] for i in sorted(order)]",
        ),
        "only in the chunk that stops": (
            "auction(bidders, order,",
            'auction(bidders, order if coins["stop_at"] == k else sorted(order),',
        ),
    },
    "uniform-stop": {
        "chunks from 0": (STOP, 'if coins["stop_at"] == k - 1:'),
        "always the first": (STOP, 'if coins["stop_at"]:'),
        "the last means go on": (STOP, 'if coins["stop_at"] == k < alpha:'),
        "only if it sold": (STOP, 'if coins["stop_at"] == k and sold:'),
    },
    "uniform-afresh": {
        name: (
            "[offer] * m",
            f"[offer if k == 1 or j {test} sold else 10**30 for j in range(m)]",
        )
        for name, test in (("only what is left", "not in"), ("only what was sold", "in"))
    }
    | {
        "only those who bought": before(
            "for j in sold:", "order = [i for i in order if sales[i][0]]", 8
        )
    },
    "reprice-bin": {
        "the auction's price": (LEARNED, "offer"),
        "not halved": (LEARNED, "p((k - 1) * w + r)"),
        "r from 0": (LEARNED, "p((k - 1) * w + r - 1) / 2"),
        "the first chunk's bin": (LEARNED, "p(r) / 2"),
    },
    "reprice-replace": {
        "the first stays": (REPRICE, "final_prices[j] = final_prices[j] or learned"),
        "added": (REPRICE, "final_prices[j] += learned"),
        "not in the last chunk": (REPRICE, f"if k < alpha: {REPRICE}"),
    },
    "reprice-keep": {
        "reset in each chunk": before("for j in sold:", "final_prices = [0] * m", 8),
        "reset in each chunk that sells": before(
            "for j in sold:", "if sold: final_prices = [0] * m", 8
        ),
    },
    "reprice-unsold": {
        "the first offer": ("final_prices = [0] * m", "final_prices = [p(1) / 2] * m"),
        "withdrawn": ("final_prices = [0] * m", "final_prices = [10**30] * m"),
        "repriced with the rest": ("for j in sold:", "for j in range(m) if sold else ():"),
    },
    "final-order": {
        "descending": (FINAL, f"{FINAL}[::-1]"),
        "by name": (FINAL, f'sorted({FINAL}, key=lambda i: bidders[i]["name"])'),
        "as text": (FINAL, f"sorted({FINAL}, key=str)"),
    },
    "final-only": {
        "UNIFORM buys again": (FINAL, FINAL.replace('== "final"', '!= "stat"')),
        "the last chunk's sales stand": (LAST, LAST.replace('"final", ', '"final", sales | ')),
        "what it sold is gone": before(LAST, "for j in sold: final_prices[j] = 10**30"),
    },
    "empty-group": {
        f"no {group} means {effect}": before("final_prices = [0] * m", f"if not {group}: {action}")
        for group in ("stat", "order", "final")
        for effect, action in (
            ("one lot", 'return mechanism(bidders, m, coins | {"grand_bundle": True})'),
            ("a stop", 'coins = coins | {"stop_at": coins["stop_at"] or 1}'),
        )
    },
    "result-form": {
        "over 1": ("return str(number)", 'return "%d/%d" % Fraction(number).as_integer_ratio()'),
        "decimals": ("return str(number)", 'return f"{float(number):g}"'),
        "items by name": ("[items[j] for j in sorted(got)]", "sorted(items[j] for j in got)"),
        "numbers as text": ("sorted(got)", "sorted(got, key=str)"),
        "losers left out": ("for b, got, _ in rows},", "for b, got, _ in rows if got},"),
    },
    "mixed": {
        "bidders kept from an earlier case": (
            "[read_bidder(entry, number) for",
            '[memory.setdefault((entry["name"], len(items)), read_bidder(entry, number)) for',
        ),
    },
}
