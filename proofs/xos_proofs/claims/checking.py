"""Running one check: its search, and then the same search on its twin."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from importlib.util import find_spec
from time import process_time
from typing import Final

from xos_proofs.claims.claim import Check, Depth, Method, Planted, TheoremCheck
from xos_proofs.claims.conditions import Condition, tightened
from xos_proofs.claims.inputs import Inputs, Scenario
from xos_proofs.claims.methods import all_paths, exact, kernel, nonlinear
from xos_proofs.claims.methods.search import Search
from xos_proofs.statements.verdict import Verdict

_OPTIONAL: Final = {Method.CROSSHAIR: "crosshair", Method.HYPOTHESIS: "hypothesis"}
_EXAMPLES: Final = {Depth.DEFAULT: 100, Depth.THOROUGH: 1500}
_CROSSHAIR_SECONDS: Final = {Depth.DEFAULT: 300, Depth.THOROUGH: 3600}


@dataclass(frozen=True)
class CheckResult:
    search: Search
    twin: Search | None
    """None for a witness, and after a search that did not pass."""
    seconds: float


def is_installed(engine: Method) -> bool:
    return engine not in _OPTIONAL or find_spec(_OPTIONAL[engine]) is not None


def run_check(check: Check, depth: Depth = Depth.DEFAULT) -> CheckResult:
    """A search that cannot tell its twin from the claim shows nothing, so it gives `unknown`."""
    start, twin = process_time(), None
    if isinstance(check, TheoremCheck):
        search = kernel.search(check)
    else:
        search = _search(check.engine, check.scenario, depth, is_twin=False)
    if search.verdict in (Verdict.PROVED, Verdict.TESTED):
        if check.twin is None:
            search = replace(search, verdict=Verdict.UNKNOWN, detail="the witness refutes nothing")
        else:
            if isinstance(check, TheoremCheck):
                twin, due = kernel.search_twin(check), Verdict.UNKNOWN
            else:
                scenario, due = _twin_of(check.scenario, check.twin), Verdict.REFUTED
                twin = _search(check.engine, scenario, depth, is_twin=True)
            if twin.verdict is not due:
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


def _search(engine: Method, scenario: Scenario, depth: Depth, *, is_twin: bool) -> Search:
    match engine:
        case Method.KERNEL:
            raise TypeError("the kernel runs no scenario")
        case Method.EXACT:
            return exact.search(scenario)
        case Method.Z3:
            return all_paths.search(scenario)
        case Method.Z3_NONLINEAR:
            return nonlinear.search(scenario)
        case Method.HYPOTHESIS:
            from xos_proofs.claims.methods import sampled

            # A twin's search ends at its first counterexample. It may go on for longer, so that
            # no verdict hangs on which examples a version of Hypothesis draws first.
            examples = _EXAMPLES[Depth.THOROUGH if is_twin else depth]
            return sampled.search(scenario, examples, shrink=not is_twin)
        case Method.CROSSHAIR:
            from xos_proofs.claims.methods import crosshair_paths

            return crosshair_paths.search(scenario, _CROSSHAIR_SECONDS[depth])
