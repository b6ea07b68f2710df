"""The quick rows of docs/results.md are what the enumerator computes, and all are consistent."""

from pathlib import Path

import pytest

from enumerator import Radical, compute_catalog, named_lattice

LINES = (Path(__file__).parents[2] / "docs/results.md").read_text("utf-8").splitlines()
ROWS = {cells[0]: cells[1:] for line in LINES if len(cells := line.strip("| ").split(" | ")) == 9}
del ROWS["lattice"]


def numbers(cell):
    return tuple(map(int, cell.split(", ")))


@pytest.mark.parametrize("name", ["Lambda9", "Lambda10", "Lambda11max", "Lambda12max"])
def test_a_row_is_what_the_enumerator_computes(name):
    catalog = compute_catalog(named_lattice(name), moments="scalar")
    constant, *_, classes, f_vector = ROWS[name]
    assert Radical.parse(constant.strip("`")) == catalog.quantizer_constant
    assert numbers(classes) == tuple(len(catalog.faces(d)) for d in range(catalog.cell.dim + 1))
    assert numbers(f_vector) == catalog.f_vector


@pytest.mark.parametrize("name", ROWS)
def test_a_row_agrees_with_itself_and_with_eulers_relation(name):
    constant, decimal, _, _, _, total, classes, f_vector = ROWS[name]
    assert f"{float(Radical.parse(constant.strip('`'))):.10f}" == decimal
    assert sum(numbers(classes)) == int(total)
    assert sum(numbers(f_vector)[::2]) - sum(numbers(f_vector)[1::2]) == 1
