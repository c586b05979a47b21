"""Mistakes in demand."""

from mistakes.planting import (
    BUNDLED,
    CHOICE,
    ITEM_NAMES_KEPT,
    NOT_ADDITIVE,
    PROFIT_SIZE,
    TYPES,
    UNCAPPED,
    before,
    chosen,
    ranked,
)

MISTAKES = {
    "demand-profit": {
        **ranked("value, not profit", "-value(bidder, bundle) * (profit > 0), len(bundle)", TYPES),
        **chosen(
            "best item first",
            "climb(pool, rank, lambda js, s: min(js, key=lambda j: rank([*s, j])))",
            BUNDLED,
        ),
        **chosen(
            "best ratio first",
            "climb(pool, rank, lambda js, s: "
            'min(js, key=lambda j: prices[j] / bidder["values"][j]))',
            ["budget_additive"],
        ),
        **chosen(
            "whole clauses only",
            'min([[], *(sorted(available & set(c)) for c in bidder["clauses"])], key=rank)',
            ["xos"],
        ),
        **chosen(
            "no item is skipped",
            "min([pool[a:b] for b in range(len(pool) + 1) for a in range(b + 1)], key=rank)",
            ["budget_additive"],
        ),
        **ranked(
            "never past the budget",
            f'uncapped > bidder["budget"], {PROFIT_SIZE}, bundle',
            ["budget_additive"],
        ),
    },
    "demand-available": {
        "sold twice": ("available -= set(bought)", "pass"),
        **chosen(
            "demand cut down afterwards",
            "[j for j in demand(bidder, prices, set(range(len(prices)))) if j in available] "
            "if len(available) < len(prices) else min(bundles, key=rank)",
            NOT_ADDITIVE,
        ),
    },
    "demand-break-even": ranked("buys at no profit", "-profit, -cost, len(bundle), bundle", TYPES),
    "demand-free": {
        **chosen(
            "takes what is free",
            "sorted({*min(bundles, key=rank), *(j for j in pool if prices[j] == 0)})",
            TYPES,
        ),
        "takes free items it never named": (
            CHOICE,
            f"{CHOICE} + [j for j in available - set(pool) if prices[j] == 0]",
        ),
    },
    "demand-fewest": {
        **ranked("size ignored", "-profit, -uncapped, bundle", BUNDLED),
        **ranked("cheapest first", "-profit, cost, len(bundle), -uncapped, bundle", BUNDLED),
    },
    "demand-uncapped": {
        **ranked("sum ignored", "-profit, len(bundle), bundle", ["budget_additive"]),
        **ranked("smallest sum", "-profit, len(bundle), uncapped, bundle", ["budget_additive"]),
        **ranked("capped sum", "-profit, len(bundle), -cost, bundle", ["budget_additive"]),
        **ranked("cheapest", "-profit, len(bundle), cost, -uncapped, bundle", ["budget_additive"]),
        **ranked("larger value", "-profit, len(bundle), -value(bidder, bundle), bundle", UNCAPPED),
    },
    "demand-lexicographic": {
        **ranked("last list", f"{PROFIT_SIZE}, [-j for j in bundle]", NOT_ADDITIVE),
        **ranked("as text", f"{PROFIT_SIZE}, str(bundle)", NOT_ADDITIVE),
        **ranked("cheapest", f"{PROFIT_SIZE}, cost, bundle", UNCAPPED),
        **ranked("smallest bit mask", f"{PROFIT_SIZE}, bundle[::-1]", ("xos", "coverage", "xor")),
        **ranked("smallest sum of numbers", f"{PROFIT_SIZE}, sum(bundle), bundle", ["xor"]),
        **ranked("first item only", f"{PROFIT_SIZE}, bundle[:1], [-j for j in bundle]", ["xos"]),
        **{
            name: (*edit, *ITEM_NAMES_KEPT)
            for name, edit in ranked(
                "by name", f'{PROFIT_SIZE}, [memory["items"][j] for j in bundle]', NOT_ADDITIVE
            ).items()
        },
        **{
            f"{which} listed ({kind})": before(
                CHOICE,
                f'if bidder["type"] == "{kind}": '
                f"return min([[], *{listed}[::{step}]], "
                "key=lambda b: (not set(b) <= available, rank(b)[:2]))",
            )
            for which, step in (("first", 1), ("last", -1))
            for kind, listed in (
                ("unit_demand", '[[j] for j in bidder["values"]]'),
                ("xos", '[[j for j in c if c[j] > prices[j]] for c in bidder["clauses"]]'),
                ("xor", '[b for b, _ in bidder["bids"]]'),
            )
        },
        **chosen(
            "bids not sorted",
            'min([[], *(b for b, _ in bidder["bids"] if set(b) <= available)], key=rank)',
            ["xor"],
        ),
    },
}
