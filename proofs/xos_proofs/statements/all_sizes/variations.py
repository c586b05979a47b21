"""The setting of a user's own function, which has no coins or those of the paper's mechanism."""

from dataclasses import replace
from typing import Final

from xos_auction.core.mechanisms.mechanism import Mechanism
from xos_auction.mechanisms.choice import chosen_mechanism
from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import TRUE
from xos_proofs.kernel.translator.calls import Stub
from xos_proofs.kernel.translator.source import constant
from xos_proofs.kernel.translator.values import Value
from xos_proofs.statements.all_sizes.runs import Setting
from xos_proofs.statements.all_sizes.settings import DOBZINSKI

GUARDS: Final = Assumption(
    "the guards that `run` puts around a user's function change no answer and no outcome", TRUE
)


def setting_of_variation(unguarded: Mechanism) -> Setting:
    def choose(now: Value, choice: Value, options: Value, /) -> tuple[Value, Value]:
        return now, constant(unguarded)

    return replace(
        DOBZINSKI if unguarded.has_coins else Setting(""),
        mechanism=unguarded.name,
        stubs={chosen_mechanism: Stub(choose)},
        modelled_by=frozenset({GUARDS}),
    )
