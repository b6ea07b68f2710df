"""From the facets down to the vertices, keeping one face of each class.

The sum of a face's normals lies inside its normal cone, so two faces are equivalent exactly when
their sums are, and their stabilizers are those of the sums.
"""

from dataclasses import dataclass

import numpy as np

from enumerator.arrays import Ints, Ragged, row_keys
from enumerator.cell.children import Children, child_vertices, split_faces
from enumerator.cell.facets import FacetClasses
from enumerator.cell.vertex_table import VertexTable
from enumerator.errors import CertificateError
from enumerator.progress import Progress, Step
from enumerator.symmetry.canonical import CanonicalImages, canonical_images
from enumerator.symmetry.chain import StabilizerChain
from enumerator.workers import Workers, spans

_COST_PER_PIECE = 40_000  # in vertices looked at
_COST_OF_A_CHILD = 30


@dataclass(frozen=True)
class Links:
    """Every child of every representative of one dimension, owner by owner."""

    owners: Ints
    normals: Ints
    """One relevant vector that cuts the child out of its owner."""
    classes: Ints
    paths: Ints
    """Where asked for, below the cell: the elements that canonize the children. Else no columns."""
    firsts: Ints
    """For each class of children, the link that is its representative."""


@dataclass(frozen=True)
class Level:
    """The classes of one dimension, in the order of their discovery."""

    stabilizer_sizes: list[int]
    normals: Ragged
    vertices: Ragged
    links: Links


def descend(
    vectors: Ints,
    group: StabilizerChain,
    facets: FacetClasses,
    table: VertexTable,
    keep_paths: bool,
    workers: Workers,
    progress: Progress,
) -> list[Level]:
    """The levels from dimension 0 to n."""
    n, count = vectors.shape[1], len(facets.representatives)
    every = np.arange(len(vectors), dtype=np.int32)
    links = Links(np.zeros_like(every), every, facets.classes, every[:0], facets.representatives)
    cell_vertices = table.faces.part(slice(count, count + 1))
    levels = [Level([group.order], Ragged.of([every[:0]]), cell_vertices, links)]
    faces, sizes = table.faces.part(slice(0, count)), facets.stabilizer_sizes
    narrow = vectors.astype(np.int32)
    for dim in reversed(range(n)):
        if not len(faces) or faces.lengths.min() <= dim:
            raise CertificateError(f"A face of dimension {dim} has too few vertices.")
        known = sum(len(level.vertices) for level in levels) + len(faces)
        step = Step("faces", n - 1 - dim, n, f"dimension {dim}, {known:,} classes")
        progress(step)
        normals, links, child_sizes, vertex_counts = _classify_children(
            narrow, group, table.normals, faces, dim, keep_paths, workers
        )
        levels.append(Level(sizes, normals, faces, links))
        faces = _representatives(table.normals, faces, links, vertex_counts, workers)
        sizes = child_sizes
    return levels[::-1]


def _classify_children(
    vectors: Ints, group: StabilizerChain, incidence: Ragged, faces: Ragged, dim: int,
    keep_paths: bool, workers: Workers,
) -> tuple[Ragged, Links, list[int], Ints]:  # fmt: skip
    """The faces' normals and links; then each new class's stabilizer order and vertex count."""

    def work(span: slice) -> tuple[Ragged, Children, CanonicalImages]:
        normals, children = split_faces(vectors, incidence, faces.part(span), dim)
        return normals, children, canonical_images(group, children.sums)

    pieces = spans(faces.lengths + 2 * dim * _COST_OF_A_CHILD, _COST_PER_PIECE)
    numbers: dict[bytes, int] = {}
    normal_lists, columns, sizes, offset = [], [], [], 0
    for span, (normals, children, found) in zip(pieces, workers.map(work, pieces), strict=True):
        before = len(numbers)
        classes = np.array(
            [numbers.setdefault(key, len(numbers)) for key in row_keys(found.images)], np.int32
        )
        firsts = np.flatnonzero(np.diff(np.maximum.accumulate(np.append(before - 1, classes))) > 0)
        sizes += found.stabilizer_sizes(firsts)
        normal_lists.append(normals)
        owners, counts = children.owners + span.start, children.vertex_counts[firsts]
        paths = found.paths if keep_paths else np.empty((len(classes), 0), np.int32)
        columns.append((owners, children.normals, classes, paths, firsts + offset, counts))
        offset += len(classes)
    *links, vertex_counts = (np.concatenate(column) for column in zip(*columns, strict=True))
    return Ragged.concatenate(normal_lists), Links(*links), sizes, vertex_counts


def _representatives(
    incidence: Ragged, faces: Ragged, links: Links, vertex_counts: Ints, workers: Workers
) -> Ragged:
    owners, normals = links.owners[links.firsts], links.normals[links.firsts]
    children = Ragged.from_lengths(vertex_counts, np.empty(vertex_counts.sum(), np.int32))

    def work(span: slice) -> None:
        child_vertices(incidence, faces, owners[span], normals[span], children.part(span).values)

    list(workers.map(work, spans(faces.lengths[owners], 4 * _COST_PER_PIECE)))
    return children
