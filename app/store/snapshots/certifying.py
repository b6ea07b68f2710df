"""The quick certificates, checked again on a catalog that a snapshot has brought.

A checksum shows only that a file is as it was written. These show that its parts are all there and
that its faces make up the cell.
"""

import math
from fractions import Fraction

from sqlalchemy import select, text

from app.store import schema
from app.store.queries.faces import read_face
from app.store.queries.lattices import Catalog, read_definition, read_lattice
from app.store.records import Real, matrix_text
from app.store.snapshots.framing import DamagedSnapshotError
from enumerator.errors import EnumeratorError
from enumerator.lattice.lattice import Lattice
from enumerator.radical import Radical

_OWN = "lattice_id = :id"
_EXACT = r"^([0-9]+|([0-9]+\*)?sqrt\([0-9]+\))(/[1-9][0-9]*)?$"

_FAULTS = {
    "a dimension's classes do not match its counts": f"""
        SELECT FROM generate_series(0, :n) AS dim
        FULL JOIN (SELECT * FROM vorcat.layer WHERE {_OWN}) AS layer USING (dim)
        LEFT JOIN (
            SELECT dim, count(*), max(index), sum(orbit_size)
            FROM vorcat.face WHERE {_OWN} GROUP BY dim) AS found USING (dim)
        WHERE (count = class_count AND max = count AND sum = face_count
            AND (dim < :n OR dim = :n AND sum = 1)) IS NOT TRUE""",
    "Euler's relation fails": f"""
        SELECT FROM vorcat.layer WHERE {_OWN}
        HAVING sum(face_count * (1 - 2 * mod(dim, 2))) <> 1""",
    "an orbit and its stabilizer do not make up the group": f"""
        SELECT FROM vorcat.face WHERE {_OWN} AND orbit_size * stabilizer_size <> :order""",
    "a face's measure is not an exact number": f"""
        SELECT FROM vorcat.face WHERE {_OWN} AND NOT (
            squared_distance_exact ~ :exact AND volume_exact ~ :exact
            AND second_moment_exact ~ :exact AND mean_squared_norm_exact ~ :exact)""",
    "a face's children do not add up": f"""
        SELECT FROM vorcat.face
        LEFT JOIN (
            SELECT parent_dim AS dim, parent_index AS index, sum(children_per_parent)
            FROM vorcat.incidence WHERE {_OWN} GROUP BY 1, 2) AS children USING (dim, index)
        WHERE {_OWN} AND coalesce(sum, 0) <> child_count""",
    "counting incidences from above and from below gives different numbers": """
        SELECT FROM vorcat.incidence AS i
        JOIN vorcat.face AS p ON (p.lattice_id, p.dim, p.index) = (:id, parent_dim, parent_index)
        JOIN vorcat.face AS c ON (c.lattice_id, c.dim, c.index) = (:id, child_dim, child_index)
        WHERE i.lattice_id = :id
            AND p.orbit_size * children_per_parent <> c.orbit_size * parents_per_child""",
    "a class lacks its representative's normals, vertices or tensor": f"""
        SELECT FROM vorcat.face LEFT JOIN vorcat.representative USING (lattice_id, dim, index)
        WHERE {_OWN} AND (
            cardinality(normal_ids) = normal_count AND (moments IS NOT NULL) = :tensors
            AND (dim = :n OR length(vertex_ids) / vertex_id_width = vertex_count)) IS NOT TRUE""",
    "relevant vectors, vertex classes or types of 2-faces are missing": f"""
        SELECT FROM vorcat.layer WHERE {_OWN} AND (
            dim = :n - 1
                AND face_count <> (SELECT count(*) FROM vorcat.relevant_vector WHERE {_OWN})
            OR dim = 0 AND class_count <> (SELECT count(*) FROM vorcat.vertex_class WHERE {_OWN})
            OR dim = 2 AND class_count <> (SELECT count(*) FROM vorcat.two_face_class WHERE {_OWN})
        )""",
    "the group, the vertices or the certificates are missing": f"""
        SELECT WHERE NOT (
            EXISTS (SELECT FROM vorcat.group_generator WHERE {_OWN})
            AND EXISTS (SELECT FROM vorcat.certificate WHERE {_OWN})
            AND (SELECT count(*) = max(block) + 1 FROM vorcat.vertex_block WHERE {_OWN}) IS TRUE
        )""",
    "a text holds control characters": f"""
        SELECT FROM (
            SELECT name || statement FROM vorcat.certificate WHERE {_OWN}
            UNION ALL SELECT name || detail FROM vorcat.check_result WHERE {_OWN}
            UNION ALL SELECT shape FROM vorcat.two_face_type WHERE {_OWN}) AS texts (words)
        WHERE replace(words, chr(10), '') ~ '[[:cntrl:]]'""",
}
"""For each fault, a query that has a row if the catalog shows it."""


