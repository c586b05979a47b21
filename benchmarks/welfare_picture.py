"""The picture of docs/welfare.md: a panel for each family."""

from collections.abc import Sequence
from itertools import groupby
from math import ceil
from typing import Final

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from benchmarks.welfare_measure import MarketRow
from xos_auction.evaluation.reports.figures import MECHANISM_COLOURS, paper_style, picture_of

# Each line's label in the data, its marker and its style. Dashed lines were told the range.
_LINES: Final = (
    ("greedy", "", ":"),
    ("uniform-price, told the range", "s", "--"),
    ("known-range, told the range", "D", "--"),
    ("fixed-price, at 0", "x", "-"),
    ("second-price", "v", "-"),
    ("uniform-price", "s", "-"),
    ("dobzinski", "o", "-"),
    ("learned-prices", "^", "-"),
)
_KEYS: Final = {
    "greedy": "greedy (not truthful)",
    "learned-prices": "learned-prices (not the paper's)",
}
_COLUMNS: Final = 4


def picture(rows: Sequence[MarketRow]) -> bytes:
    families = [(family, list(own)) for family, own in groupby(rows, lambda row: row.family)]
    with paper_style():
        figure = Figure(figsize=(9, 6.8))
        rows_of_panels = ceil(len(families) / _COLUMNS)
        grid = figure.add_gridspec(rows_of_panels, _COLUMNS)
        for number, (family, own) in enumerate(families):
            panel = figure.add_subplot(grid[number])
            _draw(panel, own)
            panel.set_title(family)
            panel.tick_params(labelsize=7, labelleft=number % _COLUMNS == 0)
        lines = [line for line in panel.lines if not str(line.get_label()).startswith("_")]
        figure.legend(handles=lines[::-1], loc="outside upper center", ncols=3, handlelength=2.8)
        figure.supxlabel("number of items m", fontsize=9)
        figure.supylabel("expected welfare, as a share of the optimum", fontsize=9)
        return picture_of(figure, "png", dpi=170)


def _draw(panel: Axes, rows: Sequence[MarketRow]) -> None:
    sizes = [row.items for row in rows]
    panel.plot(sizes, [1] * len(sizes), color="black", linewidth=0.8, label="vcg (the optimum)")
    for label, marker, style in _LINES:
        shares = [row.shares[label] for row in rows]
        colour = MECHANISM_COLOURS[label.partition(",")[0]]
        panel.plot(
            sizes,
            [share.ratio for share in shares],
            linestyle=style,
            color=colour,
            linewidth=2 if label in ("dobzinski", "learned-prices") else 1.2,
            marker=marker,
            markersize=3.5,
            markerfacecolor="white" if style == "--" else colour,
            label=_KEYS.get(label, label),
        )
        low, high = ([s.ratio + sign * 2 * s.error for s in shares] for sign in (-1, 1))
        panel.fill_between(sizes, low, high, color=colour, alpha=0.2, linewidth=0)
    panel.set_xscale("log", base=2)
    panel.set_xticks([4, 16, 64, 256, 1024, 4096], ["4", "16", "64", "256", "1024", "4096"])
    panel.set(xlim=(3, 5500), ylim=(-0.02, 1.04))
    panel.set_yticks([0, 0.25, 0.5, 0.75, 1])
    panel.yaxis.set_major_formatter(PercentFormatter(1))
    panel.grid()
