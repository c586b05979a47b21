"""The file that a refutation is saved in."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Final, Literal, NamedTuple

from msgspec import Struct

from xos_auction import Bidder, Coins, InputError
from xos_auction.core.amounts import to_amount
from xos_auction.core.bidder import all_items
from xos_auction.core.coins import check_coins
from xos_auction.core.errors import quoted
from xos_auction.core.shape import shape_of
from xos_auction.formats.json.coins import coins_from_document, record_from_document
from xos_auction.formats.json.fields import VERSION, check_version, fields_of
from xos_auction.formats.json.instance import instance_from_document
from xos_auction.formats.json.result import options_from_document, options_to_document
from xos_auction.formats.json.syntax import parse_json
from xos_auction.formats.json.valuation import valuation_to_document
from xos_auction.formats.places import at
from xos_auction.formats.text import read_text
from xos_proofs.engines.common.counterexample import Counterexample, Draw, Partner, Run, Witness
from xos_proofs.engines.common.named_run import Names
from xos_proofs.engines.common.question import (
    MAX_PLAIN_ITEMS,
    Question,
    check_size,
    declared_records,
    described,
    lottery_of,
)
from xos_proofs.engines.common.reacting_bidders import Answer
from xos_proofs.engines.common.subject import Subject, subject_named
from xos_proofs.engines.refuting.lies import LARGEST_SEARCHED
from xos_proofs.statements.demand import WithTieWeights
from xos_proofs.statements.properties.definition import IncentiveProperty
from xos_proofs.statements.properties.incentives import DOMINANT
from xos_proofs.statements.properties.table import PROPERTIES

_FORMAT: Final = "xos-auction counterexample"


class _Mechanism(Struct, forbid_unknown_fields=True):
    name: str
    file: str | None = None
    prices: list[str] | None = None
    value_range: tuple[str, str] | None = None
    floats_as_reals: bool = False


class _File(Struct):
    format: Literal["xos-auction counterexample"]
    version: int
    mechanism: _Mechanism
    property: str
    coins: object
    items: list[str]
    bidders: list[str]
    bidder: str
    profile: list[dict[str, object]]
    lie: dict[str, object] | None
    answers: tuple[list[str | list[str]], list[str | list[str]]] | None
    truthful: object
    lying: object
    partner: dict[str, object] | None = None


class Saved(NamedTuple):
    question: Question
    case: Witness
    coins: object


def counterexample_to_document(
    question: Question, found: Counterexample, folder: Path
) -> dict[str, object]:
    """A mechanism's file is named from `folder`, so that the two can move together."""
    case, items, names = found.case, question.item_names, question.bidder_names
    liar = names[case.bidder]

    def answer(given: Answer) -> object:
        return (
            [items[item] for item in sorted(given)] if isinstance(given, frozenset) else str(given)
        )

    def outcome(draw: Draw) -> dict[str, object]:
        return {
            "allocation": dict(zip(names, map(answer, draw.outcome.bundles), strict=True)),
            "payments": dict(zip(names, map(str, draw.outcome.payments), strict=True)),
        }

    def run(played: Run | None) -> object:
        if played is None:
            return None
        document = outcome(played.draws[0])
        if isinstance(case.broken, IncentiveProperty) and case.broken.on_average:
            draws = [{"coins": d.coins, "chance": str(d.chance)} | outcome(d) for d in played.draws]
            document = {"draws": draws}
        utilities = zip(("utility", "partner_utility"), map(str, played.utilities), strict=False)
        return document | dict(utilities) | ({"swapped": True} if played.is_swapped else {})

    partner = {}
    if case.partner is not None:
        partner["partner"] = bidder_to_document(names[case.partner.place], case.partner.lie, items)
    owners = [liar] if case.scripts else names
    return {
        "format": _FORMAT,
        "version": VERSION,
        "mechanism": _mechanism_to_document(question.subject, folder),
        "property": str(case.broken),
        "coins": found.coins,
        "items": list(items),
        "bidders": list(names),
        "bidder": liar,
        "profile": [
            bidder_to_document(*pair, items) for pair in zip(owners, case.profile, strict=True)
        ],
        "lie": case.lie and bidder_to_document(liar, case.lie, items),
        "answers": case.scripts and [list(map(answer, script)) for script in case.scripts],
        **partner,
        "truthful": run(found.replay.truthful),
        "lying": run(found.replay.lying),
    }


def bidder_to_document(name: str, bidder: Bidder, items: Sequence[str]) -> dict[str, object]:
    if isinstance(bidder, WithTieWeights):
        weights = list(map(str, bidder.tie_weights))
        return {**bidder_to_document(name, bidder.valuation, items), "tie_weights": weights}
    return {"name": name, **valuation_to_document(bidder, items, str)}


def _mechanism_to_document(subject: Subject, folder: Path) -> dict[str, object]:
    document: dict[str, object] = {"name": subject.name}
    if subject.file is not None:
        file = subject.file.resolve()
        with suppress(ValueError):  # On Windows there is no way from one drive to another.
            file = Path(os.path.relpath(file, folder.resolve()))
        document["file"] = file.as_posix()
    if subject.floats_as_reals:
        document["floats_as_reals"] = True
    return document | options_to_document(subject.options)


