"""The paper's lemmas that are theorems for all sizes. A strength above 1 must stop each proof."""

from collections.abc import Callable
from fractions import Fraction
from typing import Final, NamedTuple

from xos_auction import run
from xos_proofs.kernel.rules import Theorem
from xos_proofs.statements.all_sizes import lemmas
from xos_proofs.statements.all_sizes.statement import Proof, Statement
from xos_proofs.statements.all_sizes.welfare import Translated, market_run
from xos_proofs.theorems.demand_queries import few_demand_queries
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.welfare.course import FOLDED
from xos_proofs.theorems.welfare.named_lemmas import repricing_holds, xos_revenue_holds


class PaperLemma(NamedTuple):
    translate: Callable[[frozenset[object]], Translated]
    state: Callable[[Translated, Fraction], Statement]
    script: Callable[[Translated, Statement], Theorem]

    def prove(self, strength: Fraction) -> Proof:
        with lemma("the code can be translated", run):
            translated = self.translate(FOLDED)
            statement = self.state(translated, strength)
        with lemma("the lemmas add up to the statement"):
            return statement.proved_by(self.script(translated, statement))


XOS_REVENUE: Final = PaperLemma(lemmas.posted_price_run, lemmas.xos_revenue, xos_revenue_holds)
REPRICING: Final = PaperLemma(market_run, lemmas.repricing, repricing_holds)
DEMAND_QUERIES: Final = PaperLemma(lemmas.any_run, lemmas.demand_queries, few_demand_queries)
