"""Running the installed commands as a user would."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
SCRIPTS = Path(sys.executable).parent


def command(name, *arguments, **options):
    options = {"capture_output": True, "text": True, "timeout": 280, **options}
    return subprocess.run([SCRIPTS / name, *map(str, arguments)], check=False, **options)