def read_counterexample(path: Path, instead: str | None = None) -> Saved:
    """`instead` names another mechanism to try the case on."""
    document = parse_json(read_text(path), str(path))
    with at(str(path)):
        check_version(document)
        if not isinstance(document, dict) or document.get("format") != _FORMAT:
            raise InputError("this is not a counterexample saved by xos-verify truthful")
        fields = fields_of(document, _File)
        case = _case(fields)
        saved = fields.mechanism
        options = options_from_document({"prices": saved.prices, "value_range": saved.value_range})
        own = saved.name if saved.file is None else f"{path.parent / saved.file}:{saved.name}"
        subject = subject_named(instead or own, options)
        subject = replace(subject, floats_as_reals=saved.floats_as_reals)
        question = Question(
            subject, case.bidders, case.items, properties=(case.broken,), names=case.names
        )
        return Saved(question, case, _coins(question, fields.coins))


def _case(fields: _File) -> Witness:
    bidders, items = len(fields.bidders), len(fields.items)
    if max(items, bidders) > LARGEST_SEARCHED or (
        items > MAX_PLAIN_ITEMS and (fields.answers or "tie_weights" in str(fields))
    ):
        raise InputError("it has more items or bidders than any check takes")
    if fields.bidder not in fields.bidders or len(set(fields.bidders)) < bidders:
        raise InputError("bidders: the names must differ, and include that of 'bidder'")
    if (broken := PROPERTIES.get(fields.property)) is None:
        raise InputError(f"property: {quoted(fields.property)} is not {', '.join(PROPERTIES)}")
    places = broken.places if isinstance(broken, IncentiveProperty) else 0
    if (fields.lie is not None, fields.answers is not None) != (places > 0, broken == DOMINANT):
        raise InputError(f"'lie' and 'answers' do not fit the property {fields.property}")
    if (fields.partner is not None) != (places > 1):
        raise InputError(f"'partner' does not fit the property {fields.property}")
    owners = fields.bidders if fields.answers is None else [fields.bidder]
    if [entry.get("name") for entry in fields.profile] != owners:
        raise InputError(f"profile: it must hold the valuations of {quoted(owners)}, in order")

    def answer(given: str | list[str]) -> Answer:
        if isinstance(given, str):
            return to_amount(given)
        if not set(given) <= set(fields.items):
            raise InputError(f"answers: {quoted(given)} holds an unknown item")
        return frozenset(map(fields.items.index, given))

    truth, deviation = (tuple(map(answer, script)) for script in fields.answers or ([], []))
    case = Witness(
        broken,
        bidders,
        items,
        fields.bidders.index(fields.bidder),
        tuple(_bidder(entry, fields.items, "profile") for entry in fields.profile),
        None if fields.lie is None else _bidder(fields.lie, fields.items, "lie"),
        None if fields.answers is None else (truth, deviation),
        Names(tuple(fields.items), tuple(fields.bidders)),
        _partner(fields),
    )
    has_alias = isinstance(broken, IncentiveProperty) and broken.has_alias
    if has_alias and case.profile[case.places[1]].value(all_items(items)):
        raise InputError("profile: a false name has no values of its own")
    return case


def _partner(fields: _File) -> Partner | None:
    if fields.partner is None:
        return None
    name = fields.partner.get("name")
    if not isinstance(name, str) or name not in fields.bidders or name == fields.bidder:
        raise InputError("partner: its name must be that of another of the 'bidders'")
    return Partner(fields.bidders.index(name), _bidder(fields.partner, fields.items, "partner"))


def _bidder(entry: dict[str, object], items: list[str], place: str) -> Bidder:
    plain = {key: value for key, value in entry.items() if key != "tie_weights"}
    [valuation] = instance_from_document({"items": items, "bidders": [plain]}, place).bidders
    weights = entry.get("tie_weights")
    if weights is None:
        return valuation
    if not isinstance(weights, list) or len(weights) != len(items):
        raise InputError(f"{place}: tie_weights needs one amount for each item")
    return WithTieWeights(valuation, tuple(map(to_amount, weights)))


def _coins(question: Question, written: object) -> object:
    mechanism = question.subject.load()
    if any(entry.on_average for entry in question.incentives):
        check_size(question)
        return lottery_of(question)
    if mechanism.coins_type is Coins:
        coins = coins_from_document(written, "coins")
        chunking = mechanism.chunking and mechanism.chunking(question.items)
        with at("coins"):
            shape = chunking.shape if chunking else shape_of(question.items)
            check_coins(coins, question.bidders, shape)
        return coins
    if mechanism.is_built_in and mechanism.has_coins and isinstance(written, dict):
        return record_from_document(written, mechanism.coins_type, "coins")
    if mechanism.has_coins:
        check_size(question)
    for record in declared_records(question.subject, question.bidders, question.items):
        if described(record) == written:
            return record
    raise InputError(f"coins: {question.subject} does not declare this record")
