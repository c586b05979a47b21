"""A copy of a user's function in which calls, sets and dicts go through `models`."""

import ast
import linecache
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from types import CodeType, FrameType, FunctionType
from typing import Final

from xos_proofs.engines.guards.bytecode import inner_codes
from xos_proofs.engines.guards.floats.truth_values import TruthValues
from xos_proofs.engines.guards.permitted import Doubt, Objection

_PLACEHOLDER: Final = "<the models of xos-verify>"


class RewrittenCode:
    """Stands as a constant in each copy, and so tells copies from originals."""

    settles: frozenset[Doubt]
    """The doubts that do not count in a copy, since what causes them is followed."""

    def objections_to_handler(self, frame: FrameType) -> list[Objection]:
        """A copy is about to handle an exception, which the original might not have met."""
        return []

    def last_pass_for(self, code: CodeType) -> Callable[[ast.Module], None] | None:
        """One more change to the function of that code. Its name and first line must stay."""
        return None


def rewriter_of(code: CodeType) -> RewrittenCode | None:
    return next((part for part in code.co_consts if isinstance(part, RewrittenCode)), None)


def rewritten_code(function: FunctionType, models: RewrittenCode, source: str | None) -> CodeType:
    """The code as it is, unless some source at hand compiles to exactly that code."""
    code = function.__code__
    rewriter = _Containers if Doubt.ADDRESS in models.settles else _Calls
    linecache.checkcache(code.co_filename)
    for text in (source or "", "".join(linecache.getlines(code.co_filename, function.__globals__))):
        # The whole text; then the one statement, since a notebook compiles them one by one.
        for line in (None, code.co_firstlineno):
            with suppress(SyntaxError, ValueError):
                originals = _namesakes(_compiled(text, code.co_filename, line, None), code)
                place = 0 if _is_pytests_form(code, originals) else originals.index(code)
                copy = _compiled(text, code.co_filename, line, rewriter, models.last_pass_for(code))
                return _with_models(_namesakes(copy, code)[place], models)
    return code


def _is_pytests_form(code: CodeType, originals: list[CodeType]) -> bool:
    """pytest compiles each `assert` of a test file in its own way, to the same effect."""
    variables = [original.co_freevars for original in originals]
    return variables == [code.co_freevars] and _has_pytests_assert(code)


def _has_pytests_assert(code: CodeType) -> bool:
    return "@pytest_ar" in code.co_names or any(map(_has_pytests_assert, inner_codes(code)))


@lru_cache(maxsize=16)
def _compiled(
    text: str,
    file: str,
    line: int | None,
    rewriter: type[ast.NodeTransformer] | None,
    last_pass: Callable[[ast.Module], None] | None = None,
) -> CodeType:
    module = ast.parse(text)
    if line is not None:
        module.body = [node for node in module.body if line <= (node.end_lineno or 0)][:1]
    if rewriter is not None:
        module = ast.fix_missing_locations(rewriter().visit(module))
    if last_pass is not None:
        last_pass(module)
    return compile(module, file, "exec", dont_inherit=True)


def _namesakes(code: CodeType, wanted: CodeType) -> list[CodeType]:
    is_namesake = (code.co_name, code.co_firstlineno) == (wanted.co_name, wanted.co_firstlineno)
    inner = [found for part in inner_codes(code) for found in _namesakes(part, wanted)]
    return [code, *inner] if is_namesake else inner


def _with_models(code: CodeType, models: RewrittenCode) -> CodeType:
    def filled(constant: object) -> object:
        if isinstance(constant, CodeType):
            return _with_models(constant, models)
        return models if isinstance(constant, str) and constant == _PLACEHOLDER else constant

    # The last one marks even a copy that calls nothing.
    return code.replace(co_consts=(*map(filled, code.co_consts), models))


def through(method: str, place: ast.expr, *arguments: ast.expr) -> ast.Call:
    function = ast.Attribute(ast.Constant(_PLACEHOLDER), method, ast.Load())
    return ast.copy_location(ast.Call(function, list(arguments), []), place)


def method_called(node: ast.Call) -> str | None:
    """The method, if `through` has made this call."""
    match node.func:
        case ast.Attribute(ast.Constant(str(owner)), method) if owner == _PLACEHOLDER:
            return method
    return None


class _Calls(ast.NodeTransformer):
    def visit_Module(self, node: ast.Module) -> ast.AST:
        self._has_truth = TruthValues(node).are_in
        return self.generic_visit(node)

    def visit_Compare(self, node: ast.Compare) -> ast.expr:
        is_truth = self._has_truth(node.left)
        self.generic_visit(node)
        match node:
            case ast.Compare(left, [ast.Is() | ast.IsNot()], [ast.Constant(bool())]) if is_truth:
                node.left = through("truth_in_arithmetic", node, left)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        is_sum = isinstance(node.op, ast.Add) and all(
            map(self._has_truth, (node.target, node.value))
        )
        self.generic_visit(node)
        if is_sum:
            node.value = through("truth_in_arithmetic", node.value, node.value)
        return node

    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.func, ast.Name) and node.func.id in ("super", "locals", "vars"):
            return node  # These read their caller's frame.
        if isinstance(node.func, ast.Attribute) and node.func.attr == "item":
            node.func = through("item_method_of", node, node.func.value)
        call = through("call", node, node.func, *node.args)
        call.keywords = node.keywords
        return call

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, ast.Invert):
            node.operand = through("truth_in_arithmetic", node, node.operand)
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        are_truths = self._has_truth(node.left) and self._has_truth(node.right)
        self.generic_visit(node)
        if are_truths:
            is_logic = isinstance(node.op, ast.BitAnd | ast.BitOr | ast.BitXor | ast.Mult)
            node.left = node.left if is_logic else through("truth_in_arithmetic", node, node.left)
        return node


class _Containers(_Calls):
    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        has_a_view = any(ast.unparse(side).endswith(".keys()") for side in (node.left, node.right))
        rewritten = super().visit_BinOp(node)
        return through("with_any_order", node, rewritten) if has_a_view else rewritten

    def visit_For(self, node: ast.For) -> ast.AST:
        self.generic_visit(node)
        node.iter = through("with_any_order", node.iter, node.iter)
        return node

    def visit_comprehension(self, node: ast.comprehension) -> ast.AST:
        self.generic_visit(node)
        node.iter = through("with_any_order", node.iter, node.iter)
        return node

    def visit_Set(self, node: ast.Set) -> ast.expr:
        self.generic_visit(node)
        return through("set_of", node, ast.List(node.elts, ast.Load()))

    def visit_SetComp(self, node: ast.SetComp) -> ast.expr:
        self.generic_visit(node)
        return through("set_of", node, ast.ListComp(node.elt, node.generators))

    def visit_Dict(self, node: ast.Dict) -> ast.expr:
        self.generic_visit(node)
        pairs: list[ast.expr] = [
            ast.Tuple([key, value], ast.Load())
            if key
            else ast.Starred(through("pairs_of", node, value), ast.Load())
            for key, value in zip(node.keys, node.values, strict=True)
        ]
        return through("dict_of", node, ast.List(pairs, ast.Load()))

    def visit_DictComp(self, node: ast.DictComp) -> ast.expr:
        self.generic_visit(node)
        pair = ast.Tuple([node.key, node.value], ast.Load())
        return through("dict_of", node, ast.ListComp(pair, node.generators))
