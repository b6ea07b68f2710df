"""Facets of a normal cone up to symmetry, by recursive adjacency decomposition.

The sum of a face's normals lies inside its normal cone. Add up these sums along a chain of faces,
and the total lies inside one cone of the barycentric subdivision: it names the flag. So two facets
of a cone are equivalent under the stabilizer of a flag exactly when the longer flags have one
canonical image, and no subgroup ever has to be built.
"""

import numpy as np

from enumerator.arrays import Ints, row_keys
from enumerator.cell.cones import all_facets, neighbours, one_facet
from enumerator.symmetry.canonical import canonical_images
from enumerator.symmetry.chain import StabilizerChain

DIRECT_LIMIT = 200
"""With symmetry to use, a cone of more facets than this is decomposed, not solved whole."""

SYMMETRY_WORTH_USING = 16


def facet_orbits(group: StabilizerChain, normals: Ints, stabilizer_size: int) -> Ints:
    """One facet from each orbit on the cone of a vertex's normals, as a form."""
    return _facet_orbits(group, normals, normals, normals.sum(axis=0), stabilizer_size)


def _facet_orbits(
    group: StabilizerChain, normals: Ints, rows: Ints, flag: Ints, stabilizer_size: int
) -> Ints:
    """`rows` are the `normals` in coordinates of their span; `flag` ends with their cone."""
    seen: set[bytes] = set()
    found: list[tuple[Ints, int]] = []

    def note(forms: Ints) -> None:
        flags = canonical_images(group, flag + (forms @ rows.T == 0) @ normals)
        for form, key, size in zip(
            forms, row_keys(flags.images), flags.stabilizer_sizes(), strict=True
        ):
            if key not in seen:
                seen.add(key)
                found.append((form, size))

    limit = DIRECT_LIMIT
    facets = all_facets(rows, limit)
    while facets is None and stabilizer_size < SYMMETRY_WORTH_USING:
        limit *= 8
        facets = all_facets(rows, limit)
    if facets is not None:
        note(facets)
    else:
        note(one_facet(rows)[None])
        for facet, size in found:  # the list grows as the walk finds new classes
            on = rows @ facet == 0
            column = int(np.flatnonzero(facet)[0])  # on the facet, the others determine it
            inner = np.delete(rows[on], column, axis=1)
            ridges = _facet_orbits(group, normals[on], inner, flag + normals[on].sum(axis=0), size)
            note(neighbours(rows, facet, np.insert(ridges, column, 0, axis=1)))
    return np.array([form for form, _ in found])
