import os
import subprocess
import sys

from commands import ROOT


def test_the_stubs_fit_the_installed_packages(tmp_path):
    done = subprocess.run(
        [sys.executable, "-m", "mypy.stubtest", "z3", "cvc5", "--ignore-missing-stub", "--concise"],
        env={**os.environ, "MYPYPATH": str(ROOT / "typings")},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
