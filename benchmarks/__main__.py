"""`python -m benchmarks`: each figure beside its baseline, as Markdown tables."""

import os
import platform
import sys
from enum import StrEnum
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer

from benchmarks import proving, running, vcg


class Section(StrEnum):
    START_UP = "start-up"
    ADWORDS = "adwords"
    SCALING = "scaling"
    VCG = "vcg"
    AUDIT = "audit"
    PROOFS = "proofs"
    USERS_VCG = "users-vcg"


def main(
    sections: Annotated[list[Section] | None, typer.Argument(help="Default: all.")] = None,
    adwords: Annotated[
        Path | None,
        typer.Option(exists=True, dir_okay=False, resolve_path=True, help="The AdWords instance."),
    ] = None,
    cats: Annotated[
        list[Path] | None,
        typer.Option(
            exists=True,
            file_okay=False,
            resolve_path=True,
            help="A folder of CATS files; repeatable.",
        ),
    ] = None,
    jobs: Annotated[int, typer.Option(min=1, help="Processes for a proof.")] = 2,
    repeats: Annotated[int, typer.Option(min=1, help="Timed runs of a short command.")] = 5,
) -> None:
    """Measure the installed commands, as whole processes."""
    print(
        f"{platform.system()} on {platform.machine()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, z3-solver {version('z3-solver')}, --jobs {jobs}"
    )
    for section in sections or Section:
        match section:
            case Section.START_UP:
                running.start_up(repeats)
            case Section.ADWORDS if adwords is None:
                print("AdWords is left out: name the instance with --adwords", file=sys.stderr)
            case Section.ADWORDS if adwords is not None:
                running.adwords(adwords, repeats)
            case Section.SCALING:
                running.scaling(repeats)
            case Section.VCG if cats:
                files = [file for folder in cats for file in sorted(folder.iterdir())]
                vcg.against_highs(files, repeats)
            case Section.VCG:
                print("VCG is left out: name a folder of CATS files with --cats", file=sys.stderr)
            case Section.AUDIT:
                proving.against_audit(jobs)
            case Section.PROOFS:
                proving.all_sizes(jobs)
            case Section.USERS_VCG:
                proving.users_vcg(jobs, repeats)


if __name__ == "__main__":
    typer.run(main)
