"""The text of docs/welfare.md. Every figure in it is computed from the rows."""
# ruff: noqa: E501  (The rows of a Markdown table cannot be wrapped.)

from collections.abc import Callable, Iterable, Sequence
from math import hypot
from statistics import fmean
from typing import Final

from benchmarks.welfare_measure import (
    FEWEST_ORDERS,
    FEWEST_ROUNDS,
    FREE,
    LEARNED,
    MOST_ORDERS,
    MOST_ROUNDS,
    MarketRow,
    Share,
)

_LARGE: Final = 256
_WITH_A_GIANT: Final = ("dominant", "crowded-out")
_APART_FROM_THE_TEN: Final = ("hard0000", "AdWords")

_PAGE: Final = """\
<!-- Written by `python -m benchmarks.welfare`. Edit benchmarks/welfare_page.py. -->
# How much welfare it gets

From {least} items on, [`learned-prices`](mechanism.md#learned-prices) gets {learned} of the optimum on the generated markets
without a dominant bidder, and {cats} on average on ten CATS files. It is this project's own mechanism, not the paper's. The paper's
`dobzinski` gets {paper} and {cats_paper}: its gain is asymptotic, and does not show at any size on this page.

![Share of the optimum against the number of items, for each family and mechanism](welfare.png)

The picture shows each [mechanism](mechanism.md) on each [family of markets](evaluation.md#generated-markets).
The shaded bands, mostly too thin to see, are two standard errors each way.

## Which one to use

| if | use | because |
|---|---|---|
| you can collect whole valuations and solve for the optimum | `vcg` | it is truthful and gets 100%. The optimum was settled exactly on {settled} of these {markets} markets, though VCG needs one more for each winner |
| the market is too large for that, or the bidders only answer queries | `learned-prices` | it needs to be told nothing, and has the figures above |
| one bidder may be worth most of the optimum | `second-price` | it gets {lot} of `dominant` and `crowded-out`, but as little as {lot_worst} elsewhere |
| you know the range of values, and want a useful bound on the worst case | `uniform-price --value-range` | its [guarantee](mechanism.md#uniform-price) has small constants, and it gets {told} where `learned-prices` gets {learned} |
| you know good prices, or few bidders want the same items | `fixed-price` | even free items give {free} on the random XOS families, but {free_worst} when low bidders come first |
| nobody has a reason to lie | the optimum, or `greedy` | greedy gets {greedy} of every XOS market here, though it can do far worse on others, and on `xor` |
| you study, teach or build on the O(√log m) bound | `dobzinski` | of the truthful mechanisms here that need only polynomially many queries, it has the best guarantee as m grows |

These families are not worst cases for any of the mechanisms, so try [`xos-auction evaluate`](evaluation.md) on your own market.

## Where `learned-prices` does badly

**A rare bidder that is worth far more than the rest.** Prices learned from a crowd let the crowd buy. On `dominant` the crowd
buys slowly, and the mechanism gets {dominant} from {least} items on. On `crowded-out` the first buyer takes everything, and it gets {crowded},
where `dobzinski` gets {crowded_paper}. Only the one run in 100 that goes to `dobzinski` guards against this.

**Little competition.** If hardly anyone wants the same items, any price only turns buyers away. Giving everything away,
which is `fixed-price` at 0, is ahead on {free_ahead} of the {large_markets} generated markets from {least} items on, by up to {free_lead} points.
It is ahead on AdWords too, and gets {cats_free} on the CATS files, where learning prices adds almost nothing. But it gets
next to nothing on `low-competitors` and `case-iib`, whose low bidders come first in the file.

**Many bidders for items of very unequal worth.** Two prices cannot fit them all, so the first comers get dear items too cheaply.
No family here is of that kind.

## Where the paper's mechanism loses

On the random XOS markets, `dobzinski` gets {small} of the optimum with 4 items, and {large} with {top:,}. The simpler
`uniform-price` gets {simple} at that size, although its guarantee is only O(log m). It is ahead by more than two standard
errors on {ahead} of the {markets} markets.

Half of all runs sell everything to one bidder, which brings next to nothing in a large market with no dominant
bidder. In the other half, only a third of the bidders may buy. If each item has one
taker, that leaves about a sixth of the optimum before any price is wrong.

Its way of learning prices does pay where the paper says it should. On `case-iib` with {top:,} items, a run that ends in one of
Step 7's auctions gets {iib_uniform}, and one that reaches the final auction gets {iib_final}. But fewer than one run in five gets
that far, and `uniform-price` simply hits a good price often enough.

## Figures

Expected welfare in percent of the optimum, with {top:,} items. The picture and the data have the other sizes. `vcg` was not run, since it gets
100 whenever it finishes.

{table}

### Other markets of each family

The least and the most over {seeds} more markets with {other_items} items, from the seeds {first_seed} to {last_seed}. No constant of `learned-prices` was chosen
on these. Its rare runs of `dobzinski` count as 0 here. The markets share their orders, so a row shares its sampling
error, which is at most {other_error:.1f} points.

{others}

### Outside data

The first ten files are from the Combinatorial Auction Test Suite (CATS) of Leyton-Brown, Pearson and Shoham, as is `hard0000`. Their
bidders are not XOS, so no guarantee applies. AdWords is described in the [benchmarks](benchmarks.md#adwords). None of them is part of this project.

{files}

## Method

`python -m benchmarks.welfare FILE...`, run in a checkout with the `optimum` and `plot` extras, makes this page, the picture and
[the data](welfare.json). The files are the outside data; without them, their figures are kept. It takes about 15 minutes of
CPU time on an AMD EPYC. `--jobs` spreads the work, and `--redraw` measures only what the data lacks.

Each generated market is `xos-auction generate FAMILY --items M --seed 0`. A figure without ± is an exact expectation,
rounded. The others are the mean and standard error of {fewest} to {most} seeded rounds, fewer on larger markets. A round
draws fresh groups and a fresh order, runs the mechanism once for each way that it can end, and weights those runs
by their chances. That is less noisy than `evaluate --samples`. For `learned-prices`, the mean of {fewest_orders} to {most_orders} orders has the
weight 99/100, and the figure for `dobzinski` has the rest. The error is itself rough when the rounds are
few, and does not cover the choice of the market.

The constants of `learned-prices` were chosen by trying a few on these families and on the ten CATS files, and AdWords
led to the choice of two prices at a time. So only the other markets of each family are an independent test.

"Told the range" means that the mechanism is given the least and the most that a single item is worth to anyone.
A real seller has to know that in advance, so those columns are a best case. Where the optimum was only bounded,
the shares refer to its upper bound, which is at most {gap:.2%} too high.
"""