def check_definition(catalog: Catalog) -> None:
    """The stored matrices must be those of a lattice, and spelled as we spell them."""
    query = select(*schema.lattice.c["gram", "basis"]).where(schema.lattice.c.id == catalog.id)
    try:
        stored, given = catalog.connection.execute(query).one(), read_definition(catalog)
        made = Lattice.from_basis(given.basis) if given.basis else Lattice.from_gram(given.gram)
        valid = stored == (matrix_text(made.gram), made.basis and matrix_text(made.basis))
    except (EnumeratorError, TypeError):  # TypeError: a null, or a list, among the entries
        valid = False
    if not valid:
        raise DamagedSnapshotError("its matrices are not those of a lattice")


def recertify(catalog: Catalog) -> None:
    values = {
        "id": catalog.id,
        "n": catalog.dimension,
        "order": catalog.group_order,
        "tensors": catalog.has_tensors,
        "exact": _EXACT,
    }
    for fault, query in _FAULTS.items():
        if catalog.connection.scalar(text(f"SELECT EXISTS ({query})"), values):
            raise DamagedSnapshotError(fault)
    try:
        _check_constants(catalog)
    except EnumeratorError:
        raise DamagedSnapshotError("a constant of the lattice is not an exact number") from None


def _check_constants(catalog: Catalog) -> None:
    """The pyramids over the facets must fill the lattice's volume, and give its constants."""
    n, lattice, face = catalog.dimension, read_definition(catalog), schema.face.c
    determinant, filled, mean = lattice.determinant, Fraction(0), Fraction(0)
    query = select(
        *face["orbit_size", "squared_distance_exact", "volume_exact", "mean_squared_norm_exact"]
    ).where(face.lattice_id == catalog.id, face.dim == n - 1)
    for count, *texts in catalog.connection.execute(query):
        squared_height, base, base_mean = map(Radical.parse, texts)
        square = squared_height.coefficient * base.coefficient**2 * base.radicand / determinant
        share = Fraction(*map(math.isqrt, square.as_integer_ratio()))
        if share**2 != square:
            raise DamagedSnapshotError("a facet's pyramid is no rational part of the cell")
        filled += count * share / n
        mean += count * share * base_mean.coefficient / (n + 2)
    if filled != 1:
        raise DamagedSnapshotError("its facets do not enclose the lattice's volume")
    stated, cell = read_lattice(catalog), read_face(catalog, f"{n}.1")
    measures = {
        "volume": lattice.volume,
        "second_moment": lattice.volume * mean,
        "mean_squared_norm": Radical(mean),
    }
    constant = {"quantizer_constant": Radical.root(1 / determinant, n) * (mean / n)}
    for record, expected in ((stated, measures | constant), (cell, measures)):
        for name, value in expected.items():
            real = getattr(record, name)
            if Radical.parse(real.exact) != value or real.approx != Real.exactly(value).approx:
                raise DamagedSnapshotError(f"its {name} is not the one that its facets give")
