"""The picture of an evaluation: where the welfare comes from, and how much it varies."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import accumulate
from pathlib import PurePath
from typing import Final

from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from xos_auction.core.amounts import Amount
from xos_auction.core.trace import Branch
from xos_auction.evaluation.evaluate import Evaluation, Score
from xos_auction.evaluation.reports.figures import (
    MECHANISM_COLOURS,
    drawable,
    paper_style,
    picture_of,
)
from xos_auction.evaluation.reports.labels import ending_label
from xos_auction.evaluation.tally import Ending, in_step_order
from xos_auction.formats.wording import shortened

_BRANCH_COLOURS: Final = {
    Branch.SECOND_PRICE: "#4D4D4D",
    Branch.UNIFORM: "#DDC89B",
    Branch.FINAL: "#B2452F",
    None: "#C4C4C4",
}
_LONGEST_TITLE: Final = 90
_MOST_CHUNKS_NAMED: Final = 6


def evaluation_to_picture(evaluation: Evaluation, title: str, kind: str) -> bytes:
    # With only bounds, shares of the upper one cannot flatter a mechanism.
    known = evaluation.optimum.welfare
    whole = (known if known is not None else evaluation.optimum.upper) or Fraction(1)
    against = "the optimum" if known is not None else "the optimum's upper bound"
    with paper_style():
        figure = Figure(figsize=(7.2, 2.7 + 0.14 * len(evaluation.scores)))
        bars, tails = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
        _draw_bars(bars, evaluation, whole)
        for score in evaluation.scores:
            _draw_tail(tails, score, whole)
        bars.set(title="Expected welfare, by branch", xlabel=f"share of {against}")
        tails.set(title="Chance of at least this welfare", xlabel=f"share of {against}")
        tails.set(ylim=(0, 1.03))
        tails.set_xlim(left=0)
        tails.yaxis.set_major_formatter(_as_percent)
        tails.grid()
        for axes in bars, tails:
            axes.xaxis.set_major_formatter(_as_percent)
        _legend_below(tails, tails.lines)
        title = drawable(title)
        figure.suptitle(title if len(title) <= _LONGEST_TITLE else f"…{title[-_LONGEST_TITLE:]}")
        return picture_of(figure, kind)


def _draw_bars(axes: Axes, evaluation: Evaluation, whole: Amount) -> None:
    scores = evaluation.scores
    colours = _colours(in_step_order(e for score in scores for e in score.tally.by_ending()))
    highest = [score.interval.high if score.interval else score.tally.welfare for score in scores]
    reach = max(float(max(highest) / whole), 0.01)
    for row, score in enumerate(scores):
        end = 0.0
        for ending, part in score.tally.by_ending().items():
            share = float(part.welfare / whole)
            axes.barh(row, share, 0.6, end, color=colours[ending], edgecolor="white", linewidth=0.4)
            end += share
        label_at = end
        if score.interval:
            low, label_at = (float(limit / whole) for limit in score.interval)
            axes.plot([low, label_at], [row, row], "k|-", linewidth=0.9, markersize=5)
        axes.text(label_at + 0.02 * reach, row, f"{end:.1%}", va="center", fontsize=8)
    axes.set_yticks(range(len(scores)), [_row_label(score) for score in scores])
    margin = max(0.6, 2 - len(scores) / 2)
    axes.set(xlim=(0, 1.19 * reach), ylim=(len(scores) - 1 + margin, -margin))
    axes.locator_params(axis="x", nbins=6, steps=[1, 2, 5, 10])
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="x")
    keys = [
        Patch(color=colour, label=ending_label(ending))
        for ending, colour in colours.items()
        if (ending.chunk or 0) <= _MOST_CHUNKS_NAMED
    ]
    _legend_below(axes, keys)


def _as_percent(share: float, position: float) -> str:
    return f"{100 * share:g}%"


def _legend_below(axes: Axes, keys: Iterable[Artist]) -> None:
    axes.legend(
        handles=list(keys), loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=4, ncols=2
    )


def _row_label(score: Score) -> str:
    if score.samples:
        return f"{_name(score)}\n({score.samples:,} samples)"
    return _name(score) + ("\n(not truthful)" if score.mechanism.truthful is False else "")


def _name(score: Score) -> str:
    """Without the folders of a user's file. A legend would hide a name that starts with _."""
    return drawable(shortened(PurePath(score.mechanism.name).name)).lstrip("_")


def _colours(endings: list[Ending]) -> Mapping[Ending, str]:
    last = max(ending.chunk or 1 for ending in endings)
    return {
        ending: to_hex(colormaps["Purples"](0.85 - 0.55 * (ending.chunk - 1) / last))
        if ending.chunk
        else _BRANCH_COLOURS[ending.branch]
        for ending in endings
    }


def _draw_tail(axes: Axes, score: Score, whole: Amount) -> None:
    distribution = score.tally.welfare_distribution()
    shares = [0.0, *(float(welfare / whole) for welfare, _ in distribution)]
    below = accumulate((chance for _, chance in distribution), initial=Fraction(0))
    axes.step(
        shares,
        [float(1 - chance) for chance in below],
        where="post",
        color=MECHANISM_COLOURS.get(score.mechanism.name),
        label=_name(score),
        # A mechanism without coins is a single drop, and should not hide the others.
        linewidth=1.6 if len(distribution) > 1 else 1,
        linestyle="-" if len(distribution) > 1 or score.mechanism.is_optimal else "--",
    )
