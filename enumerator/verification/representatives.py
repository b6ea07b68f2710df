"""Each representative is a face: its vertices lie on its normals, and neither list lacks one."""

import numpy as np

from enumerator.arrays import Ints, Ragged, magnitude, matmul, row_products
from enumerator.symmetry.paper.equivalence import total
from enumerator.symmetry.paper.orbits import keys
from enumerator.verification.audit import Audit, homogeneous
from enumerator.verification.faults import Faults
from enumerator.verification.points import POINTS_AT_ONCE, hashes
from enumerator.workers import even_spans, spans

_IDS_AT_ONCE = 200_000
_PRODUCTS_PER_DIMENSION = 10_000_000


def check_representatives(audit: Audit, faults: Faults) -> str:
    """Vertices lie in the cell, so all are on all the bisectors if their sum is on the sum."""
    points = homogeneous(audit.stored.vertices)
    codes = hashes(audit, audit.stored.vertices)
    for dim, layer in enumerate(audit.layers):
        listed = layer.vertices.lengths
        wrong = (listed != layer.counts["vertex_count"]) & (listed > 0)
        faults.in_classes(dim, wrong, "its vertex count is not that of its list")
        wrong = layer.normals.lengths != layer.counts["normal_count"]
        faults.in_classes(dim, wrong, "its normal count is not that of its list")
        for span in spans(listed, _IDS_AT_ONCE):
            vertices, normals = layer.vertices.part(span), layer.normals.part(span)
            if len(normals.values):
                off = row_products(_totals(points, vertices), _totals(audit.walls, normals))
                positions = span.start + np.flatnonzero(off)
                faults.at_each(dim, positions.tolist(), "a vertex is not on all its normals")
                unordered = np.diff(normals.owners << 32 | normals.values) <= 0
                positions = span.start + normals.owners[1:][unordered]
                faults.at_each(dim, positions.tolist(), "its normals do not ascend")
            repeats = [span.start + row for row in _repeating(points, codes, vertices)]
            faults.at_each(dim, repeats, "it lists a vertex twice")
    return f"The listed vertices differ, and lie on the listed normals, in {audit.coverage()}."


def check_closure(audit: Audit, faults: Faults) -> str:
    for_normals = audit.sample()
    for_vertices = audit.sample(
        min(audit.sample_size, 4 + _PRODUCTS_PER_DIMENSION // len(audit.stored.vertices))
    )
    points = homogeneous(audit.stored.vertices)
    for dim, layer in enumerate(audit.layers[:-1]):
        centres = _totals(points, layer.vertices.take(np.array(for_normals[dim])))
        for position, reached in zip(for_normals[dim], audit.reached(centres), strict=True):
            if not np.array_equal(reached, layer.normals[position]):
                faults.at(dim, position, "its normals are not those of the facets that hold it")
        planes = np.array([total(audit.walls[layer.normals[p]]) for p in for_vertices[dim]])
        parts = (points[span] for span in even_spans(len(points), POINTS_AT_ONCE))
        lying_on = np.concatenate([matmul(part, planes.T) == 0 for part in parts])
        for position, on_face in zip(for_vertices[dim], lying_on.T, strict=True):
            on_face[layer.vertices[position]] = False
            others = set(keys(audit.stored.vertices[on_face]))  # the table has some points twice
            if others and not others <= set(keys(audit.corners(dim, position))):
                faults.at(dim, position, "a vertex that lies on it is not in its list")
    return (
        f"No normal is left out in {audit.coverage(for_normals)}, and no stored vertex in "
        f"{audit.coverage(for_vertices)}."
    )


def _totals(table: Ints, lists: Ragged) -> Ints:
    """The sum of the rows that each list names. No list is empty."""
    rows = table[lists.values]
    kind = np.int64 if rows.dtype != object and magnitude(rows) * len(rows) < 2**63 else object
    return np.asarray(np.add.reduceat(rows, lists.starts[:-1], dtype=kind))


def _repeating(points: Ints, codes: Ints, lists: Ragged) -> list[int]:
    """The lists that name one point twice."""
    marks = codes[lists.values] + lists.owners
    ordered = np.sort(marks)
    suspects = np.unique(lists.owners[np.isin(marks, ordered[1:][np.diff(ordered) == 0])])
    return [row for row in suspects if len(set(keys(points[lists[row]]))) < len(lists[row])]