def page(rows: Sequence[MarketRow], others: Sequence[MarketRow], files: Sequence[MarketRow]) -> str:
    def span(label: str, wanted: Callable[[MarketRow], bool]) -> str:
        return _span(row.shares[label].ratio for row in rows if wanted(row))

    def large_of(family: str) -> Callable[[MarketRow], bool]:
        return lambda row: row.items >= _LARGE and row.family == family

    def is_broad(row: MarketRow) -> bool:
        return row.items >= _LARGE and row.family not in _WITH_A_GIANT

    def is_random_xos(row: MarketRow) -> bool:
        return row.family in ("additive", "unit-demand", "xos", "budget-additive", "coverage")

    top = max(row.items for row in rows)
    (case_iib,) = (row for row in rows if (row.family, row.items) == ("case-iib", top))
    large = [row.shares for row in rows if row.items >= _LARGE]
    cats = [row.shares for row in files if row.family not in _APART_FROM_THE_TEN]
    seeds = sorted({row.seed for row in others})
    return _PAGE.format(
        top=top,
        least=_LARGE,
        markets=len(rows),
        large_markets=len(large),
        learned=span(LEARNED, is_broad),
        paper=span("dobzinski", is_broad),
        told=span("uniform-price, told the range", is_broad),
        cats=f"{fmean(shares[LEARNED].ratio for shares in cats):.0%}",
        cats_free=f"{fmean(shares[FREE].ratio for shares in cats):.0%}",
        cats_paper=f"{fmean(shares['dobzinski'].ratio for shares in cats):.0%}",
        dominant=span(LEARNED, large_of("dominant")),
        crowded=span(LEARNED, large_of("crowded-out")),
        crowded_paper=span("dobzinski", large_of("crowded-out")),
        free_ahead=sum(_is_ahead(shares[FREE], shares[LEARNED]) for shares in large),
        free_lead=round(100 * max(own[FREE].ratio - own[LEARNED].ratio for own in large)),
        small=span("dobzinski", lambda row: is_random_xos(row) and row.items == 4),
        large=span("dobzinski", lambda row: is_random_xos(row) and row.items == top),
        simple=span("uniform-price", lambda row: is_random_xos(row) and row.items == top),
        ahead=sum(_is_ahead(r.shares["uniform-price"], r.shares["dobzinski"]) for r in rows),
        settled=sum(row.gap == 0 for row in rows),
        lot=span("second-price", lambda row: row.family in _WITH_A_GIANT),
        lot_worst=f"{min(row.shares['second-price'].ratio for row in rows):.2%}",
        free=span(FREE, is_random_xos),
        free_worst=f"{min(row.shares[FREE].ratio for row in rows):.2%}",
        greedy=span("greedy", lambda row: row.family != "xor"),
        iib_uniform=f"{case_iib.shares['dobzinski'].given_branch['uniform']:.0%}",
        iib_final=f"{case_iib.shares['dobzinski'].given_branch['final']:.0%}",
        fewest=FEWEST_ROUNDS,
        most=MOST_ROUNDS,
        fewest_orders=FEWEST_ORDERS,
        most_orders=MOST_ORDERS,
        gap=max(row.gap for row in (*rows, *others, *files)),
        table=_table("family", [row for row in rows if row.items == top]),
        seeds=len(seeds),
        first_seed=seeds[0],
        last_seed=seeds[-1],
        other_items=others[0].items,
        other_error=100 * max(row.shares[LEARNED].error for row in others),
        others=_ranges(others),
        files=_table("file", files),
    )


