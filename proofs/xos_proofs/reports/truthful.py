"""What `xos-verify truthful` prints."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from xos_auction import InputError
from xos_auction.formats.wording import counted
from xos_auction.terminal.console import console, print_json, printable
from xos_proofs.engines.common.findings import Menu
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.decision import Decision
from xos_proofs.reports.counterexample_file import replay_command, save_counterexample
from xos_proofs.reports.counterexample_json import (
    bidder_to_document,
    counterexample_to_document,
)
from xos_proofs.reports.text import report_lines
from xos_proofs.statements.notation import bundle_text, coins_text, valuation_text


def print_report(report: Decision, save: Path | None, cross_checked: bool, as_json: bool) -> None:
    saved = None
    if found := report.findings.counterexample:
        try:
            saved = save_counterexample(report.question, found, save)
        except InputError as error:
            print(
                printable(f"xos-verify: the counterexample is not saved: {error}"), file=sys.stderr
            )
    if as_json:
        print_json(_document(report, saved, cross_checked))
        return
    for line in report_lines(report, cross_checked):
        print(printable(line))
    _print_menus(report.question, report.findings.menus)
    if saved:
        print(f"\nReplay it: {printable(replay_command(saved))}")


def _document(report: Decision, saved: Path | None, cross_checked: bool) -> dict[str, object]:
    question, findings, tally = report.question, report.findings, report.findings.tally
    found = findings.counterexample
    return {
        "version": 1,
        "verdict": report.verdict,
        "verdicts": report.verdicts,
        "mechanism": str(question.subject),
        "scope": report.scope,
        "bidders": "all" if question.every_size else question.bidders,
        "items": "all" if question.every_size else question.items,
        "class": question.kind.name,
        "properties": [entry.name for entry in report.properties],
        "assumptions": (report.holding or report).assumptions,
        "engine": report.engine,
        "coin_records": tally.coin_records,
        "paths": tally.paths,
        "replays": tally.replays,
        "lemmas": tally.lemmas,
        "obligations": tally.obligations,
        "cross_checked": cross_checked and report.reason is None,
        "branches": sorted(tally.branches),
        "warnings": report.warnings,
        "notes": report.notes,
        "reason": report.reason,
        "counterexample": found and counterexample_to_document(question, found, Path()),
        "saved": saved and str(saved),
        "replay": saved and replay_command(saved),
        "menus": [_menu_document(question, menu) for menu in findings.menus],
    }


def _menu_document(question: Question, menu: Menu) -> dict[str, object]:
    name, items = question.bidder_names[menu.bidder], question.item_names
    entries = [
        {
            "items": [items[item] for item in sorted(entry.bundle)],
            "payment": str(entry.payment),
            "payment_varies": entry.payment_varies,
            "utility": str(entry.utility),
            "misreport": bidder_to_document(name, entry.misreport, items),
        }
        for entry in menu.entries
    ]
    utility = str(menu.truthful_utility)
    return {"bidder": name, "coins": menu.coins, "truthful_utility": utility, "entries": entries}


def _print_menus(question: Question, menus: Sequence[Menu]) -> None:
    from rich.table import Table

    items = question.item_names
    for menu, others in _distinct(menus):
        heading = f"Menu of bidder {question.bidder_names[menu.bidder]}"
        print(f"\n{printable(heading)}, whose truthful utility is {menu.truthful_utility}")
        if menu.coins is not None:
            more = f", and {counted(others, 'other record')}" if others else ""
            print(printable(f"Coins {coins_text(menu.coins)}{more}"))
        table = Table("Gets", "Pays", "Utility", "By reporting", box=None)
        for entry in menu.entries:
            paid = f"{entry.payment} (varies)" if entry.payment_varies else str(entry.payment)
            cells = (bundle_text(entry.bundle, items), paid, str(entry.utility))
            table.add_row(*map(printable, (*cells, valuation_text(entry.misreport, items))))
        console().print(table)


def _distinct(menus: Sequence[Menu]) -> Iterator[tuple[Menu, int]]:
    """Each bidder's different menus, each with the number of further records that give it."""
    alike: dict[object, list[Menu]] = {}
    for menu in sorted(menus, key=lambda menu: menu.bidder):
        outcomes = tuple((entry.bundle, entry.payment) for entry in menu.entries)
        alike.setdefault((menu.bidder, menu.truthful_utility, outcomes), []).append(menu)
    return ((same[0], len(same) - 1) for same in alike.values())
