"""Print each lower bound of pyproject.toml as an exact pin."""

import re
import sys
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
extras = settings["project"]["optional-dependencies"]
requirements = [
    *settings["build-system"]["requires"],
    *settings["project"]["dependencies"],
    *(
        each
        for extra in re.findall(r"\w+", extras["all"][0].split("[")[1])
        for each in extras[extra]
    ),
]
for requirement in requirements:
    bound = re.match(r"([\w.\[\]-]+)[>=]=([\d.]+)", requirement)
    if bound is None:
        sys.exit(f"pyproject.toml: {requirement} has no lower bound")
    print(f"{bound[1]}=={bound[2]}")
