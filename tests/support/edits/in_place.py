"""Editing functions of the reference in the test's own process, which is quicker than a copy."""

import ast
from functools import cached_property, reduce
from importlib import import_module
from inspect import getattr_static, unwrap
from types import CodeType

from commands import ROOT
from edits.copies import edited_sources


def edit_in_place(monkeypatch, folder, edits):
    """Each function whose text changes gets the new code, from a file in the folder."""
    for file, source in edited_sources(edits).items():
        path = folder / file.replace("/", "_")
        path.write_text(source, "utf-8")
        module = import_module(f"xos_auction.{file.removesuffix('.py').replace('/', '.')}")
        before = _functions((ROOT / "reference/xos_auction" / file).read_text("utf-8"), path)
        changed = {
            name: code
            for name, (text, code) in _functions(source, path).items()
            if text != before[name][0]
        }
        assert changed, f"the edit changes no function of {file}"
        for name, code in changed.items():
            found = reduce(getattr_static, name.split("."), module)
            function = found.func if isinstance(found, cached_property) else unwrap(found)
            monkeypatch.setattr(function, "__code__", code)


def _functions(source, path):
    """The text and the code of each function and method, by its qualified name."""
    codes = {code.co_qualname: code for code in _within(compile(source, str(path), "exec"))}
    tree = ast.parse(source)
    owners = [("", tree), *((f"{n.name}.", n) for n in tree.body if isinstance(n, ast.ClassDef))]
    return {
        prefix + node.name: (ast.dump(node), codes[prefix + node.name])
        for prefix, owner in owners
        for node in owner.body
        if isinstance(node, ast.FunctionDef)
    }


def _within(code):
    yield code
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _within(inner)
