"""`xos-auction run`: one auction on one file."""

import os
import sys
from typing import Annotated, Final

import typer

from xos_auction.cli.run_report.explanation import explanation
from xos_auction.cli.run_report.remarks import ending, not_xos_notice, why_empty_or_free
from xos_auction.cli.run_report.table import print_table
from xos_auction.core.errors import InputError, LimitError
from xos_auction.core.instance import Instance
from xos_auction.core.seeds import draw
from xos_auction.evaluation.play import Play, play, play_coins
from xos_auction.formats.json.result import settlement_to_document
from xos_auction.formats.places import at, placed
from xos_auction.formats.reading import read_coins_for, read_with_notes
from xos_auction.formats.text import source_name
from xos_auction.mechanisms.table import AnyMechanism, mechanism_named
from xos_auction.terminal.console import JsonFlag, print_json
from xos_auction.terminal.market_file import FileArgument, market_summary, print_lines
from xos_auction.terminal.mechanism_options import (
    MechanismOption,
    PricesOption,
    ValueRangeOption,
    mechanism_options,
)

_DEFAULT: Final = "dobzinski"
_WITH_COIN_RECORDS: Final = (_DEFAULT, "known-range")
_WITH_XOS_GUARANTEE: Final = (*_WITH_COIN_RECORDS, "uniform-price")
_SEED_BYTES: Final = 6  # Below 2^53, so that every JSON reader keeps the seed exact.

_SeedOption = Annotated[
    int | None,
    typer.Option("--seed", metavar="N", help="Draw the coins from N. Default: a fresh seed."),
]
_CoinsOption = Annotated[
    str | None,
    typer.Option(
        "--coins", metavar="FILE", help="Take the coins from a coin record or a saved result."
    ),
]
_ExplainFlag = Annotated[bool, typer.Option("--explain", help="Tell the run step by step.")]


def command(
    file: FileArgument,
    seed: _SeedOption = None,
    coins: _CoinsOption = None,
    json: JsonFlag = False,
    explain: _ExplainFlag = False,
    mechanism: MechanismOption = _DEFAULT,
    prices: PricesOption = None,
    value_range: ValueRangeOption = None,
) -> None:
    """Run one auction and show who gets what."""
    chosen = mechanism_named(mechanism, mechanism_options([mechanism], prices, value_range))
    _check_options(file, seed, coins, chosen)
    instance, notes = read_with_notes(file)
    if coins is not None:
        played = _play_record(chosen, instance, file, coins)
    else:
        seed = int.from_bytes(os.urandom(_SEED_BYTES)) if seed is None else seed
        with at(source_name(file)):
            played = play(chosen, instance, seed)
    seed = None if played.coins is None else seed
    notice = list(not_xos_notice(instance)) if chosen.name in _WITH_XOS_GUARANTEE else []
    steps = list(explanation(played)) if explain else []

    if json:
        print_lines([*notes, *steps, *notice], sys.stderr)
        document = settlement_to_document(played, played.trace, played.coins_document(), seed)
        print_json(document if chosen.name == _DEFAULT else {**document, "mechanism": chosen.name})
        return
    print_lines([market_summary(file, instance), *notes])
    if chosen.name != _DEFAULT:
        print(f"Mechanism {chosen.name}: {chosen.summary}.")
    if steps:
        print_lines(["", *steps])
    elif played.trace is not None and played.coins is not None:
        print(ending(played.trace))
    print()
    print_table(played)
    print_lines([*why_empty_or_free(played.outcome, played.trace), *notice])
    if seed is not None:
        print(f"Repeat this run with --seed {seed}")


def _check_options(file: str, seed: int | None, coins: str | None, chosen: AnyMechanism) -> None:
    if seed is not None:
        draw(seed, "check", 1)  # Refuses a bad seed before a large file is read.
    if coins is None:
        return
    if seed is not None:
        raise InputError("give --seed or --coins, not both")
    if file == coins == "-":
        raise InputError("the instance and the coins cannot both come from standard input")
    if chosen.name not in _WITH_COIN_RECORDS:
        raise InputError(f"--coins is only for --mechanism {' or '.join(_WITH_COIN_RECORDS)}")


def _play_record(chosen: AnyMechanism, instance: Instance, file: str, coins: str) -> Play:
    record = read_coins_for(chosen.name, coins)
    try:
        return play_coins(chosen, instance, record)
    except InputError as error:
        # The instance is valid, so it can only be too hard; any other fault is in the coins.
        raise placed(source_name(file if isinstance(error, LimitError) else coins), error) from None
