"""What a comparison prints."""

import sys
from decimal import ROUND_CEILING, Context


class Table:
    """A Markdown table whose first column is text, and whose others are figures."""

    def __init__(self, *headings: str) -> None:
        self._rows = [headings, ("---", *["--:"] * (len(headings) - 1))]

    def add(self, *cells: str | float) -> None:
        self._rows.append(tuple(figure(c) if isinstance(c, float) else str(c) for c in cells))

    def __str__(self) -> str:
        return "\n".join(f"| {' | '.join(row)} |" for row in self._rows)


def figure(value: float) -> str:
    """Three digits, which is more than a time deserves."""
    return f"{float(f'{value:.3g}'):g}"


def rounded_up(value: float) -> str:
    """Three digits of an upper bound, which stays one."""
    return figure(float(Context(3, ROUND_CEILING).create_decimal(str(value))))


def progress(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
