"""The same job on other lattices, judged by published values and by a naive enumeration."""

from collections import Counter
from fractions import Fraction

import pytest

from tests.app.support import dot, exact, point
from tests.naive import naive_automorphisms, naive_cell, random_gram
from tests.reference import KNOWN


@pytest.mark.parametrize(("name", "known"), KNOWN.items(), ids=KNOWN)
def test_a_known_lattice_has_its_published_values(catalog, api, name, known):
    lattice = api.get(catalog.store(name))
    facets = api.walk(f"{name}/faces", dim=lattice["dimension"] - 1)
    found = lattice | {
        "quantizer_constant": exact(lattice["quantizer_constant"]),
        "facet_orbits": [facet["orbit_size"] for facet in facets],
    }
    published = known._replace(quantizer_constant=exact(known.quantizer_constant))._asdict()
    published = {field: value for field, value in published.items() if value is not None}
    assert {field: found[field] for field in published} == published


def test_counts_beyond_64_bits_are_exact_in_answers_and_filters(catalog, api):
    order = KNOWN["Z17"].group_order
    assert order > 2**64
    orbit = api.get(catalog.store("Z17") + "/faces/17.1/orbit")
    assert orbit == {"orbit_size": 1, "stabilizer_size": order, "group_order": order}
    assert [face["label"] for face in api.walk("Z17/faces", stabilizer_size=order)] == ["17.1"]
    assert api.walk("Z17/faces", stabilizer_size_min=order + 1) == []


def measures(face):
    """What a naive face has, of a class in an answer."""
    assert exact(face["second_moment"]) == exact(face["volume"]) * exact(face["mean_squared_norm"])
    return (
        face["vertex_count"],
        face["normal_count"],
        face["child_count"],
        Fraction(face["squared_distance"]["exact"]),
        Fraction(str(exact(face["volume"]) ** 2)),
        Fraction(face["mean_squared_norm"]["exact"]),
    )


def naive_measures(face):
    counts = len(face.vertices), len(face.normals), len(face.children)
    return *counts, face.squared_distance, face.squared_volume, face.mean_squared_norm


def weighted(classes, weight):
    return Counter(measures(face) for face in classes for _ in range(face[weight]))


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("dimension", [2, 3, 4])
def test_a_random_lattice_agrees_with_the_naive_enumeration(catalog, api, dimension, seed):
    gram = random_gram(seed, dimension)
    name = catalog.store(f"random-{dimension}-{seed}", gram=gram)
    layers = naive_cell(gram)
    by_vertices = {face.vertices: face for layer in layers for face in layer}
    lattice = api.get(name)
    assert (lattice["coordinate_convention"], lattice["basis"]) == ("coefficients", None)
    assert lattice["group_order"] == len(naive_automorphisms(gram))
    relevant = {normal for facet in layers[-2] for normal in facet.normals}
    assert sorted(map(point, api.walk(f"{name}/relevant-vectors"))) == sorted(relevant)
    for dim, layer in enumerate(layers):
        classes = api.walk(f"{name}/faces", dim=dim)
        assert weighted(classes, "orbit_size") == Counter(map(naive_measures, layer))
        for face in classes[:: 1 + len(classes) // 8]:
            path = f"{name}/faces/{face['label']}"
            twin = by_vertices[frozenset(map(point, api.walk(f"{path}/vertices")))]
            assert measures(face) == naive_measures(twin)
            assert set(map(point, api.walk(f"{path}/normals"))) == twin.normals
            for route, others in {
                "children": [by_vertices[child] for child in twin.children],
                "parents": [f for f in by_vertices.values() if twin.vertices in f.children],
            }.items():
                found = weighted(api.walk(f"{path}/{route}"), "multiplicity")
                assert found == Counter(map(naive_measures, others))


def test_coordinates_are_those_of_a_basis_with_more_columns_than_rows(catalog, api):
    name = catalog.store("segment", basis=[[1, 1, 1, -1]])
    lattice = api.get(name)
    assert (lattice["coordinate_convention"], exact(lattice["volume"])) == ("cartesian", 2)
    ends = sorted(item["coordinates"] for item in api.walk(f"{name}/faces/1.1/vertices"))
    assert ends == [["-1/2", "-1/2", "-1/2", "1/2"], ["1/2", "1/2", "1/2", "-1/2"]]
    assert api.walk(f"{name}/two-faces") == []
    assert [vertex["edge_count"] for vertex in api.walk(f"{name}/vertex-classes")] == [1]


def test_vertices_with_entries_beyond_64_bits_come_back_exactly(catalog, api):
    basis = [[10**30 + 1, 7], [10**29, 10**30 + 3]]
    name = catalog.store("wide", basis=basis)
    gram = [[dot(x, y) for y in basis] for x in basis]
    columns = list(zip(*basis, strict=True))
    expected = {tuple(dot(x, c) for c in columns) for x in naive_cell(gram)[2][0].vertices}
    assert set(map(point, api.walk(f"{name}/faces/2.1/vertices"))) == expected
