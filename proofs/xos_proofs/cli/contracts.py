"""`xos-verify contracts`."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Annotated, Final, NamedTuple, TypeAlias

import typer

from xos_auction.formats.wording import counted
from xos_auction.tasks import Workers, run_tasks
from xos_auction.terminal.console import JsonFlag, console, print_json
from xos_auction.terminal.worker_options import available_cores, progress_bar
from xos_proofs.cli.proof_options import JobsOrAllOption
from xos_proofs.engines.all_sizes.proofs import prove_truthful
from xos_proofs.engines.all_sizes.provers import Prover
from xos_proofs.engines.all_sizes.tasks import theorem_task
from xos_proofs.engines.all_sizes.valuations import contracts_task, prove_rounding
from xos_proofs.engines.common.findings import Findings, WorkDone
from xos_proofs.engines.common.subject import Subject
from xos_proofs.engines.contracts.valuations import CONTRACTS, check_contract, check_vcg
from xos_proofs.engines.samples.written import TYPES, Written
from xos_proofs.reports.fields import field
from xos_proofs.statements.all_sizes.settings import SETTINGS
from xos_proofs.statements.verdict import Verdict
from xos_proofs.symbolic.forall import Finding
from xos_proofs.theorems.valuations.table import SCRIPTS

_MOST_ITEMS: Final = 3
_SUBJECT: Final = Subject("fixed-price")


class ContractRow(NamedTuple):
    id: str
    verdict: Verdict
    scope: str
    paths: int | None
    detail: str


_Part: TypeAlias = tuple[list[ContractRow], WorkDone]


def command(
    items: Annotated[
        int,
        typer.Option(
            metavar="M",
            min=1,
            max=_MOST_ITEMS,
            help="Items, where there is no proof for all sizes.",
        ),
    ] = 2,
    jobs: JobsOrAllOption = None,
    json: JsonFlag = False,
) -> None:
    """Prove the contracts of the valuation types, VCG, the rounding and the fixed-price auction."""
    tasks: list[Callable[[], _Part]] = []
    for kind in TYPES:
        left = (m for k, m in CONTRACTS if k == kind.name and m not in _read_methods(kind))
        tasks.append(partial(_for_all_sizes, kind))
        tasks += [partial(_for_few_items, kind.name, method, items) for method in left]
    tasks += [*(partial(_vcg, kind.name) for kind in TYPES), _rounding, _fixed_price_auction]
    done = {}
    with progress_bar("contracts", len(tasks)) as advance:
        for index, part in run_tasks(operator.call, tasks, Workers(jobs or available_cores())):
            done[index] = part
            advance()
    rows = [row for index in range(len(tasks)) for row in done[index][0]]
    assumptions = sum((work for _, work in done.values()), WorkDone()).assumptions
    verdicts = {row.verdict for row in rows}
    verdict = next(v for v in (Verdict.REFUTED, Verdict.UNKNOWN, Verdict.PROVED) if v in verdicts)
    if json:
        contracts = [row._asdict() for row in rows]
        print_json(
            {"version": 1, "verdict": verdict, "contracts": contracts, "assumptions": assumptions}
        )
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
        print(*field("Assumes", assumptions), sep="\n")
    raise typer.Exit(verdict.exit_status)


def _read_methods(kind: type[Written]) -> list[str]:
    with_demand = SCRIPTS[kind.shipped_type].with_demand
    return ["value", "support", "marginals", *["demand"] * with_demand]


def _for_all_sizes(kind: type[Written]) -> _Part:
    """One script proves all methods of a type. Only a case that fails refutes one of them."""
    findings = contracts_task(kind, _SUBJECT)
    rows = []
    for method in _read_methods(kind):
        row = _row_of(f"{kind.name}.{method}", "any number of items, all amounts", findings)
        is_refuted = findings.suspect is not None and f": `{method}` " in row.detail
        rows.append(row._replace(verdict=Verdict.REFUTED) if is_refuted else row)
    return rows, findings.tally


def _for_few_items(kind: str, method: str, items: int) -> _Part:
    finding = check_contract(kind, method, items)
    return _by_paths(f"{kind}.{method}", kind, counted(items, "item"), finding)


def _vcg(kind: str) -> _Part:
    return _by_paths(f"{kind}.vcg", kind, "2 bidders, 2 items", check_vcg(kind))


def _by_paths(name: str, kind: str, size: str, finding: Finding) -> _Part:
    scope = f"{size}, {'2 clauses, ' if kind == 'xos' else ''}all real amounts"
    example = [f"{key} = {value}" for key, value in finding.counterexample.items()]
    example += [f"{sorted(c) if isinstance(c, frozenset) else c}" for c in finding.choices]
    detail = finding.reason or ", ".join(example)
    return [ContractRow(name, finding.verdict, scope, finding.paths, detail)], WorkDone()


def _rounding() -> _Part:
    return _by_kernel("round_up_to_power_of_two", "all amounts", prove_rounding)


def _fixed_price_auction() -> _Part:
    setting = next(entry for entry in SETTINGS if entry.mechanism == "fixed-price")
    scope = "truthful, for any number of bidders and items"
    return _by_kernel("fixed_price_auction", scope, partial(prove_truthful, setting))


def _by_kernel(name: str, scope: str, prover: Prover) -> _Part:
    findings = theorem_task(prover, _SUBJECT)
    return [_row_of(name, scope, findings)], findings.tally


def _row_of(name: str, scope: str, findings: Findings) -> ContractRow:
    verdict = Verdict.PROVED if findings.succeeded else Verdict.UNKNOWN
    return ContractRow(name, verdict, scope, None, findings.stopped or "")
