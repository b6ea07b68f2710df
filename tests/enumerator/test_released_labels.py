"""Labels are cited, so what each one stands for is pinned here. These digests must never change."""

import hashlib
from bisect import bisect_left

import pytest

from enumerator import Lattice, compute_catalog, named_lattice

GENERIC = [[29, 3, -7, 5], [3, 31, 8, -2], [-7, 8, 37, 11], [5, -2, 11, 40]]


def digest(catalog):
    """Of each label with its numbers, and its children's labels and multiplicities."""
    lines = (
        f"{face.label} {face.orbit_size} {face.vertex_count} {face.normal_count} "
        f"{face.squared_distance} {face.volume.coefficient**2 * face.volume.radicand} "
        f"{face.mean_squared_norm} {[(c.label, k) for c, k in catalog.children(face.label)]}"
        for face in catalog.faces()
    )
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:24]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("BW16", "c2835e56a264648d723a84e2"),
        ("K12", "23f172b669815aaf4058e790"),
        ("Lambda10", "8bff7f86bca11160117a67af"),
        ("E7dual", "cc97c1400e89b171f58f08c1"),
    ],
)
def test_labels_of_named_lattices_are_the_released_ones(name, expected):
    assert digest(compute_catalog(named_lattice(name), moments="scalar")) == expected


def test_labels_that_only_refinement_tells_apart_are_the_released_ones():
    assert digest(compute_catalog(Lattice.from_gram(GENERIC))) == "971145f780309f97443a1ece"


@pytest.mark.parametrize("lattice", [Lattice.from_gram(GENERIC), named_lattice("K12")])
def test_labels_follow_the_documented_rule(lattice):
    catalog = compute_catalog(lattice, moments="scalar")
    keys = {
        f: (f.squared_distance, f.vertex_count, f.child_count, f.normal_count, f.stabilizer_size,
            f.volume, f.mean_squared_norm)
        for f in catalog.faces()
    }  # fmt: skip
    for _ in range(2 * lattice.dimension):
        ranks = {}
        for dim in range(lattice.dimension + 1):
            ordered = sorted(keys[f] for f in catalog.faces(dim))
            ranks |= {f: bisect_left(ordered, keys[f]) for f in catalog.faces(dim)}
        keys = {
            f: (
                ranks[f],
                sorted((ranks[child], k) for child, k in catalog.children(f.label)),
                sorted((ranks[parent], k) for parent, k in catalog.parents(f.label)),
            )
            for f in ranks
        }
    assert [ranks[f] + 1 for f in catalog.faces()] == [f.index for f in catalog.faces()]
