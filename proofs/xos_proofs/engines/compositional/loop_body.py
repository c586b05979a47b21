"""The shipped fixed-price auction, cut at its loop over the bidders."""

import ast
import inspect
import textwrap
from collections.abc import Callable, Sequence
from types import CodeType
from typing import NamedTuple

from xos_proofs.engines.common.findings import Unfit


class Loop(NamedTuple):
    before: CodeType
    body: CodeType
    """It finds the bidder's number in the variable `number`."""


def loop_of(function: Callable[..., object]) -> Loop:
    """The function must be: some statements, `for number in order: …`, and a `return`."""
    try:
        lines, first_line = inspect.getsourcelines(function)
    except OSError:
        raise Unfit("the source of the fixed-price auction cannot be read") from None
    module = ast.increment_lineno(ast.parse(textwrap.dedent("".join(lines))), first_line - 1)

    def compiled(statements: Sequence[ast.stmt]) -> CodeType:
        try:
            return compile(ast.Module(list(statements), []), inspect.getfile(function), "exec")
        except SyntaxError:
            raise Unfit("the loop over the bidders can be left early") from None

    match module.body:
        case [
            ast.FunctionDef(
                body=[
                    *before,
                    ast.For(ast.Name("number"), ast.Name("order"), body, orelse=[]),
                    ast.Return(),
                ]
            )
        ]:
            return Loop(compiled(before), compiled(body))
    raise Unfit("the fixed-price auction is not one loop over `order`")
