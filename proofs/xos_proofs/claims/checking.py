"""Running one check: its search, and then the same search on its twin."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from importlib.util import find_spec
from time import process_time
from typing import Final

from xos_proofs.claims.claim import Check, Effort, Engine, Planted
from xos_proofs.claims.conditions import Condition, tightened
from xos_proofs.claims.engines import all_paths, exact, nonlinear
from xos_proofs.claims.engines.search import Search
from xos_proofs.claims.inputs import Inputs, Scenario
from xos_proofs.verdict import Verdict

_OPTIONAL: Final = {Engine.CROSSHAIR: "crosshair", Engine.HYPOTHESIS: "hypothesis"}
_EXAMPLES: Final = {Effort.DEFAULT: 100, Effort.THOROUGH: 1500}
_CROSSHAIR_SECONDS: Final = {Effort.DEFAULT: 300, Effort.THOROUGH: 3600}


@dataclass(frozen=True)
class CheckResult:
    search: Search
    twin: Search | None
    """None for a witness, and after a search that did not pass."""
    seconds: float


def is_installed(engine: Engine) -> bool:
    return engine not in _OPTIONAL or find_spec(_OPTIONAL[engine]) is not None


def run_check(check: Check, effort: Effort = Effort.DEFAULT) -> CheckResult:
    """A search that cannot refute its twin shows nothing, so its verdict is `unknown`."""
    start = process_time()
    search, twin = _search(check.engine, check.scenario, effort, is_twin=False), None
    if search.verdict in (Verdict.PROVED, Verdict.TESTED):
        if check.twin is None:
            search = replace(search, verdict=Verdict.UNKNOWN, detail="the witness refutes nothing")
        else:
            twin = _search(check.engine, _twin_of(check.scenario, check.twin), effort, is_twin=True)
            if twin.verdict is not Verdict.REFUTED:
                detail = f"the check missed its twin, where {twin_text(check.twin)}"
                search = replace(search, verdict=Verdict.UNKNOWN, detail=detail)
    return CheckResult(search, twin, process_time() - start)


def twin_text(twin: Fraction | Planted) -> str:
    return twin.mistake if isinstance(twin, Planted) else f"the bound is {twin} times as strong"


def _twin_of(scenario: Scenario, twin: Fraction | Planted) -> Scenario:
    if isinstance(twin, Planted):
        return twin.scenario

    def too_strong(inputs: Inputs) -> Iterable[Condition]:
        return tightened(scenario(inputs), twin)

    return too_strong


def _search(engine: Engine, scenario: Scenario, effort: Effort, *, is_twin: bool) -> Search:
    match engine:
        case Engine.EXACT:
            return exact.search(scenario)
        case Engine.Z3:
            return all_paths.search(scenario)
        case Engine.Z3_NONLINEAR:
            return nonlinear.search(scenario)
        case Engine.HYPOTHESIS:
            from xos_proofs.claims.engines import sampled

            # A twin's search ends at its first counterexample. It may go on for longer, so that
            # no verdict hangs on which examples a version of Hypothesis draws first.
            examples = _EXAMPLES[Effort.THOROUGH if is_twin else effort]
            return sampled.search(scenario, examples, shrink=not is_twin)
        case Engine.CROSSHAIR:
            from xos_proofs.claims.engines import crosshair_paths

            return crosshair_paths.search(scenario, _CROSSHAIR_SECONDS[effort])
