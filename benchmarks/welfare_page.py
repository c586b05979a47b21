"""The text of docs/welfare.md. Every figure in it is computed from the rows."""
# ruff: noqa: E501  (The rows of a Markdown table cannot be wrapped.)

from collections.abc import Callable, Iterable, Sequence
from math import hypot
from typing import Final

from benchmarks.welfare_measure import FEWEST_ROUNDS, MOST_ROUNDS, MarketRow, Share

_TOLD: Final = "uniform-price, told the range"

_PAGE: Final = """\
<!-- Written by `python -m benchmarks.welfare`. Edit benchmarks/welfare_page.py. -->
# How much welfare it gets

On the random XOS markets here, `dobzinski` gets {small} of the optimum with 4 items, and {large} with
{top:,}. The simpler `uniform-price` gets {simple} at that size, although its guarantee is only O(log m). It is
ahead by more than two standard errors on {ahead} of the {markets} markets measured. The paper's gain is
asymptotic, and does not show at any size on this page.

![Share of the optimum against the number of items, for each family and mechanism](welfare.png)

The picture shows each [mechanism](mechanism.md) on each [family of markets](evaluation.md#generated-markets).
The shaded bands, mostly too thin to see, are two standard errors each way.

## Which one to use

| if | use | because |
|---|---|---|
| you can collect whole valuations and solve for the optimum | `vcg` | it is truthful and gets 100%. The optimum was settled exactly on {settled} of these {markets} markets, though VCG needs one more for each winner |
| you cannot, but know the range of values beforehand | `uniform-price --value-range` | it gets {told} from 64 items on, where no bidder is dominant |
| you know nothing about the values | `uniform-price` | it gets {blind} on those markets, where `dobzinski` gets {paper} |
| one bidder is worth most of the optimum | `second-price` | it gets {lot} of `dominant`, but as little as {lot_worst} elsewhere |
| you know good prices | `fixed-price` | nobody is left out. Even free items give {free} on the random XOS families, but {free_worst} when low bidders come first |
| nobody has a reason to lie | the optimum, or `greedy` | greedy gets {greedy} of every XOS market here, though it can do far worse on others, and on `xor` |
| you study, teach or build on the O(√log m) bound | `dobzinski` | of the truthful mechanisms here that need only polynomially many queries, it has the best guarantee as m grows |

Do not choose `dobzinski` for its welfare on a market that you can run. Its proof's constants
[promise nothing at these sizes](errata.md#lemma-510-and-the-constants). These families are not worst cases for any of the mechanisms, so try
[`xos-auction evaluate`](evaluation.md) on your own market.

## Where the welfare goes

Half of all runs sell everything to one bidder, which brings next to nothing in a large market with no dominant
bidder. In the other half, only a third of the bidders may buy. If each item has one
taker, that leaves about a sixth of the optimum before any price is wrong.

Learning the prices does pay where the paper says it should. On `case-iib` with {top:,} items, a run that ends in one of
Step 7's auctions gets {iib_uniform}, and one that reaches the final auction gets {iib_final}. But fewer than one run in five gets
that far, and `uniform-price` simply hits a good price often enough.

## Method

`python -m benchmarks.welfare`, run in a checkout with the `optimum` and `plot` extras, makes this page, the picture and
[the data](welfare.json). It takes about 7 minutes of CPU time on an AMD EPYC; `--jobs` spreads the work.

Each market is `xos-auction generate FAMILY --items M --seed 0`. A figure without ± is an exact expectation,
rounded. The others are the mean and standard error of {fewest} to {most} seeded rounds, fewer on larger markets. A round
draws fresh groups and a fresh order, runs the mechanism once for each way that it can end, and weights those runs
by their chances. That is less noisy than `evaluate --samples`. The error is itself rough when the rounds are
few, and does not cover the choice of the market.

"Told the range" means that the mechanism is given the least and the most that a single item is worth to anyone.
A real seller has to know that in advance, so those columns are a best case. Where the optimum was only bounded,
the shares refer to its upper bound, which is at most {gap:.2%} too high.

## Figures

Expected welfare in percent of the optimum, with {top:,} items. The picture and the data have the other sizes. `vcg` was not run, since it gets
100 whenever it finishes.

{table}
"""


def page(rows: Sequence[MarketRow]) -> str:
    def span(label: str, wanted: Callable[[MarketRow], bool]) -> str:
        return _span(row.shares[label].ratio for row in rows if wanted(row))

    def is_broad(row: MarketRow) -> bool:
        return row.items >= 64 and row.family != "dominant"

    def is_random_xos(row: MarketRow) -> bool:
        return row.family in ("additive", "unit-demand", "xos", "budget-additive", "coverage")

    top = max(row.items for row in rows)
    (case_iib,) = (row for row in rows if (row.family, row.items) == ("case-iib", top))
    return _PAGE.format(
        top=top,
        markets=len(rows),
        small=span("dobzinski", lambda row: is_random_xos(row) and row.items == 4),
        large=span("dobzinski", lambda row: is_random_xos(row) and row.items == top),
        simple=span("uniform-price", lambda row: is_random_xos(row) and row.items == top),
        ahead=sum(_is_ahead(r.shares["uniform-price"], r.shares["dobzinski"]) for r in rows),
        settled=sum(row.gap == 0 for row in rows),
        told=span(_TOLD, is_broad),
        blind=span("uniform-price", is_broad),
        paper=span("dobzinski", is_broad),
        lot=span("second-price", lambda row: row.family == "dominant"),
        lot_worst=f"{min(row.shares['second-price'].ratio for row in rows):.2%}",
        free=span("fixed-price, at 0", is_random_xos),
        free_worst=f"{min(row.shares['fixed-price, at 0'].ratio for row in rows):.2%}",
        greedy=span("greedy", lambda row: row.family != "xor"),
        iib_uniform=f"{case_iib.shares['dobzinski'].given_branch['uniform']:.0%}",
        iib_final=f"{case_iib.shares['dobzinski'].given_branch['final']:.0%}",
        fewest=FEWEST_ROUNDS,
        most=MOST_ROUNDS,
        gap=max(row.gap for row in rows),
        table=_table([row for row in rows if row.items == top]),
    )


def _is_ahead(one: Share, other: Share) -> bool:
    return one.ratio - other.ratio > 2 * hypot(one.error, other.error)


def _span(ratios: Iterable[float]) -> str:
    ascending = sorted(ratios)
    return " to ".join(dict.fromkeys(f"{ratio:.0%}" for ratio in (ascending[0], ascending[-1])))


def _table(rows: Sequence[MarketRow]) -> str:
    titles = ["bidders", *rows[0].shares]
    lines = [["family", *titles], ["---", *["--:"] * len(titles)]]
    lines += [[row.family, f"{row.bidders:,}", *map(_cell, row.shares.values())] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cell(share: Share) -> str:
    error = f" ± {max(0.1, 100 * share.error):.1f}" if share.error else ""
    return f"{100 * share.ratio:.1f}{error}"
