"""The JSON result."""

from collections.abc import Mapping

from xos_auction.core.run import Result, Settlement
from xos_auction.core.trace import Trace
from xos_auction.formats.json.coins import coins_to_document
from xos_auction.formats.json.fields import VERSION


def result_to_document(result: Result) -> dict[str, object]:
    """The result in the JSON shape, ready for `json.dump`. It has a `seed` if the run had one."""
    return settlement_to_document(
        result, result.trace, coins_to_document(result.coins), result.seed
    )


def settlement_to_document(
    settlement: Settlement,
    trace: Trace | None,
    coins: Mapping[str, object] | None,
    seed: int | None,
) -> dict[str, object]:
    """The same for any mechanism, even one without branches or coins."""
    return {
        "version": VERSION,
        **({} if seed is None else {"seed": seed}),
        "branch": None if trace is None else str(trace.branch),
        "coins": coins,
        "allocation": {name: list(items) for name, items in settlement.allocation.items()},
        "payments": {name: str(payment) for name, payment in settlement.payments.items()},
        "welfare": str(settlement.welfare),
        "revenue": str(settlement.revenue),
    }
