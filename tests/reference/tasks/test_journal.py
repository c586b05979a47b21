import shutil
import subprocess
import sys

import pytest

from commands import ROOT
from xos_auction import InputError
from xos_auction.tasks.journal import Journal


@pytest.fixture
def path(tmp_path):
    journal = Journal(tmp_path / "progress", "one")
    assert (journal.was_void, journal.done()) == (False, {})
    journal.record(0, {"verdict": "proved", "paths": (1, 2)})
    journal.record(7, "line\nbreak")
    return tmp_path / "progress"


SAVED = {0: {"verdict": "proved", "paths": [1, 2]}, 7: "line\nbreak"}


def test_progress_is_kept(path):
    journal = Journal(path, "one")
    assert (journal.was_void, journal.done()) == (False, SAVED)


def test_another_fingerprint_voids_it(path):
    journal = Journal(path, "two")
    assert (journal.was_void, journal.done()) == (True, {})
    assert Journal(path, "one").done() == {}


def test_a_cut_anywhere_in_the_last_line_loses_only_that_line(path):
    whole = path.read_bytes()
    for end in range(whole.rindex(b"\n", 0, -1), len(whole) - 1):
        path.write_bytes(whole[:end])
        Journal(path, "one").record(8, None)
        assert Journal(path, "one").done() == {0: SAVED[0], 8: None}


def test_a_damaged_line_does_not_count(path):
    path.write_text(path.read_text().replace('"task": 7', '"task": 6'))
    assert Journal(path, "one").done() == {0: SAVED[0]}


def test_results_of_two_runs_in_one_file_never_mix(path):
    first, _ = Journal(path, "one"), Journal(path, "two")
    first.record(3, "proved")
    assert Journal(path, "two").done() == {}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"my notes", "not saved progress"),
        (b"\n\nmy notes", "not saved progress"),
        (b'{"version": 1}\n', "not saved progress"),
        (b"\xff[" * 5000, "not saved progress"),
        (b'{"format": "xos-auction progress", "version": 2}\n', "newer xos-auction"),
    ],
    ids=range(5),
)
def test_other_files_are_left_alone(path, content, message):
    path.write_bytes(content)
    with pytest.raises(InputError, match=message):
        Journal(path, "one")
    assert path.read_bytes() == content


def test_an_empty_file_is_a_new_journal(path):
    path.write_bytes(b"")
    assert not Journal(path, "one").was_void


def test_a_bad_path_is_refused(tmp_path):
    with pytest.raises(InputError, match="not saved progress"):
        Journal(tmp_path, "one")
    with pytest.raises(InputError, match="cannot save progress"):
        Journal(tmp_path / "missing" / "progress", "one")


def test_the_fingerprint_follows_both_packages(tmp_path):
    def fingerprint():
        code = "from xos_auction.tasks.fingerprint import *; print(code_fingerprint())"
        return subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path)

    for package in (ROOT / "reference/xos_auction", ROOT / "proofs/xos_proofs"):
        shutil.copytree(package, tmp_path / package.name)
    seen = {fingerprint(), fingerprint()}
    for file in ("xos_auction/core/greedy.py", "xos_proofs/cli/app.py"):
        (tmp_path / file).write_text((tmp_path / file).read_text() + "# changed\n")
        seen.add(fingerprint())
    assert len(seen) == 3
