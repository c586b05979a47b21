"""The obligations of a proof as an SMT-LIB script, and a second opinion on them from cvc5."""

import time
from collections.abc import Sequence

from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.logic.smtlib import Script
from xos_proofs.symbolic.logic.solver import Obligation


def script_of(obligations: Sequence[Obligation]) -> str:
    """Labels are the checker's own words and variables its own names: no user's text gets in."""
    script = Script()
    queries = "".join(
        f"; {label}\n{script.assertions(formulas)}(check-sat)\n" for label, formulas in obligations
    )
    prelude = f"; An incremental script. Every answer must be unsat.\n(set-logic {script.logic})\n"
    return prelude + queries


def cross_check(obligations: Sequence[Obligation], seconds: float) -> None:
    """Raises `Undecided` unless cvc5 finds every obligation unsatisfiable too."""
    answers = cvc5_answers(script_of(obligations), seconds)
    if len(answers) != len(obligations):
        raise Undecided(f"cvc5 gave {len(answers)} answers to {len(obligations)} obligations")
    for obligation, answer in zip(obligations, answers, strict=True):
        if answer != "unsat":
            raise Undecided(f"Z3 says unsat, but cvc5 says {answer}, on: {obligation.label}")


def cross_check_steps(scripts: Sequence[str], deadline: float) -> None:
    """The same for the kernel's obligations, which may have quantifiers."""
    for script in scripts:
        if (answers := cvc5_answers(script, deadline - time.time())) != ["unsat"]:
            raise Undecided(f"Z3 says unsat, but cvc5 says {' '.join(answers)}, on a step")


def cvc5_answers(script: str, seconds: float) -> list[str]:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("incremental", "true")
    deadline = time.time() + seconds
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligations")
    answers = []
    try:
        while not (command := parser.nextCommand()).isNull():
            if command.getCommandName() == "check-sat":
                left = round((deadline - time.time()) * 1000)
                solver.setOption("tlimit-per", str(max(1, left)))
            if answer := command.invoke(solver, parser.getSymbolManager()).strip():
                answers.append(answer)
    except RuntimeError as error:
        raise Undecided(f"cvc5 failed: {error}") from None
    return answers
