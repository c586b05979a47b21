"""Markdown tables, printed a row at a time since a row can take minutes."""


def print_header(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    print_row(*columns)
    print_row(*["---"] * len(columns))


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def against(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else 'MISSED'}"
