"""A copy of a user's function in which calls, sets and dicts go through `models`."""

import ast
import linecache
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType, FunctionType
from typing import Final

from xos_proofs.engines.guards.bytecode import inner_codes

_PLACEHOLDER: Final = "<the models of xos-verify>"


class RewrittenCode:
    """Stands as a constant in each copy, and so tells copies from originals."""


def is_rewritten(code: CodeType) -> bool:
    return any(isinstance(constant, RewrittenCode) for constant in code.co_consts)


def rewritten_code(function: FunctionType, models: RewrittenCode, source: str | None) -> CodeType:
    """The code as it is, unless some source at hand compiles to exactly that code."""
    code = function.__code__
    linecache.checkcache(code.co_filename)
    for text in (source or "", "".join(linecache.getlines(code.co_filename, function.__globals__))):
        with suppress(SyntaxError, ValueError):
            for module in _units(text, code.co_firstlineno):
                originals = _namesakes(module, code)
                if code in originals:
                    changed = ast.fix_missing_locations(_Rewriter().visit(module))
                    return _with_models(_namesakes(changed, code)[originals.index(code)], models)
    return code


def _units(text: str, line: int) -> Iterator[ast.Module]:
    """The whole text; then the one statement, since a notebook compiles them one by one."""
    yield ast.parse(text)
    body = [node for node in ast.parse(text).body if line <= (node.end_lineno or 0)]
    yield ast.Module(body[:1], [])


def _namesakes(module: ast.Module, wanted: CodeType) -> list[CodeType]:
    def within(code: CodeType) -> Iterator[CodeType]:
        if (code.co_name, code.co_firstlineno) == (wanted.co_name, wanted.co_firstlineno):
            yield code
        for inner in inner_codes(code):
            yield from within(inner)

    return list(within(compile(module, wanted.co_filename, "exec", dont_inherit=True)))


def _with_models(code: CodeType, models: RewrittenCode) -> CodeType:
    def filled(constant: object) -> object:
        if isinstance(constant, CodeType):
            return _with_models(constant, models)
        return models if isinstance(constant, str) and constant == _PLACEHOLDER else constant

    return code.replace(co_consts=tuple(map(filled, code.co_consts)))


def _through(method: str, place: ast.expr, *arguments: ast.expr) -> ast.Call:
    function = ast.Attribute(ast.Constant(_PLACEHOLDER), method, ast.Load())
    return ast.copy_location(ast.Call(function, list(arguments), []), place)


class _Rewriter(ast.NodeTransformer):
    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.func, ast.Name) and node.func.id in ("super", "locals", "vars"):
            return node  # These read their caller's frame.
        call = _through("call", node, node.func, *node.args)
        call.keywords = node.keywords
        return call

    def visit_Set(self, node: ast.Set) -> ast.expr:
        self.generic_visit(node)
        return _through("set_of", node, ast.List(node.elts, ast.Load()))

    def visit_SetComp(self, node: ast.SetComp) -> ast.expr:
        self.generic_visit(node)
        return _through("set_of", node, ast.ListComp(node.elt, node.generators))

    def visit_Dict(self, node: ast.Dict) -> ast.expr:
        self.generic_visit(node)
        pairs: list[ast.expr] = [
            ast.Tuple([key, value], ast.Load())
            if key
            else ast.Starred(_through("pairs_of", node, value), ast.Load())
            for key, value in zip(node.keys, node.values, strict=True)
        ]
        return _through("dict_of", node, ast.List(pairs, ast.Load()))

    def visit_DictComp(self, node: ast.DictComp) -> ast.expr:
        self.generic_visit(node)
        pair = ast.Tuple([node.key, node.value], ast.Load())
        return _through("dict_of", node, ast.ListComp(pair, node.generators))
