"""Tables on standard output."""

from collections.abc import Callable, Iterable, Sequence


def print_table(
    rows: Iterable[Sequence[object]], align: Callable[[str, int], str] = str.ljust
) -> None:
    cells = [[str(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print("  ".join(map(align, row, widths)).rstrip())
