"""The setting of a user's own function, which has no coins or those of the paper's mechanism."""

from dataclasses import replace
from functools import partial
from typing import Final

from xos_auction.core.mechanisms.mechanism import Mechanism
from xos_auction.core.queries import CountedBidder
from xos_auction.mechanisms.choice import chosen_mechanism
from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import TRUE
from xos_proofs.kernel.translator.calls import Stub
from xos_proofs.kernel.translator.library import FUNCTIONS
from xos_proofs.kernel.translator.source import constant
from xos_proofs.kernel.translator.values import Kind, Unsupported, Value, contents
from xos_proofs.statements.all_sizes.runs import Setting
from xos_proofs.statements.all_sizes.settings import DOBZINSKI

GUARDS: Final = Assumption(
    "the guards that `run` puts around a user's function change no answer and no outcome", TRUE
)


def _look_at_type(look: object, now: Value, seen: Value, /, *classes: Value) -> tuple[Value, Value]:
    """Under the guards a bidder shows its valuation's type, which the counting stand-in hides."""
    if _may_be_counted(seen) and [cls.label for cls in classes] != [CountedBidder]:
        raise Unsupported("a look at the type of a bidder")
    return now, FUNCTIONS[look](seen, *classes)


def _may_be_counted(value: Value) -> bool:
    if value.kind is Kind.EITHER:
        return any(map(_may_be_counted, value.parts))
    return value.kind is Kind.OBJECT and contents(value)[0] is CountedBidder


def setting_of_variation(unguarded: Mechanism) -> Setting:
    def choose(now: Value, choice: Value, options: Value, /) -> tuple[Value, Value]:
        if choice.terms != constant(unguarded.name).terms:
            raise Unsupported("a function that chooses another mechanism")
        return now, constant(unguarded)

    return replace(
        DOBZINSKI if unguarded.has_coins else Setting(""),
        mechanism=unguarded.name,
        stubs={
            chosen_mechanism: Stub(choose),
            **{look: Stub(partial(_look_at_type, look)) for look in (isinstance, type)},
        },
        modelled_by=frozenset({GUARDS}),
    )
