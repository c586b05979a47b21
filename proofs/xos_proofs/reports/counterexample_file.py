"""Saving a refutation."""

import json
import shlex
from hashlib import sha256
from pathlib import Path

from xos_auction.formats.output import write_whole
from xos_proofs.engines.common.counterexample import Counterexample
from xos_proofs.engines.common.question import Question
from xos_proofs.reports.counterexample_json import counterexample_to_document


def save_counterexample(question: Question, found: Counterexample, path: Path | None) -> Path:
    """By default the name comes from the content, so that no other file is overwritten."""
    document = counterexample_to_document(question, found, path.parent if path else Path())
    entries = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    text = "{\n" + ",\n".join(entries) + "\n}\n"
    path = path or Path(f"counterexample-{sha256(text.encode()).hexdigest()[:8]}.json")
    write_whole(path, text)
    return path


def replay_command(path: Path) -> str:
    return f"xos-verify replay {shlex.quote(str(path))}"
