"""docs/specification.md, transcribed as plainly as possible. It shares no code with the reference.

The tests plant mistakes in it by replacing pieces of this text.
"""

import json
import sys
from fractions import Fraction
from hashlib import sha256
from itertools import combinations, count


def amount(written):
    return Fraction(written)


def total(amounts):
    return sum(amounts, Fraction(0))


def spell(number):
    return str(number)


def read_bidder(entry, number):
    """The bidder, with item numbers for names, and the set of items that it names."""

    def table(amounts):
        return {number[name]: amount(written) for name, written in amounts.items()}

    bidder = {
        "name": entry["name"],
        "type": entry["type"],
        "values": table(entry.get("values", {})),
        "budget": amount(entry.get("budget", 0)),
        "clauses": [table(clause) for clause in entry.get("clauses", [])],
        "covers": {number[name]: set(own) for name, own in entry.get("covers", {}).items()},
        "weights": {element: amount(w) for element, w in entry.get("weights", {}).items()},
        "bids": [
            ([number[name] for name in bid["items"]], amount(bid["value"]))
            for bid in entry.get("bids", [])
        ],
    }
    parts = [bidder["values"], bidder["covers"], *bidder["clauses"]]
    bidder["named"] = set().union(*parts, *(items for items, _ in bidder["bids"]))
    return bidder


def sum_over(table, bundle):
    return total(worth for j, worth in table.items() if j in bundle)


def value(bidder, bundle):
    values = bidder["values"]
    match bidder["type"]:
        case "additive":
            return sum_over(values, bundle)
        case "unit_demand":
            return max((values.get(j, 0) for j in bundle), default=0)
        case "xos":
            return max((sum_over(clause, bundle) for clause in bidder["clauses"]), default=0)
        case "budget_additive":
            return min(bidder["budget"], sum_over(values, bundle))
        case "coverage":
            covered = {element for j in bundle for element in bidder["covers"].get(j, ())}
            return total(bidder["weights"][element] for element in covered)
        case "xor":
            inside = [worth for items, worth in bidder["bids"] if set(items) <= set(bundle)]
            return max(inside, default=0)


def demand(bidder, prices, available):
    def rank(bundle):
        cost = total(prices[j] for j in bundle)
        profit = value(bidder, bundle) - cost
        uncapped = sum_over(bidder["values"], bundle) if bidder["type"] == "budget_additive" else 0
        return -profit, len(bundle), -uncapped, bundle

    pool = sorted(available & bidder["named"])
    bundles = [list(some) for size in range(len(pool) + 1) for some in combinations(pool, size)]
    return min(bundles, key=rank)


def shape(m):
    log = next(log for log in count(1) if 2**log >= m)
    alpha = next(alpha for alpha in count(1) if alpha**2 >= log)
    w = next(w for w in count(1) if alpha * w >= 4 * log)
    return alpha, w


def scale_of(welfare):
    if welfare == 0:
        return Fraction(0)
    scale = Fraction(1)
    while scale < welfare:
        scale *= 2
    while scale / 2 >= welfare:
        scale /= 2
    return scale


def coins_of(seed, n, m):
    def draw(label, bound):
        for attempt in count():
            x = int.from_bytes(sha256(f"{seed}/{label}/{attempt}".encode()).digest(), "big")
            if x < 2**256 - 2**256 % bound:
                break
        return x % bound

    alpha, w = shape(m)
    grand = draw("grand_bundle", 2) == 0
    groups = [("stat", "uniform", "final")[draw(f"group/{i}", 3)] for i in range(n)]
    r = 1 + draw("r", w)
    order = [i for i in range(n) if groups[i] == "uniform"]
    for t in range(len(order) - 1, 0, -1):
        other = draw(f"order/{t}", t + 1)
        order[t], order[other] = order[other], order[t]
    stops = [k for k in range(1, alpha + 1) if draw(f"stop/{k}", alpha) == 0]
    stop_at = min(stops, default=None)
    return {"grand_bundle": grand, "groups": groups, "r": r, "order": order, "stop_at": stop_at}


def auction(bidders, visitors, prices):
    available = set(range(len(prices)))
    sales = {}
    for i in visitors:
        bought = demand(bidders[i], prices, available)
        available -= set(bought)
        sales[i] = bought, total(prices[j] for j in bought)
    return sales


def greedy_welfare(bidders, stat, m):
    if not stat:
        return 0
    held = {i: set() for i in stat}
    for j in range(m):
        gain = {i: value(bidders[i], held[i] | {j}) - value(bidders[i], held[i]) for i in stat}
        taker = min(stat, key=lambda i: (-gain[i], i))
        held[taker].add(j)
    return total(value(bidders[i], held[i]) for i in stat)


def mechanism(bidders, m, coins):
    everyone = range(len(bidders))
    if coins["grand_bundle"]:
        bids = [value(bidder, range(m)) for bidder in bidders]
        winner = min(everyone, key=lambda i: (-bids[i], i))
        second = max((bids[i] for i in everyone if i != winner), default=0)
        return "second_price", {winner: (range(m), second)}

    stat = [i for i in everyone if coins["groups"][i] == "stat"]
    final = [i for i in everyone if coins["groups"][i] == "final"]
    order, r = coins["order"], coins["r"]
    scale = scale_of(greedy_welfare(bidders, stat, m))
    alpha, w = shape(m)

    def p(b):
        return 2**b * scale / m**2

    final_prices = [0] * m
    for k in range(1, alpha + 1):
        offer = p((k - 1) * w + 1) / 2
        learned = p((k - 1) * w + r) / 2
        sales = auction(bidders, order, [offer] * m)
        sold = {j for bought, _ in sales.values() for j in bought}
        if coins["stop_at"] == k:
            return "uniform", sales
        for j in sold:
            final_prices[j] = learned
    return "final", auction(bidders, final, final_prices)


def respond(line):
    request = json.loads(line, parse_float=Fraction)
    instance = request["instance"]
    items = instance["items"]
    number = {name: j for j, name in enumerate(items)}
    bidders = [read_bidder(entry, number) for entry in instance["bidders"]]
    coins = request.get("coins") or coins_of(request["seed"], len(bidders), len(items))
    branch, outcome = mechanism(bidders, len(items), coins)
    rows = [(bidder, *outcome.get(i, ([], 0))) for i, bidder in enumerate(bidders)]
    return {
        "version": 1,
        "branch": branch,
        "coins": coins,
        "allocation": {b["name"]: [items[j] for j in sorted(got)] for b, got, _ in rows},
        "payments": {b["name"]: spell(paid) for b, _, paid in rows},
        "welfare": spell(total(value(b, got) for b, got, _ in rows)),
        "revenue": spell(total(paid for _, _, paid in rows)),
    }


if __name__ == "__main__":
    for request_line in sys.stdin:
        print(json.dumps(respond(request_line)), flush=True)
