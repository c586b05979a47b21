"""What is claimed, and what a proof of it may assume."""

from dataclasses import dataclass

from xos_proofs.kernel.rules import Assumption, Theorem
from xos_proofs.kernel.terms import Term
from xos_proofs.kernel.translator import primitives

ARITHMETIC = frozenset(
    {
        primitives.FLOOR_DIVISION,
        primitives.BIT_LENGTH,
        primitives.INTEGER_ROOT,
        primitives.FRACTION,
        primitives.COMMON_MULTIPLE,
        primitives.SORTED,
    }
)


@dataclass(frozen=True)
class Proof:
    assumptions: frozenset[Assumption]
    obligations: frozenset[str]

    def __or__(self, other: "Proof") -> "Proof":
        return Proof(self.assumptions | other.assumptions, self.obligations | other.obligations)


@dataclass(frozen=True)
class Statement:
    formula: Term
    may_assume: frozenset[Assumption]
    modelled_by: frozenset[Assumption] = frozenset()
    """What the formula takes for granted by the way it stands for code that is not read."""

    def proved_by(self, theorem: Theorem) -> Proof:
        if type(theorem) is not Theorem or theorem.formula is not self.formula:
            raise ValueError("the theorem says something else than the statement")
        if extra := theorem.assumptions - self.may_assume - ARITHMETIC:
            raise ValueError(f"the proof assumes more than it may: {min(a.name for a in extra)}")
        return Proof(theorem.assumptions | self.modelled_by, theorem.obligations)