def _is_ahead(one: Share, other: Share) -> bool:
    return one.ratio - other.ratio > 2 * hypot(one.error, other.error)


def _span(ratios: Iterable[float]) -> str:
    ascending = sorted(ratios)
    return " to ".join(dict.fromkeys(f"{ratio:.0%}" for ratio in (ascending[0], ascending[-1])))


def _table(first: str, rows: Sequence[MarketRow]) -> str:
    lines = [[row.family, f"{row.bidders:,}", *map(_cell, row.shares.values())] for row in rows]
    return _markdown([first, "bidders", *rows[0].shares], lines)


def _ranges(rows: Sequence[MarketRow]) -> str:
    labels = list(rows[0].shares)
    lines = [
        [
            family,
            *(_span(r.shares[own].ratio for r in rows if r.family == family) for own in labels),
        ]
        for family in dict.fromkeys(row.family for row in rows)
    ]
    return _markdown(["family", *labels], lines)


def _markdown(titles: Sequence[str], lines: Sequence[Sequence[str]]) -> str:
    rule = ["---", *["--:"] * (len(titles) - 1)]
    return "\n".join(f"| {' | '.join(line)} |" for line in (titles, rule, *lines))


def _cell(share: Share) -> str:
    error = f" ± {max(0.1, 100 * share.error):.1f}" if share.error else ""
    return f"{100 * share.ratio:.1f}{error}"
