"""The entry point of `xos-verify`."""

import sys

from xos_auction.terminal.console import run_command_line

_COMMANDS = ("truthful", "theorem", "replay", "contracts", "claims")


def main() -> None:
    run_command_line(
        "xos-verify",
        "Prove or refute properties of auction mechanisms by running their code.",
        {command: f"xos_proofs.cli.{command}" for command in _COMMANDS},
        sys.argv[1:],
    )
