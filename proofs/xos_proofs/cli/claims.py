"""`xos-verify claims`: the paper's lemmas, checked against the shipped code."""

import os
import sys
from collections.abc import Sequence
from typing import Annotated, Final

import typer

from xos_auction.core.coins import check_coins
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.seeds import coins_from_seed
from xos_auction.core.shape import shape_of
from xos_auction.formats.json.coins import coins_to_document
from xos_auction.formats.places import at, suggestion
from xos_auction.formats.reading import read_coins
from xos_auction.formats.text import source_name
from xos_auction.tasks import Workers
from xos_auction.terminal.console import JsonFlag, console, print_json
from xos_auction.terminal.market_file import LayoutOption, print_lines, read_file
from xos_auction.terminal.worker_options import available_cores, progress_bar
from xos_proofs.claims.claim import Claim, Depth
from xos_proofs.claims.market_findings import evaluate
from xos_proofs.claims.own_market import OwnMarket
from xos_proofs.claims.results import check_claims, exit_status, tasks_for
from xos_proofs.claims.table import CLAIMS
from xos_proofs.reports import claims as report

_SEED_BYTES: Final = 6

_Words = Annotated[
    list[str] | None,
    typer.Argument(metavar="[FILE] [ID]...", help="An instance to evaluate on; claims to pick."),
]
_Ids = Annotated[
    list[str] | None, typer.Option("--id", metavar="ID", help="Pick this claim; may be repeated.")
]
_Seed = Annotated[
    int | None,
    typer.Option("--seed", metavar="N", help="With FILE: draw the coins from N. Default: fresh."),
]
_Coins = Annotated[
    str | None,
    typer.Option("--coins", metavar="FILE", help="With FILE: a coin record or a saved result."),
]
_Thorough = Annotated[bool, typer.Option("--thorough", help="Larger sizes and more examples.")]
_List = Annotated[bool, typer.Option("--list", help="State the claims, and check nothing.")]
_Jobs = Annotated[
    int | None,
    typer.Option("--jobs", metavar="J", help="Local processes to use. Default: all cores."),
]


def command(
    words: _Words = None,
    ids: _Ids = None,
    seed: _Seed = None,
    coins: _Coins = None,
    thorough: _Thorough = False,
    only_list: _List = False,
    jobs: _Jobs = None,
    json: JsonFlag = False,
    layout: LayoutOption = None,
) -> None:
    """Check the paper's claims against the code.

    The exit status is 0 when every claim comes out as documented, the known errata refuted.
    """
    file, picked = _file_and_claims(words or [], ids or [])
    workers = Workers(available_cores() if jobs is None else jobs)
    if file is None and (seed is not None or coins is not None):
        raise InputError("--seed and --coins need a FILE; the table's own inputs are fixed")
    if file is None and layout is not None:
        raise InputError("--layout needs a FILE")
    if file is not None and (thorough or only_list):
        raise InputError("--thorough and --list are for the table, not for a FILE")
    if only_list:
        _list(picked or list(CLAIMS.values()), json)
    elif file is not None:
        raise typer.Exit(_evaluate(file, layout, picked, seed, coins, json))
    else:
        depth = Depth.THOROUGH if thorough else Depth.DEFAULT
        raise typer.Exit(_check(picked, depth, workers, json))


def _file_and_claims(words: Sequence[str], ids: Sequence[str]) -> tuple[str | None, list[Claim]]:
    files = [word for word in words if word not in CLAIMS]
    for word in words:
        if word in CLAIMS and os.path.isfile(word):
            raise InputError(f"{quoted(word)} is a claim and a file; write --id {word} or ./{word}")
    missing = [word for word in files if word != "-" and not os.path.lexists(word)]
    for word in [*ids, *missing]:
        if word not in CLAIMS:
            what = "claim" if word in ids else "file or claim"
            hint = suggestion(word, CLAIMS) or "; --list shows the claims"
            raise InputError(f"there is no {what} {quoted(word)}{hint}")
    if len(files) > 1:
        raise InputError("give one FILE at a time")
    wanted = {*words, *ids}
    return next(iter(files), None), [claim for claim in CLAIMS.values() if claim.id in wanted]


def _list(claims: Sequence[Claim], json: bool) -> None:
    if json:
        rows = [{**report.heading(claim), "documented": claim.documented} for claim in claims]
        print_json({"version": 1, "statements": rows})
        return
    for claim in claims:
        print(f"{claim.id} ({claim.place}; documented as {claim.documented})\n  {claim.statement}")


def _check(picked: Sequence[Claim], depth: Depth, workers: Workers, json: bool) -> int:
    claims = picked or list(CLAIMS.values())
    tasks = len(tasks_for(claims, depth))
    with progress_bar("Checking the claims", tasks) as advance:
        results = check_claims(claims, depth, Workers(max(1, min(workers.jobs, tasks))), advance)
    if json:
        print_json(report.document(results))
    else:
        console().print(report.table(results))
        print_lines(["", *report.remarks(results, in_detail=bool(picked)), ""])
        if not picked:
            console().print(report.LEGEND, end="\n\n")
        print(report.summary(results), flush=True)
    if notice := report.missing_engines(results):
        print(notice, file=sys.stderr)
    return exit_status(results)


def _evaluate(
    file: str,
    layout: str | None,
    picked: Sequence[Claim],
    seed: int | None,
    coins_file: str | None,
    json: bool,
) -> int:
    if seed is not None and coins_file is not None:
        raise InputError("give --seed or --coins, not both")
    if file == coins_file == "-":
        raise InputError("the instance and the coins cannot both come from standard input")
    instance, notes = read_file(file, layout, for_a_program=json)
    bidders, items = instance.bidders, len(instance.items)
    if coins_file is None:
        seed = int.from_bytes(os.urandom(_SEED_BYTES)) if seed is None else seed
        coins = coins_from_seed(seed, len(bidders), items)
    else:
        coins = read_coins(coins_file)
        with at(source_name(coins_file)):
            check_coins(coins, len(bidders), shape_of(items))
    market = OwnMarket(bidders, items, coins)
    claims = picked or [claim for claim in CLAIMS.values() if claim.on_market]
    found = [evaluate(claim, market) for claim in claims]
    surprises = [own.claim.id for own in found if own.is_surprise]
    if json:
        print_lines(notes, sys.stderr)
        print_json(
            {**report.market_document(found), "seed": seed, "coins": coins_to_document(coins)}
        )
    else:
        print_lines(notes)
        print("The coins give the groups, r and the order. Their early endings are passed over.\n")
        console().print(report.market_table(found))
        print()
        if surprises:
            print(f"NOT AS DOCUMENTED: {', '.join(surprises)}.")
        if seed is not None:
            print(f"Repeat this with --seed {seed}")
    return 1 if surprises else 0
