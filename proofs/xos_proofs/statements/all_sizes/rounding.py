"""The rounding of Step 3 gives the next power of two."""

from xos_auction.core.amounts import round_up_to_power_of_two
from xos_proofs.kernel.terms import INT, for_all, ite, variable
from xos_proofs.kernel.translator.primitives import X, two_to
from xos_proofs.kernel.translator.source import constant
from xos_proofs.kernel.translator.statements import Note
from xos_proofs.kernel.translator.values import Kind, scalar
from xos_proofs.statements.all_sizes.bidders import SILENCE
from xos_proofs.statements.all_sizes.runs import Reader
from xos_proofs.statements.all_sizes.statement import Statement


def rounding(reading: Reader) -> tuple[Statement, list[Note]]:
    function = constant(round_up_to_power_of_two)
    _, result, notes = reading.translator.translate(SILENCE, function, scalar(X))
    rounded, powers = result.term(Kind.AMOUNT), (variable(INT), variable(INT))
    top, bottom = map(two_to, powers)
    is_power = ~for_all(powers, ~rounded.eq(top / bottom), top, bottom)
    is_next = is_power & (rounded >= X) & (rounded < 2 * X)
    return Statement(ite(X > 0, is_next, rounded.eq(0)), frozenset()), notes
