"""Checking an edited copy of the reference, as a maintainer would."""

import json
import os
import shutil
import subprocess
import sys
from typing import NamedTuple

from commands import ROOT, command


class Edit(NamedTuple):
    file: str
    """Within the package, such as "core/run.py"."""
    old: str
    new: str


def edits_of(file, *texts):
    """From each old text, followed by its new one."""
    return tuple(Edit(file, *pair) for pair in zip(texts[::2], texts[1::2], strict=True))


def edited_sources(edits):
    """The new text of each file. Every old text must occur once."""
    sources = {}
    for file, old, new in edits:
        source = sources.get(file) or (ROOT / "reference/xos_auction" / file).read_text("utf-8")
        assert source.count(old) == 1, f"{file} must hold this once: {old}"
        sources[file] = source.replace(old, new)
    return sources


def edited_copy(folder, edits=()):
    package = folder / "xos_auction"
    compiled = shutil.ignore_patterns("__pycache__")  # It would name the original files.
    shutil.copytree(ROOT / "reference/xos_auction", package, ignore=compiled)
    for file, source in edited_sources(edits).items():
        (package / file).write_text(source, "utf-8")
    return package


def verify(folder, *arguments):
    """The exit status and the JSON report of `xos-verify`, on the copy in the folder."""
    environment = {**os.environ, "PYTHONPATH": str(folder)}
    done = command("xos-verify", *arguments, "--json", cwd=folder, env=environment)
    assert done.stdout, done.stderr
    return done.returncode, json.loads(done.stdout)


def run_on_copy(folder, program):
    """A Python program, with the copy in the folder as the reference."""
    environment = {**os.environ, "PYTHONPATH": str(folder)}
    arguments = [sys.executable, "-c", program]
    return subprocess.run(arguments, env=environment, capture_output=True, text=True, check=False)
