"""The automorphism group of a lattice, by backtracking over the images of a base.

The method is Plesken and Souvignier's. The search runs in a pool: the shortest relevant vectors
that generate the lattice, which every automorphism permutes. Each pool vector carries a colour, a
hash of its norm and its inner products with the images chosen so far, and a branch lives only while
its colours match those of the base as a multiset. Hashes only prune; a matrix is accepted after an
exact check.

>>> from enumerator.lattice.lattice import Lattice
>>> from enumerator.lattice.reduction import reduce_lattice
>>> from enumerator.lattice.relevant import relevant_vectors
>>> from enumerator.workers import Workers
>>> hexagonal = reduce_lattice(Lattice.from_gram([[2, 1], [1, 2]]))
>>> automorphism_group(hexagonal, relevant_vectors(hexagonal, Workers(1))).order
12
"""

import numpy as np
from flint import fmpz_mat

from enumerator.arrays import Ints, matmul, times
from enumerator.lattice.reduction import ReducedLattice
from enumerator.lattice.relevant import RelevantVectors
from enumerator.matrices import scaled_inverse, to_array
from enumerator.symmetry.action import VectorIndex, orbit_leaders
from enumerator.symmetry.chain import StabilizerChain, stabilizer_chain

_PRIME = 2**40 - 87  # times a coefficient (2^10) times a dimension (2^5), it fits 63 bits
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def automorphism_group(lattice: ReducedLattice, relevant: RelevantVectors) -> StabilizerChain:
    search = _Search(lattice.gram, _generating_pool(relevant))
    index = VectorIndex(search.pool)
    generators: list[Ints] = []
    permutations: list[Ints] = []
    leaders = np.arange(len(search.pool))
    for level in reversed(range(lattice.dimension)):
        point, colours = search.base[level], search.colours[level]
        candidates = np.flatnonzero(colours == colours[point])
        settled = [point]
        while len(candidates := candidates[~np.isin(leaders[candidates], leaders[settled])]):
            image = int(candidates[0])
            matrix = search.extend(search.base[:level], colours, image)
            if matrix is None:
                settled.append(image)
            else:
                generators.append(matrix)
                permutations.append(index.permutation(matrix))
                leaders = orbit_leaders(len(search.pool), permutations)
    return stabilizer_chain(search.pool[search.base], np.array(generators))


def _generating_pool(relevant: RelevantVectors) -> RelevantVectors:
    """The relevant vectors up to the least norm at which they generate the lattice."""
    n = relevant.vectors.shape[1]
    ends = [*(np.flatnonzero(np.diff(relevant.norms)) + 1).tolist(), len(relevant)]
    echelon = np.zeros((0, n), np.int64)
    for start, end in zip([0, *ends], ends, strict=False):
        outside = relevant.vectors[start:end]
        while len(outside):
            sample = outside[:: 1 + len(outside) // (4 * n)]
            echelon = to_array(fmpz_mat(echelon.tolist() + sample.tolist()).hnf())
            echelon = echelon[echelon.any(axis=1)]
            if np.array_equal(echelon, np.eye(n)):
                return RelevantVectors(relevant.vectors[:end], relevant.norms[:end])
            for row in echelon:
                column = np.flatnonzero(row)[0]
                outside = times(outside, 1) - times(outside[:, column, None] // row[column], row)
            outside = outside[outside.any(axis=1)]
    return relevant


class _Search:
    """A base of pool vectors, each with few possible images, and the search for its images."""

    def __init__(self, gram: Ints, pool: RelevantVectors) -> None:
        self.pool = pool.vectors
        self._gram = gram
        self._forms = (matmul(self.pool, gram) % _PRIME).astype(np.int64)
        shells = np.cumsum(np.diff(pool.norms, prepend=0) != 0)
        self.base: list[int] = []
        self.colours = [_mix(shells.astype(np.uint64))]
        """Entry k is the colouring by the first k base vectors."""
        annihilator = np.eye(len(gram), dtype=np.int64)  # columns: the forms that kill the base
        while annihilator.size:
            independent = np.flatnonzero(matmul(self.pool, annihilator).any(axis=1))
            point = _rarest(self.colours[-1], independent)
            self.base.append(point)
            self.colours.append(self._refine(self.colours[-1], point))
            nullspace, nullity = fmpz_mat(self.pool[self.base].tolist()).nullspace()
            annihilator = to_array(nullspace)[:, :nullity]
        self._totals = [colours.sum() for colours in self.colours]
        self._adjugate, self._divisor = scaled_inverse(self.pool[self.base])

    def extend(self, images: list[int], colours: Ints, image: int) -> Ints | None:
        """An automorphism that takes the first base vectors to `images` and the next to `image`."""
        images, colours = [*images, image], self._refine(colours, image)
        level = len(images)
        if colours.sum() != self._totals[level]:
            return None
        if level == len(self.base):
            return self._automorphism(images)
        wanted = self.colours[level][self.base[level]]
        for candidate in np.flatnonzero(colours == wanted).tolist():
            matrix = self.extend(images, colours, candidate)
            if matrix is not None:
                return matrix
        return None

    def _refine(self, colours: Ints, point: int) -> Ints:
        return _mix(colours + (self.pool @ self._forms[point] % _PRIME).view(np.uint64))

    def _automorphism(self, images: list[int]) -> Ints | None:
        scaled, divisor = matmul(self._adjugate, self.pool[images]), self._divisor
        matrix = scaled // divisor
        if (scaled % divisor).any() or (
            matmul(matmul(matrix, self._gram), matrix.T) != self._gram
        ).any():
            return None
        return matrix.astype(np.int64)


def _mix(values: Ints) -> Ints:
    values = values * _MIXER
    values ^= values >> np.uint64(29)
    values *= _MIXER
    return values


def _rarest(colours: Ints, allowed: Ints) -> int:
    """The first allowed point among those whose colour is least frequent."""
    _, first, counts = np.unique(colours[allowed], return_index=True, return_counts=True)
    return int(allowed[first[counts == counts.min()].min()])
