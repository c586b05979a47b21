"""The JSON result."""

from xos_auction.core.run import Result, Settlement
from xos_auction.formats.coins_json import coins_to_document
from xos_auction.formats.json_shape import VERSION


def result_to_document(result: Result) -> dict[str, object]:
    """The result in the JSON shape, ready for `json.dump`. It has a `seed` if the run had one."""
    return {
        "version": VERSION,
        **({} if result.seed is None else {"seed": result.seed}),
        "branch": str(result.branch),
        "coins": coins_to_document(result.coins),
        **_outcome(result),
    }


def settlement_to_document(settlement: Settlement, mechanism: str, seed: int) -> dict[str, object]:
    """The result of another mechanism, which has neither Dobzinski's branches nor its coins."""
    return {"version": VERSION, "mechanism": mechanism, "seed": seed, **_outcome(settlement)}


def _outcome(settlement: Settlement) -> dict[str, object]:
    return {
        "allocation": {name: list(items) for name, items in settlement.allocation.items()},
        "payments": {name: str(payment) for name, payment in settlement.payments.items()},
        "welfare": str(settlement.welfare),
        "revenue": str(settlement.revenue),
    }
