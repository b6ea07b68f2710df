"""Lattices from files.

>>> read_lattice(b"2 1\\n1 2\\n", "gram").lattice.determinant
Fraction(3, 1)
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from enumerator.errors import InputError, LimitError
from enumerator.lattice.lattice import Lattice

MAX_FILE_BYTES = 2**20


@dataclass(frozen=True)
class ReadLattice:
    """A lattice, and what its user should know about how it was read."""

    lattice: Lattice
    warnings: tuple[str, ...]


def read_lattice(
    data: bytes, kind: Literal["gram", "basis"], pick: str | None = None
) -> ReadLattice:
    """The lattice whose Gram matrix or basis the file holds, as plain rows."""
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"The file is larger than the limit of {MAX_FILE_BYTES:,} bytes.")
    if pick not in (None, "1"):
        raise InputError(f"The file holds one matrix, so {pick!r} cannot be picked.")
    rows = [line.split() for line in data.decode(errors="replace").splitlines() if line.strip()]
    for number, row in enumerate(rows, 1):
        for entry in row:
            if not re.fullmatch(r"-?\d{1,200}(\.\d{1,200}|/[1-9]\d{0,200})?", entry):
                raise InputError(f"Row {number} holds {entry[:40]!r}, which is not a number.")
    build = Lattice.from_gram if kind == "gram" else Lattice.from_basis
    return ReadLattice(build([Fraction(entry) for entry in row] for row in rows), ())
