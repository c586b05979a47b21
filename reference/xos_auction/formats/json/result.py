"""The JSON result."""

from collections.abc import Mapping
from typing import NamedTuple

from msgspec import Struct

from xos_auction.core.amounts import to_amount
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM, MechanismOptions
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.core.run import Result
from xos_auction.formats.json.coins import record_to_document
from xos_auction.formats.json.fields import VERSION, check_version, fields_of
from xos_auction.formats.places import at


def result_to_document(result: Result) -> dict[str, object]:
    """The result in the JSON shape, ready for `json.dump`. It has a `seed` if the run had one."""
    chosen = {"mechanism": result.mechanism, "options": options_to_document(result.options)}
    return {
        "version": VERSION,
        **({} if result.seed is None else {"seed": result.seed}),
        "branch": None if result.branch is None else str(result.branch),
        "coins": record_to_document(result.coins),
        "allocation": {name: list(items) for name, items in result.allocation.items()},
        "payments": {name: str(payment) for name, payment in result.payments.items()},
        "welfare": str(result.welfare),
        "revenue": str(result.revenue),
        **({} if result.mechanism == DEFAULT_MECHANISM else chosen),
    }


class _Options(Struct):
    prices: list[object] | None = None
    value_range: tuple[object, object] | None = None


def options_to_document(options: MechanismOptions) -> dict[str, object]:
    document: dict[str, object] = {}
    if options.prices is not None:
        document["prices"] = list(map(str, options.prices))
    if options.value_range is not None:
        document["value_range"] = [str(options.value_range.low), str(options.value_range.high)]
    return document


def options_from_document(document: object) -> MechanismOptions:
    fields = fields_of(document, _Options)
    return MechanismOptions(
        None if fields.prices is None else tuple(map(to_amount, fields.prices)),
        None if fields.value_range is None else ValueRange(*map(to_amount, fields.value_range)),
    )


class SavedCoins(NamedTuple):
    """A coin record as written, with what the result around it says, if there is one."""

    record: object
    source: str
    mechanism: str | None = None
    options: MechanismOptions | None = None
    seed: int | None = None

    @property
    def place(self) -> str:
        return self.source if self.mechanism is None else f"{self.source}: coins"


def saved_coins_in(document: object, source: str) -> SavedCoins:
    if not (isinstance(document, Mapping) and "coins" in document):
        return SavedCoins(document, source)
    with at(source):
        check_version(document)
        mechanism = document.get("mechanism", DEFAULT_MECHANISM)
        if not isinstance(mechanism, str):
            raise InputError("mechanism: expected text in quotes")
        with at("options"):
            options = options_from_document(document["options"]) if "options" in document else None
    seed = document["seed"] if isinstance(document.get("seed"), int) else None
    return SavedCoins(document["coins"], source, mechanism, options, seed)


def other_mechanism(source: str, saved: str, asked: str) -> InputError:
    """Another mechanism's coins may fit, but give another outcome."""
    return InputError(
        f"{source}: it is a result of the mechanism {quoted(saved)}, so its coins would not "
        f"repeat it under {asked}"
    )
