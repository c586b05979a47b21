"""The tasks of a proof that have succeeded, saved for a later run."""

from pathlib import Path

import msgspec

from xos_auction.tasks.journal import Journal
from xos_proofs.engines.common.findings import Findings, WorkDone
from xos_proofs.engines.scheduling.users_files import digest_of


class _Entry(msgspec.Struct):
    tally: WorkDone
    files: dict[str, str]


class SavedProgress:
    def __init__(self, path: Path, fingerprint: str) -> None:
        self._path = str(path.absolute())
        self._journal = Journal(path, fingerprint)
        entries = {i: msgspec.convert(entry, _Entry) for i, entry in self._journal.done().items()}
        now = {
            name: digest_of(Path(name)) for name in {n for e in entries.values() for n in e.files}
        }
        self.done = {i: e.tally for i, e in entries.items() if e.files.items() <= now.items()}
        self.was_void = self._journal.was_void or len(self.done) < len(entries)

    def record(self, index: int, findings: Findings) -> None:
        files = {name: digest for name, digest in findings.files if name != self._path}
        entry = msgspec.to_builtins(_Entry(findings.tally, files), order="deterministic")
        self._journal.record(index, entry)
