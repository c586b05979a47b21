"""`xos-verify contracts`."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Annotated, Final, NamedTuple

import typer

from xos_auction.formats.wording import counted
from xos_auction.tasks import Workers, run_tasks
from xos_auction.terminal.console import JsonFlag, console, print_json
from xos_auction.terminal.worker_options import available_cores, progress_bar
from xos_proofs.cli.proof_options import JobsOrAllOption
from xos_proofs.engines.all_sizes.proofs import prove_truthful
from xos_proofs.engines.contracts.definitions import DEFINITIONS
from xos_proofs.engines.contracts.valuations import CONTRACTS, check_contract, check_vcg
from xos_proofs.statements.all_sizes.settings import SETTINGS
from xos_proofs.statements.verdict import Verdict
from xos_proofs.symbolic.forall import Finding
from xos_proofs.theorems.tools.lemmas import ProofStopped

_MOST_ITEMS: Final = 3


class ContractRow(NamedTuple):
    id: str
    verdict: Verdict
    scope: str
    paths: int | None
    detail: str


def command(
    items: Annotated[
        int, typer.Option(metavar="M", min=1, max=_MOST_ITEMS, help="Items in each valuation.")
    ] = 2,
    jobs: JobsOrAllOption = None,
    json: JsonFlag = False,
) -> None:
    """Prove the contracts of the valuation types, VCG and the fixed-price auction."""
    tasks: list[Callable[[], ContractRow]] = [
        partial(_valuation, *pair, items) for pair in CONTRACTS
    ]
    tasks += [partial(_vcg, kind) for kind in DEFINITIONS]
    tasks.append(_fixed_price_auction)
    done = {}
    with progress_bar("contracts", len(tasks)) as advance:
        for index, row in run_tasks(operator.call, tasks, Workers(jobs or available_cores())):
            done[index] = row
            advance()
    rows = [done[index] for index in range(len(tasks))]
    verdicts = {row.verdict for row in rows}
    verdict = next(v for v in (Verdict.REFUTED, Verdict.UNKNOWN, Verdict.PROVED) if v in verdicts)
    if json:
        print_json({"version": 1, "verdict": verdict, "contracts": [r._asdict() for r in rows]})
    else:
        from rich.table import Table

        table = Table("Contract", "Verdict", "Scope", "Paths", box=None)
        for row in rows:
            table.add_row(
                row.id,
                row.verdict,
                f"{row.scope}\n{row.detail}".strip(),
                f"{row.paths:,}" if row.paths else "",
            )
        console().print(table)
    raise typer.Exit(verdict.exit_status)


def _valuation(kind: str, method: str, items: int) -> ContractRow:
    return _row(
        f"{kind}.{method}", kind, counted(items, "item"), check_contract(kind, method, items)
    )


def _vcg(kind: str) -> ContractRow:
    return _row(f"{kind}.vcg", kind, "2 bidders, 2 items", check_vcg(kind))


def _row(name: str, kind: str, size: str, finding: Finding) -> ContractRow:
    scope = f"{size}, {'2 clauses, ' if kind == 'xos' else ''}all real amounts"
    example = [f"{key} = {value}" for key, value in finding.counterexample.items()]
    example += [f"{sorted(c) if isinstance(c, frozenset) else c}" for c in finding.choices]
    detail = finding.reason or ", ".join(example)
    return ContractRow(name, finding.verdict, scope, finding.paths, detail)


def _fixed_price_auction() -> ContractRow:
    scope = "truthful, for any number of bidders and items"
    try:
        prove_truthful(next(entry for entry in SETTINGS if entry.mechanism == "fixed-price"))
    except ProofStopped as reason:
        return ContractRow("fixed_price_auction", Verdict.UNKNOWN, scope, None, str(reason))
    return ContractRow("fixed_price_auction", Verdict.PROVED, scope, None, "")
