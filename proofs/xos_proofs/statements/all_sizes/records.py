"""The setting of a mechanism without options: every coin record that the runner accepts."""

from typing import Final, get_type_hints

from xos_auction import Coins
from xos_auction.core.mechanisms.mechanism import CoinRecord, Mechanism
from xos_proofs.kernel.terms import BOOL, INT, MAP, TRUE, Term, implies, variable
from xos_proofs.kernel.translator.source import constant
from xos_proofs.kernel.translator.values import (
    NONE,
    Kind,
    Value,
    generic,
    object_of,
    scalar,
    shared,
)
from xos_proofs.statements.all_sizes.bidders import m, n
from xos_proofs.statements.all_sizes.runs import COINS, Reader, Setting, are_coins, list_with

HAS_PAPERS_COINS: Final = variable(BOOL)
_FORMS: Final[dict[object, Value]] = {
    bool: scalar(variable(BOOL)),
    int: scalar(variable(INT)),
    tuple[int, ...]: list_with(variable(INT), Kind.INT, variable(MAP + INT)),
}


def is_accepted(mechanism: Mechanism, coins: CoinRecord, bidders: int, items: int) -> bool:
    return mechanism.flaw_in(coins, bidders, items) is None


def setting_of(mechanism: Mechanism) -> Setting | None:
    """None unless each field has one of the `_FORMS`, but for at most one `Coins | None`."""
    if not mechanism.has_coins:
        return Setting(mechanism.name)
    types = get_type_hints(mechanism.coins_type)
    others = [own for own in types.values() if own not in _FORMS]
    if not types or others not in ([], [Coins | None]):
        return None
    papers = Value(Kind.EITHER, (HAS_PAPERS_COINS,), (COINS, NONE))
    fields = {
        name: papers if own in others else generic(_FORMS[own]) for name, own in types.items()
    }
    coins = shared(object_of(mechanism.coins_type, fields))

    def is_valid(reading: Reader) -> Term:
        accepted = reading.call(is_accepted, constant(mechanism), coins, scalar(n), scalar(m))
        inner = implies(HAS_PAPERS_COINS, are_coins(*reading.shape())) if others else TRUE
        return accepted.term(Kind.BOOL) & inner

    return Setting(mechanism.name, coins, is_valid, draws=mechanism.coins_from_seed)
