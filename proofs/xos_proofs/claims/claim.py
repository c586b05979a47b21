"""A row of the table, and the checks behind it."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, StrEnum
from fractions import Fraction
from functools import partial
from typing import ClassVar, Final, TypeAlias

from xos_proofs.claims.conditions import Conditions
from xos_proofs.claims.inputs import Scenario
from xos_proofs.claims.own_market import OwnMarket
from xos_proofs.engines.all_sizes.provers import Prover
from xos_proofs.statements.all_sizes.statement import Proof
from xos_proofs.statements.verdict import Verdict


class Method(StrEnum):
    KERNEL = "kernel"
    """A deductive proof of the source, for all sizes."""
    CROSSHAIR = "CrossHair"
    Z3 = "Z3"
    Z3_NONLINEAR = "Z3 (nonlinear)"
    HYPOTHESIS = "Hypothesis"
    EXACT = "exact"
    """Every choice of a finite scenario, in exact arithmetic."""


class Topic(StrEnum):
    CODE = "code"
    """The check runs the shipped code."""
    ARGUMENT = "argument"
    """The check is about the paper's mathematics, and says nothing of the code."""


class Depth(Enum):
    DEFAULT = "default"
    THOROUGH = "thorough"


@dataclass(frozen=True)
class Planted:
    """The same inputs and contract, with a mistake in the code."""

    mistake: str
    scenario: Scenario


SLIGHTLY: Final = Fraction(101, 100)


@dataclass(frozen=True)
class ClaimCheck:
    engine: Method
    scope: str
    scenario: Scenario
    twin: Fraction | Planted | None = None
    """What the same search must refute: every bound made tighter by a factor, or a mistake.

    A check with no twin is a witness: it must itself be refuted.
    """
    depth: Depth = Depth.DEFAULT


ALL_SIZES: Final = "every n and m"


@dataclass(frozen=True)
class TheoremCheck:
    scope: str
    prove: Callable[[Fraction], Proof]
    """With the bound made this many times as strong."""
    also: tuple[Prover, ...] = ()
    """The other theorems without which this one would say little."""
    twin: ClassVar[Fraction] = SLIGHTLY
    """At this strength the proof must stop."""
    engine: ClassVar[Method] = Method.KERNEL
    depth: ClassVar[Depth] = Depth.DEFAULT


Check: TypeAlias = ClaimCheck | TheoremCheck


@dataclass(frozen=True)
class Claim:
    id: str
    place: str
    """Where it is in the paper."""
    statement: str
    documented: Verdict
    checks: tuple[Check, ...]
    topic: Topic = Topic.CODE
    note: str = ""
    rests_on: tuple[str, ...] = ()
    """For a claim with no check of its own, the links of its proof that are checked."""
    on_market: Callable[[OwnMarket], Conditions] | None = None
    """How it is put to a user's own market, if it is a claim about single markets."""


def witness(scope: str, scenario: Scenario) -> ClaimCheck:
    return ClaimCheck(Method.EXACT, scope, scenario)


def planting(
    engine: Method,
    scope: str,
    scenario: Callable[..., Conditions],
    mistake: str,
    depth: Depth = Depth.DEFAULT,
    **wrong: object,
) -> ClaimCheck:
    """A check whose twin is the same scenario with the `wrong` keyword arguments."""
    return ClaimCheck(engine, scope, scenario, Planted(mistake, partial(scenario, **wrong)), depth)
