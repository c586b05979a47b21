"""An evaluation for people to read."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from typing import Final

from xos_auction.cli.run_report.phrases import money
from xos_auction.evaluation.evaluate import Evaluation, Score
from xos_auction.evaluation.interval import CONFIDENCE
from xos_auction.evaluation.reports.labels import decimal_text, ending_label
from xos_auction.optimum.search import Optimum, Status
from xos_auction.terminal.console import console, printable
from xos_auction.terminal.market_file import print_lines

_DIGITS: Final = 6
_BOUND_DIGITS: Final = 15
_LONGEST_FRACTION: Final = 60

_SCORE_TITLES: Final = (
    "mechanism",
    "expected\nwelfare",
    "of the\noptimum",
    "expected\nrevenue",
    "chance\nof half",
    "value\nqueries",
    "demand\nqueries",
)
_BRANCH_TITLES: Final = ("mechanism", "branch", "chance", "welfare\nthere", "share of\nwelfare")


def print_evaluation(evaluation: Evaluation) -> None:
    print(_optimum_line(evaluation.optimum))
    _print_table(_SCORE_TITLES, 1, [_score_row(evaluation, score) for score in evaluation.scores])
    print()
    for score in evaluation.scores:
        print_lines([f"{score.mechanism.name}: {_method(evaluation, score)}"])
    if branches := [row for score in evaluation.scores for row in _branch_rows(score)]:
        _print_table(_BRANCH_TITLES, 2, branches)
    if evaluation.notes:
        print_lines(["", *evaluation.notes])


def _optimum_line(optimum: Optimum) -> str:
    if optimum.status is Status.EXACT:
        return f"Optimum: {money(optimum.lower)} (exact)."
    lower = decimal_text(optimum.lower, _BOUND_DIGITS, ROUND_FLOOR)
    upper = decimal_text(optimum.upper, _BOUND_DIGITS, ROUND_CEILING)
    if optimum.status is Status.SOLVER:
        return (
            f"Optimum: {money(optimum.lower)} by HiGHS, within its tolerances. "
            f"Exact arithmetic confirms only {lower} to {upper}."
        )
    cause = " --time-limit allows a longer search." if optimum.method == "HiGHS" else ""
    return f"Optimum: not settled; it lies between {lower} and {upper}.{cause}"


def _score_row(evaluation: Evaluation, score: Score) -> list[str]:
    tally = score.tally
    queries = (tally.value_queries, tally.demand_queries)
    return [
        score.mechanism.name,
        decimal_text(tally.welfare, _DIGITS),
        _share(evaluation, tally.welfare),
        decimal_text(tally.revenue, _DIGITS),
        _percent(tally.chance_of_half),
        *(f"{float(mean):,.1f}" if score.counts_queries else "-" for mean in queries),
    ]


def _share(evaluation: Evaluation, welfare: Fraction) -> str:
    if (ratio := evaluation.ratio(welfare)) is not None:
        return _percent(ratio)
    bounds = evaluation.ratio_bounds(welfare)
    return " to ".join(dict.fromkeys(map(_percent, bounds))) if bounds else "-"


def _method(evaluation: Evaluation, score: Score) -> str:
    if score.interval:
        low, high = (decimal_text(limit, _DIGITS) for limit in score.interval)
        return (
            f"sampled, {score.samples:,} runs from seed {evaluation.seed}; "
            f"{CONFIDENCE:.0%} interval for the welfare {low} to {high}."
        )
    fraction = str(score.tally.welfare)
    written = (
        f"welfare {fraction}" if len(fraction) <= _LONGEST_FRACTION else "--json has the fraction"
    )
    return f"exact; {written}." + (" Not truthful." if score.mechanism.truthful is False else "")


def _branch_rows(score: Score) -> Iterator[list[str]]:
    parts, whole = score.tally.by_ending(), score.tally.welfare
    if len(parts) > 1:
        for number, (ending, part) in enumerate(parts.items()):
            yield [
                "" if number else score.mechanism.name,
                ending_label(ending),
                _percent(part.chance),
                decimal_text(part.welfare / part.chance, _DIGITS),
                _percent(part.welfare / whole) if whole else "-",
            ]


def _percent(share: Fraction) -> str:
    return f"{float(share):.1%}"


def _print_table(titles: Sequence[str], text_columns: int, rows: Iterable[Sequence[str]]) -> None:
    from rich.table import Table

    table = Table(box=None, pad_edge=False)
    for number, title in enumerate(titles):
        table.add_column(
            title, justify="left" if number < text_columns else "right", overflow="fold"
        )
    for row in rows:
        table.add_row(*map(printable, row))
    print()
    console().print(table)
