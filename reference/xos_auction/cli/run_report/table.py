"""Who gets what, as a table."""

from typing import Final

from xos_auction.cli.run_report.phrases import ROUNDED, items_named, money
from xos_auction.core.run import Result
from xos_auction.formats.wording import counted, shortened
from xos_auction.terminal.console import console, printable

_MOST_WITH_LOSERS: Final = 20
_MOST_ROWS: Final = 50


def print_table(result: Result) -> None:
    """Every bidder of a small market; of a large one, the first winners."""
    instance, outcome = result.instance, result.outcome
    bidders = len(instance.bidders)
    winners = [number for number, bundle in enumerate(outcome.bundles) if bundle]
    shown = range(bidders) if bidders <= _MOST_WITH_LOSERS else winners[:_MOST_ROWS]
    rows = [
        (
            printable(shortened(instance.names[number])),
            printable(items_named(instance, outcome.bundles[number])),
            money(result.values[number]),
            money(outcome.payments[number]),
        )
        for number in shown
    ]
    if rows:
        _print_rows(rows)
    if len(winners) > _MOST_ROWS:
        print(f"... and {counted(len(winners) - _MOST_ROWS, 'more winner')}; --json lists all.")
    if len(winners) < bidders > _MOST_WITH_LOSERS:
        print(f"Nothing goes to {bidders - len(winners):,} of the {bidders:,} bidders.")

    welfare, revenue = money(result.welfare), money(result.revenue)
    sold = sum(map(len, outcome.bundles))
    print(
        f"\nWelfare {welfare}, revenue {revenue}; "
        f"{sold:,} of {counted(len(instance.items), 'item')} allocated."
    )
    amounts = [welfare, revenue, *(amount for row in rows for amount in row[2:])]
    if any(amount.startswith(ROUNDED) for amount in amounts):
        print(f"{ROUNDED} marks a rounded amount; --json gives the exact ones.")


def _print_rows(rows: list[tuple[str, str, str, str]]) -> None:
    from rich.table import Table

    table = Table(box=None, pad_edge=False)
    # Folding keeps every character on a narrow terminal; a cut amount would be a wrong one.
    for title in ("bidder", "gets"):
        table.add_column(title, overflow="fold")
    for title in ("value", "pays"):
        table.add_column(title, justify="right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    console().print(table)
